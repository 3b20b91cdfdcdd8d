// Decides when each frame is shown in the output, and for evenly spaced frames, how often.
import type { ByteWriter, FrameTiming } from '../../index';
import { SAME_TIME } from './clip/description';
import type { Cut, Method } from './clip/method';
import { rateInWords, USUAL_RATE, valueOf } from './clip/ratio';
import type { ClipReader, Ratio } from './clip/types';

interface Pace {
  rate: Ratio;
  /** The usual rate of the frames that come. */
  inputRate: Ratio;
  /** Whether the times that frames come with count. Otherwise they follow each other at `inputRate`. */
  takesTimes: boolean;
  /** By index, for frames that come with no time: those of the frames that were read. */
  timings: ReadonlyMap<number, FrameTiming> | undefined;
  /** Frames are dropped and repeated, to be evenly spaced. */
  isEven: boolean;
  /** The input's time that is the output's 0. */
  zero: number;
  /** The output's time for a first frame that comes with none. */
  lead: number;
  /** How often the first frame is repeated before its time, to keep it with the sound. */
  padding: number;
}

export interface Timing {
  pace: Pace;
  cut: Cut;
}

/** `given` has the options `rate` and `outputRate`. */
export function timingOf(
  method: Method,
  like: ClipReader | undefined,
  given: { rate?: Ratio; outputRate?: Ratio },
): Timing {
  const { rate: evenRate, outputRate } = given;
  const knownRate = evenRate ?? like?.rate;
  const rate = outputRate ?? knownRate ?? USUAL_RATE;
  const { start = 0, end } = like?.span ?? {};
  const firstTime = like?.source?.firstTime ?? start;
  // A file with no times starts with a frame, so the sound loses what it has of a frame before that.
  const wholeFrames = Math.floor((firstTime - start + SAME_TIME) * valueOf(rate));
  const padding = !method.holdsTimes && method.carriesSound ? wholeFrames : 0;
  const zero = method.holdsTimes ? start : Math.max(firstTime - padding / valueOf(rate), 0);
  const takesTimes = !evenRate && (method.holdsTimes || !!(knownRate ?? outputRate));
  const isEven = !method.holdsTimes || outputRate !== undefined;
  const { hasEnd = false, contents } = like?.source ?? {};
  const isFinal =
    takesTimes &&
    (hasEnd || (!!method.cutsOnlyOutput && end !== undefined)) &&
    !!contents &&
    contents.tracks.length + contents.chapters > 0;
  return {
    pace: {
      rate,
      inputRate: knownRate ?? (outputRate ? USUAL_RATE : rate),
      takesTimes,
      timings: like?.source?.timings,
      isEven,
      zero,
      lead: firstTime - zero,
      padding,
    },
    cut: { start: zero, length: end === undefined ? undefined : end - zero, isFinal },
  };
}

/** An encoder's clock may be no finer. */
const LEAST_SPACING = 0.0002;

export class Pacer {
  written = 0;
  #received = 0;
  #repeated = 0;
  #dropped = 0;
  #furthestMove = 0;
  /** The first frame's time, from which the even places are counted. */
  #start: number | undefined;
  #last = { time: -Infinity, end: 0 };
  #lastEmitted = -Infinity;
  #isInMilliseconds = true;
  #shift: number;
  /** The frame before, where it is not known how long that lasts. */
  #held: Uint8Array | undefined;
  #heldMemory: Uint8Array | undefined;

  constructor(
    private readonly output: ByteWriter['write'],
    private readonly pace: Pace,
  ) {
    this.#shift = -pace.zero;
    this.#last.end = pace.lead;
  }

  /** In the output, of the last frame that came. */
  get lastTime(): number {
    return this.#last.time;
  }

  /** What had to be done to the frames, in words. Nothing if each kept its time. */
  get changes(): string | undefined {
    const frames = (count: number): string =>
      count === 1 ? 'a frame was' : `${count} frames were`;
    const changes = [
      this.#repeated > 0 && `${frames(this.#repeated)} repeated`,
      this.#dropped > 0 && `${frames(this.#dropped)} dropped`,
      this.#furthestMove > 2 * SAME_TIME &&
        `frames moved by up to ${Math.round(1000 * this.#furthestMove)} ms`,
    ].filter(Boolean);
    return changes.length > 0
      ? `at ${rateInWords(this.pace.rate)}, ${changes.join(', and ')}`
      : undefined;
  }

  async write(frame: Uint8Array, own: FrameTiming | undefined): Promise<void> {
    const { takesTimes, timings, isEven, inputRate } = this.pace;
    const given = own ?? timings?.get(this.#received);
    this.#received++;
    const isTimed = takesTimes && given !== undefined;
    const duration = isTimed ? given.duration : 1 / valueOf(inputRate);
    const time = isTimed ? this.#timeOf(given.time) : this.#last.end;
    this.#start ??= time;
    this.#last = { time, end: time + (duration ?? 1 / valueOf(inputRate)) };
    if (isEven) await this.#fillPlaces(frame, time - this.#start, duration);
    else await this.#emit(frame, { time: this.#snapped(time), duration: this.#last.end - time });
  }

  #timeOf(given: number): number {
    // Times that start again are those of a further clip, which follows on.
    if (given + this.#shift < this.#last.time - SAME_TIME) this.#shift = this.#last.end - given;
    return Math.max(given + this.#shift, this.#last.time + LEAST_SPACING, 0);
  }

  /** Times that a container has rounded to milliseconds become exact again. Finer ones are meant as they are. */
  #snapped(time: number): number {
    const rate = valueOf(this.pace.rate);
    const since = time - this.#start!;
    this.#isInMilliseconds &&= Math.abs(1000 * since - Math.round(1000 * since)) < 0.01;
    const even = this.#start! + Math.round(since * rate) / rate;
    const reach = this.#isInMilliseconds ? SAME_TIME : LEAST_SPACING;
    const snapped = Math.abs(even - time) < reach ? even : time;
    return (this.#lastEmitted = Math.max(snapped, this.#lastEmitted + LEAST_SPACING));
  }

  /** Each place gets the frame that is nearest to it, or in a pause, the one that is showing. */
  async #fillPlaces(frame: Uint8Array, time: number, duration: number | undefined): Promise<void> {
    const { padding, inputRate } = this.pace;
    const rate = valueOf(this.pace.rate);
    const reach = Math.min(1, rate / valueOf(inputRate)) / 2;
    const placeAt = (seconds: number): number => padding + Math.ceil(seconds * rate - reach - 1e-6);
    const put = (bytes: Uint8Array): Promise<void> =>
      this.#emit(bytes, {
        time: this.#start! + (this.written - padding) / rate,
        duration: 1 / rate,
      });
    const [from, until] = [placeAt(time), placeAt(time + (duration ?? 1 / valueOf(inputRate)))];
    for (; this.written < from; this.#repeated++) await put(this.#held ?? frame);
    const count = Math.max(until, this.written === padding ? padding + 1 : 0) - this.written;
    if (count > 0) {
      const move = Math.abs((this.written - padding) / rate - time);
      this.#furthestMove = Math.max(this.#furthestMove, move);
      this.#repeated += count - 1;
    } else this.#dropped++;
    for (let left = count; left > 0; left--) await put(frame);
    this.#held =
      duration === undefined ? (this.#heldMemory ??= new Uint8Array(frame.length)) : undefined;
    this.#held?.set(frame);
  }

  async #emit(frame: Uint8Array, timing: FrameTiming): Promise<void> {
    await this.output(frame, timing);
    this.written++;
  }
}
