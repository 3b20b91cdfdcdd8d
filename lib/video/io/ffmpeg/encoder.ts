// Frames to FFmpeg.
import { OpenCLError, type ByteWriter } from '../../../index';
import type { Warn } from '../clip/description';
import { wrong } from '../clip/errors';
import type { ClipFacts } from '../clip/types';
import { separating } from '../images/float-planes';
import { Child, logLevel, type LogLine } from './child';
import { fourCcOf, frameHeader, streamHeader } from './matroska';
import { isWriteFailure } from './releases';

export interface Encoding {
  name: string;
  facts: ClipFacts;
  kind: 'image' | 'sequence' | 'movie';
  /** The frames keep the times that they are written with, and not only their order. */
  isTimed: boolean;
  /** The file has a late first frame's time in milliseconds, which FFmpeg rounds down. */
  floorsStart?: boolean;
  hasAlpha: boolean;
  /** All that follows the input of frames. */
  args: readonly string[];
  /** Of the sound that is decoded. */
  soundCodecs: readonly string[];
  warn: Warn;
}

const MILLISECOND = 0.001;

function inputOf(
  { facts: { picture, rate }, isTimed, hasAlpha }: Encoding,
  isBare: boolean,
): string[] {
  const { format, width, height } = picture;
  if (isBare) {
    const sent = format === 'rgbaf32' ? `gbr${hasAlpha ? 'a' : ''}pf32le` : format;
    return [
      '-f',
      'rawvideo',
      '-video_size',
      `${width}x${height}`,
      '-pixel_format',
      sent,
      '-framerate',
      rate!.join('/'),
    ];
  }
  return [
    // It need not look ahead, and must not take the first frame's time for zero.
    ...['-f', 'matroska', '-probesize', '32', '-seek_timestamp', '1'],
    ...(format === 'v210' ? ['-c:v', 'v210'] : []),
    ...(isTimed ? [] : ['-r', rate!.join('/')]),
  ];
}

export function startEncoder(encoding: Encoding): ByteWriter {
  const { name, facts, kind, soundCodecs, warn } = encoding;
  const isBare = kind !== 'movie' || !fourCcOf(facts.picture.format);
  let soundFault: string | undefined;
  const hear = ({ sources, text }: LogLine): boolean => {
    if (soundCodecs.some((codec) => sources.at(-1)?.startsWith(codec))) soundFault ??= text;
    return true;
  };
  const args = [
    '-nostdin',
    ...logLevel('error'),
    ...inputOf(encoding, isBare),
    '-i',
    'pipe:0',
    ...encoding.args,
  ];
  const child = new Child('ffmpeg', args, `write ${name}`, hear);
  const { stdin, stdout } = child.process;
  stdout.resume();
  if (!isBare) stdin.write(streamHeader(facts));

  let count = 0;
  let shift: number | undefined;
  const write: ByteWriter['write'] = async (frame, timing) => {
    if (kind === 'image' && count++ > 0)
      throw wrong('frame', `only one for the image ${name}`, 'a second');
    if (!isBare) {
      const { time, duration } = timing!;
      shift ??= encoding.floorsStart && time >= MILLISECOND ? MILLISECOND / 2 : 0;
      stdin.write(frameHeader(frame.length, { time: time + shift, duration }));
    }
    const error = await new Promise((resolve) => stdin.write(frame, resolve));
    if (!error) return;
    await child.done;
    throw new OpenCLError('ERR_FFMPEG', `FFmpeg stopped before the last frame of ${name}`);
  };
  return {
    write:
      facts.picture.format === 'rgbaf32' ? separating(write, encoding.hasAlpha ? 4 : 3) : write,
    async close() {
      stdin.end();
      await child.done;
      if (isWriteFailure(child.log))
        throw new OpenCLError('ERR_FFMPEG', `FFmpeg could not write ${name}:${child.lastLines()}`);
      if (soundFault) warn(`Some of the sound for ${name} is damaged. FFmpeg says: ${soundFault}`);
    },
    abort: () => child.kill(),
  };
}
