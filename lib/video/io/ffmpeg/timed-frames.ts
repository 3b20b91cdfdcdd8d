// Gives a movie's frames their times and durations.
import type { ByteReader } from '../../../index';
import { SAME_TIME, type Warn } from '../clip/description';
import type { Frames } from './decoder';
import { numberOf } from './probe';
import type { Movie, Place } from './seek';

interface Timing {
  movie: Movie;
  place: Place;
  /** The decoder's timestamp that is time 0. Without it, that is the first frame's. */
  origin: number | undefined;
  warn: Warn;
}

/** A stream's length is only reckoned, from its two ends. */
const LENGTH_TOLERANCE = 1;

/** Only QuickTime and MP4 say how long the last frame stays. */
function lastDuration(time: number, { report, contents, period }: Movie): number {
  const { start_time: start, duration } = report.video;
  const left = Number(start) + Number(duration) - contents.clock.origin - time;
  return report.format.format_name?.startsWith('mov') && left > 1.5 * period ? left : period;
}

/** `start` begins the decoding, after a seek if it is given a timestamp. */
export function timedFrames(
  start: (seekTo: number | undefined) => Frames,
  { movie, place, origin, warn }: Timing,
): ByteReader {
  let frames = start(place.seekTo);
  let isSeekChecked = place.seekTo === undefined;
  let [isClosed, isJoined] = [false, false];

  /** An index may be wrong, and what it calls a key frame may be none. */
  async function checkSeek(): Promise<void> {
    isSeekChecked = true;
    const first = (await frames.nextTimestamp()) ?? Infinity;
    if (first - origin! < place.from! + movie.period - SAME_TIME / 2) return;
    await frames.close();
    if (!isClosed) frames = start(undefined);
  }

  function checkLength(time: number): void {
    const seconds = numberOf(movie.report.format.duration) ?? Infinity;
    const { clock, tracks } = movie.contents;
    if (isJoined || !clock.isStream || tracks.length === 0 || time < seconds + LENGTH_TOLERANCE)
      return;
    isJoined = true;
    warn(
      `${movie.path} has timestamps that start again. Its parts are joined up track by track, so the sound may slip`,
    );
  }

  const reader = {
    time: undefined as number | undefined,
    duration: undefined as number | undefined,
    async readInto(frame: Uint8Array): Promise<number> {
      if (!isSeekChecked) await checkSeek();
      for (;;) {
        const timestamp = await frames.nextTimestamp();
        const received = await frames.readInto(frame);
        if (timestamp === undefined || received < frame.length) return received;
        const time = timestamp - (origin ??= timestamp);
        if (time < (place.from ?? -Infinity) - SAME_TIME) continue;
        const next = await frames.nextTimestamp();
        const end = next === undefined ? time + lastDuration(time, movie) : next - origin;
        // A frame that was on the screen at the start begins there.
        reader.time = Math.max(time, place.heldFrom ?? 0);
        reader.duration = end - reader.time;
        checkLength(time);
        return received;
      }
    },
    close(): Promise<void> {
      isClosed = true;
      return frames.close();
    },
  };
  return reader;
}
