// All that differs between FFmpeg's releases. The tests run 4.3, 5.1 and 7.1.
import type { Ratio } from '../clip/types';
import { ask } from './child';

export interface Release {
  /** The options by which no frame is dropped or repeated to fit a rate. */
  everyFrame: string[];
  /** It counts a stream's time from the first of the tracks that are used, even if given an offset. */
  startsAtUsedTracks: boolean;
  /** It cuts off the edges that the container says, which ffprobe counts in the size. */
  appliesCrop: boolean;
  /** It decodes EXR to floats, and not to clipped integers. */
  hasFloats: boolean;
  /** A time base for a release that would give the last frame no length, which an MP4 then hides. */
  lastFrameArguments: ((rate: Ratio) => string[]) | undefined;
  /** It adds the file's first timestamp to an input's `-t`. */
  misplacesInputLimit: boolean;
  /** It spaces the first frames of bare H.264 at 25 a second, unless it is told the rate. */
  needsBareRate: boolean;
  /** Its quick ProRes encoder states neither PQ nor HLG. */
  dropsProResHdr: boolean;
}

/** Enough for every time to be within a millisecond. */
const LEAST_TICKS_A_SECOND = 900;

/** FFmpeg 4 gives the last frame the square of `ticks_per_frame`, if the clock is coarse enough. */
function lastFrameArguments([frames, seconds]: Ratio): string[] {
  const root = Math.ceil(Math.sqrt((LEAST_TICKS_A_SECOND * seconds) / frames));
  return ['-enc_time_base:v', `${seconds}/${frames * root ** 2}`, '-ticks_per_frame:v', `${root}`];
}

/** By libavformat's version, since builds between releases have no other. */
export function releaseOf(major = Infinity, minor = 0): Release {
  const isFrom = (wanted: number, wantedMinor = 0): boolean =>
    major > wanted || (major === wanted && minor >= wantedMinor);
  const [from44, from51, from60, from71] = [
    isFrom(58, 76),
    isFrom(59, 27),
    isFrom(60),
    isFrom(61, 7),
  ];
  return {
    everyFrame: [from51 ? '-fps_mode' : '-vsync', 'passthrough'],
    startsAtUsedTracks: from60,
    appliesCrop: from71,
    hasFloats: from44,
    lastFrameArguments: isFrom(59) ? undefined : lastFrameArguments,
    misplacesInputLimit: !isFrom(59),
    needsBareRate: !isFrom(59),
    dropsProResHdr: !from44,
  };
}

/** Before 7.0, FFmpeg exits with success although the end of the file could not be written. */
export const isWriteFailure = (log: string): boolean =>
  /No space left|File too large|quota exceeded|Error (writing|closing)/.test(log);

export interface Installation extends Release {
  hasEncoder: (name: string) => boolean;
  /** Of the encoder that was asked about. */
  pixelFormats: string[];
}

/** It lists the encoders, or with `encoder`, describes that one. */
export async function askInstallation(
  encoder: string | undefined,
  subject: string,
  signal: AbortSignal | undefined,
): Promise<Installation> {
  const args = encoder === undefined ? ['-encoders'] : ['-h', `encoder=${encoder}`];
  const { output, log } = await ask('ffmpeg', args, subject, signal);
  const [, major, minor] = /libavformat +(\d+)\. *(\d+)/.exec(log)?.map(Number) ?? [];
  return {
    ...releaseOf(major, minor),
    hasEncoder: (name) => output.includes(` ${name} `),
    pixelFormats: /Supported pixel formats: (.*)/.exec(output)?.[1]?.trim().split(' ') ?? [],
  };
}
