import { PassThrough } from 'node:stream';
import type { ByteReader, clContext, OpenCLBuffer } from '../../index';
import { openClip, type ClipReader, type OpenClipOptions } from '../../video/index';

/** Times that have been rounded to milliseconds may differ by this. */
export const ROUNDING = 0.0011;
/** Reading this many seconds through costs less than opening the file again to seek. */
const SHORT_WAY = 2;

/**
 * The frames of --overlay or of a --picture. An image goes to each device once. A clip runs by the input's time, and
 * holds its first frame before it starts and its last after it ends.
 */
export class SideClip {
  readonly #frame: Buffer;
  #first: Promise<number> | undefined;
  /** When the frame that is held gives way to the next. */
  #heldUntil = -Infinity;

  private constructor(readonly clip: ClipReader) {
    this.#frame = Buffer.alloc(clip.frameBytes);
  }

  /** `from` is the first time that will be wanted. */
  static async open(path: string, from: number, options: OpenClipOptions): Promise<SideClip> {
    const clip = await openClip(path, options);
    const start = Math.min(from, clip.seconds ?? 0) - 1;
    if (start < SHORT_WAY || clip.path === undefined) return new SideClip(clip);
    await clip.close();
    // Its notes have been made.
    return new SideClip(
      await openClip(path, { ...options, start, logger: { warn: () => undefined } }),
    );
  }

  get isStill(): boolean {
    return this.clip.frameCount === 1;
  }

  async stillOn(context: clContext): Promise<OpenCLBuffer> {
    await (this.#first ??= this.clip.readInto(this.#frame));
    const buffer = await context.createBuffer(this.#frame.length, 'readonly');
    await buffer.hostAccess('writeonly', this.#frame);
    return buffer;
  }

  /**
   * Sources for a pipeline: the input, and for each of its frames, the one that goes with it. If
   * either has no rate, they move on together.
   */
  beside(
    input: ByteReader,
    firstFrame: number,
  ): [input: ByteReader, side: AsyncGenerator<Buffer, never>] {
    const times = new PassThrough({ objectMode: true });
    const watched = {
      time: input.time,
      duration: input.duration,
      async readInto(frame: Uint8Array) {
        const received = await input.readInto(frame);
        [watched.time, watched.duration] = [input.time, input.duration];
        if (received > 0) times.write({ time: input.time });
        else times.end();
        return received;
      },
      close: () => input.close().finally(() => times.end()),
    };
    return [watched, this.#framesAt(times, firstFrame)];
  }

  async *#framesAt(
    times: AsyncIterable<{ time?: number }>,
    first: number,
  ): AsyncGenerator<Buffer, never> {
    let [count, index] = [0, first];
    for await (const { time } of times) {
      const isTimed = time !== undefined && this.clip.rate !== undefined;
      const isDue = (): boolean => (isTimed ? this.#heldUntil < time + ROUNDING : count <= index);
      for (; this.#heldUntil < Infinity && isDue(); count++) await this.#readNext();
      index++;
      yield this.#frame;
    }
    // The input has ended, and the pipeline has yet to see that.
    for (;;) yield this.#frame;
  }

  async #readNext(): Promise<void> {
    const isEnded = (await this.clip.readInto(this.#frame)) === 0;
    const { time = 0, duration = 0 } = this.clip;
    this.#heldUntil = isEnded ? Infinity : time + duration;
  }
}
