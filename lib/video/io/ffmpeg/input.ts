// The options that name an input, and that set its clock.
import type { Clock } from '../clip/contents';
import { clipKind } from '../clip/names';
import { urlOf } from './child';
import type { Release } from './releases';

/** With an offset of exactly nothing, FFmpeg starts a stream at its first used track, however late. */
const LEAST_OFFSET = 1e-6;
/** FFmpeg closes any longer gap in a stream. Its own limit, 10 s, is within a bad reception. */
const LONGEST_GAP = 3600;

export const secondsText = (seconds: number): string => seconds.toFixed(6);

/** A `%` in an image's name would make it a pattern. */
export function inputArguments(path: string): string[] {
  const isPattern = clipKind(path) === 'image' && /[%*?[{]/.test(urlOf(path));
  return [
    ...(isPattern ? ['-f', 'image2', '-pattern_type', 'none'] : []),
    // A capture's first key frame may lie beyond the usual 5 MB.
    ...['-probesize', '32M', '-i', urlOf(path)],
  ];
}

interface Reading {
  /** The timestamp that FFmpeg is to count from. */
  zero: number;
  /** A timestamp to seek to. */
  seekTo: number | undefined;
  /** The first timestamp of the tracks that are used. */
  usedStart: number | undefined;
}

/** `-copyts` would be plainer, but would not join up a stream whose timestamps start again. */
export function clockArguments(clock: Clock, release: Release, reading: Reading): string[] {
  const { earliest = 0, isStream } = clock;
  const { zero, seekTo, usedStart = earliest } = reading;
  const from = Math.max(seekTo ?? earliest, earliest);
  const ownZero = isStream && release.startsAtUsedTracks ? Math.max(from, usedStart) : from;
  return [
    ...(isStream ? ['-dts_delta_threshold', `${LONGEST_GAP}`] : []),
    ...(seekTo === undefined ? [] : ['-ss', secondsText(from - earliest)]),
    ...['-itsoffset', secondsText(ownZero - zero + LEAST_OFFSET)],
  ];
}
