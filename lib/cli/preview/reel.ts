// Any frame of a clip, from a reader that only goes forwards, in a fixed amount of memory.
import { OpenCLError } from '../../index';
import type { ClipReader } from '../../video/index';
import { USUAL_RATE } from '../../video/io/clip/ratio';
import { framesIn } from '../video/progress';
import { ROUNDING } from '../video/side-clip';

export interface Still {
  readonly index: number;
  readonly bytes: Buffer;
  /** In seconds. */
  readonly time: number;
  readonly duration: number;
}

type Open = (firstFrame: number) => ClipReader | Promise<ClipReader>;

const CACHE_BYTES = 192 * 2 ** 20;
const [FEWEST_KEPT, MOST_KEPT] = [4, 48];

/** It takes one call at a time. A frame's bytes last until one that is not its neighbour is asked for. */
export class Reel {
  /** An estimate, until the end has been met. */
  count: number;
  readonly rate: number;
  readonly #kept = new Map<number, Still>();
  readonly #capacity: number;
  /** Reading so many frames through costs less than opening the clip again. */
  readonly #shortWay: number;
  #reader: ClipReader | undefined;
  #position = 0;
  /** No frame is at or beyond this. */
  #end = Infinity;
  #spare: Buffer | undefined;

  private constructor(
    readonly clip: ClipReader,
    private readonly open: Open,
  ) {
    const [frames, seconds] = clip.rate ?? USUAL_RATE;
    const fitting = Math.floor(CACHE_BYTES / clip.frameBytes);
    this.#reader = clip;
    this.#capacity = Math.min(Math.max(fitting, FEWEST_KEPT), MOST_KEPT);
    this.#shortWay = ['raw', 'y4m'].includes(clip.codec) ? 0 : this.#capacity;
    this.rate = frames / seconds;
    this.count = Math.max(framesIn(clip) ?? Math.round((clip.seconds ?? 0) * this.rate), 1);
  }

  static async open(open: Open): Promise<Reel> {
    return new Reel(await open(0), open);
  }

  /** Beyond either end, it gives the frame at that end. */
  async at(wanted: number): Promise<Still> {
    // A step back is likely to be followed by more.
    let lead = this.#kept.has(wanted + 1) ? Math.floor(this.#shortWay / 2) : 0;
    for (; this.#end > 0; lead = 2 * lead + 2) {
      const index = Math.max(Math.min(wanted, this.#end - 1), 0);
      if (!this.#kept.has(index)) await this.#readTo(index, lead);
      const still = this.#kept.get(index);
      if (still) return still;
    }
    throw new OpenCLError('ERR_INVALID_ARG_VALUE', 'The input has no frames');
  }

  /** The frame that is on the screen at a time. */
  async during(time: number): Promise<Still> {
    let still = await this.at(Math.floor((time + ROUNDING) * this.rate));
    while (still.index > 0 && still.time > time + ROUNDING) still = await this.at(still.index - 1);
    while (still.index + 1 < this.#end && still.time + still.duration < time + ROUNDING)
      still = await this.at(still.index + 1);
    return still;
  }

  async close(): Promise<void> {
    const reader = this.#reader;
    this.#reader = undefined;
    await reader?.close?.();
  }

  async #readTo(index: number, lead: number): Promise<void> {
    if (!this.#reader || index < this.#position || index > this.#position + this.#shortWay) {
      await this.close();
      this.#position = Math.max(index - lead, 0);
      this.#reader = await this.open(this.#position);
    }
    try {
      while (this.#reader && this.#position <= index) await this.#readNext(this.#reader, index);
    } catch (error) {
      await this.close().catch(() => undefined);
      throw error;
    }
  }

  async #readNext(reader: ClipReader, wanted: number): Promise<void> {
    const [index, bytes] = [this.#position, (this.#spare ??= Buffer.alloc(reader.frameBytes))];
    if ((await reader.readInto(bytes)) === 0) {
      this.count = this.#end = index;
      return await this.close();
    }
    this.#position++;
    this.count = Math.max(this.count, this.#position);
    if (this.#kept.has(index)) return;
    const { time = index / this.rate, duration = 1 / this.rate } = reader;
    this.#kept.set(index, { index, bytes, time, duration });
    this.#spare = undefined;
    if (this.#kept.size <= this.#capacity) return;
    const farthest = [...this.#kept.keys()].reduce((far, other) =>
      Math.abs(other - wanted) > Math.abs(far - wanted) ? other : far,
    );
    this.#spare = this.#kept.get(farthest)!.bytes;
    this.#kept.delete(farthest);
  }
}
