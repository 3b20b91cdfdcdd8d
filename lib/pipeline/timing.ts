// When frames are shown, from a source's frames to the outputs that are made of them.
import type { FrameTiming } from './files/types';

const isSeconds = (value: unknown): value is number => Number.isFinite(value);

/** What a reader or a decoded frame says. It may have other uses for these names, which are no error. */
export function timingOf(source: { time?: unknown; duration?: unknown }): FrameTiming | undefined {
  const { time, duration } = source;
  if (!isSeconds(time)) return undefined;
  return isSeconds(duration) && duration > 0 ? { time, duration } : { time };
}

/** A frame that does not say how long it lasts does so until the next, or else as the one before. */
export function withDuration(
  own: FrameTiming | undefined,
  next: FrameTiming | undefined,
  before: FrameTiming | undefined,
): FrameTiming | undefined {
  if (!own || own.duration) return own;
  const duration = next && next.time > own.time ? next.time - own.time : before?.duration;
  return timingOf({ time: own.time, duration });
}

/** One of the equal parts of a frame's time. */
export function partOf(whole: FrameTiming, part: number, parts: number): FrameTiming {
  const { time, duration } = whole;
  return duration ? { time: time + (part * duration) / parts, duration: duration / parts } : whole;
}
