// The clips that an effect reads, and what it takes from them for one frame of its own.
import { openClip, type OpenClipOptions } from '../../video/index';
import { KEYS, sideFiles } from '../video/chain';
import { INPUT_TERMS } from '../video/input-options';
import type { Moment } from '../video/values';
import { inTermsOf, type Terms } from '../video/wording';
import type { Settings } from './arguments';
import { Reel } from './reel';
import { openTestPicture } from './test-picture';

export interface Take extends Moment {
  /** By their keys in the argument of `run`. */
  readonly inputs: Readonly<Record<string, unknown>>;
}

function openReel(path: string, options: OpenClipOptions, terms: Terms): Promise<Reel> {
  let { logger } = options;
  return Reel.open(async (firstFrame) => {
    const clip = await inTermsOf(terms, () => openClip(path, { ...options, logger, firstFrame }));
    // Its notes have been made.
    logger = { warn: () => undefined };
    return clip;
  });
}

export class Footage {
  private constructor(
    readonly input: Reel,
    /** The overlay and the pictures, by their keys. */
    readonly sides: ReadonlyMap<string, Reel>,
    private readonly deinterlace: 'field' | 'frame' | undefined,
  ) {}

  static async open(
    { input, reading, steps }: Settings,
    common: OpenClipOptions,
  ): Promise<Footage> {
    const reel = await (input === undefined
      ? Reel.open(openTestPicture)
      : openReel(input, { ...reading, ...common }, INPUT_TERMS));
    const sides = new Map<string, Reel>();
    const footage = new Footage(reel, sides, steps.deinterlace);
    try {
      await inTermsOf({}, () => reel.at(0));
      for (const { key, path, option } of sideFiles(steps))
        sides.set(key, await openReel(path, common, { input: option }));
      return footage;
    } catch (error) {
      await footage.close();
      throw error;
    }
  }

  /** As the video command has it. Nothing where the clip's length is not known. */
  async progress(): Promise<((moment: Moment) => number) | undefined> {
    const { clip, count, rate } = this.input;
    const extent = clip.source
      ? await clip.source.extent()
      : { first: 0, last: (count - 1) / rate };
    if (!extent) return undefined;
    const length = extent.last - extent.first + (1 / rate - 1 / this.rate);
    return ({ time }) => Math.min(Math.max((time - extent.first) / length || 0, 0), 1);
  }

  get frames(): number {
    return this.input.count * this.#parts;
  }

  get rate(): number {
    return this.input.rate * this.#parts;
  }

  get #parts(): number {
    return this.deinterlace === 'field' ? 2 : 1;
  }

  async take(frame: number): Promise<Take> {
    const { input, sides } = this;
    const part = frame % this.#parts;
    const { index, bytes, time, duration } = await input.at(Math.floor(frame / this.#parts));
    const inputs: Record<string, unknown> = { [KEYS.input]: bytes };
    // The count is an estimate, so there may be more.
    if (index === input.count - 1) await input.at(index + 1);
    if (this.deinterlace) {
      inputs[KEYS.next] = (await input.at(index + 1)).bytes;
      inputs[KEYS.previous] = (await input.at(index - 1)).bytes;
      inputs[KEYS.field] = part;
    }
    for (const [key, side] of sides) {
      const isTimed = input.clip.rate && side.clip.rate;
      inputs[key] = (await (isTimed ? side.during(time) : side.at(index))).bytes;
    }
    return { inputs, index: index * this.#parts + part, time: time + (part * duration) / 2 };
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.input, ...this.sides.values()].map((reel) => reel.close()));
  }
}
