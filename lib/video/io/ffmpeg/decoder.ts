// Frames from FFmpeg, as its decoder makes them.
import type { Readable } from 'node:stream';
import { OpenCLError } from '../../../index';
import { describeFormat } from '../../formats/formats';
import type { Description, Found, Warn } from '../found';
import { Child, everyFrame } from './child';
import { inputArguments, probe, type Orientation } from './probe';

interface Settings {
  keepRotation?: boolean;
  force?: boolean;
  signal?: AbortSignal;
  warn: Warn;
}

/** FFmpeg prints these and goes on, to exit with success. */
const DAMAGE =
  /partial file|ended prematurely|packet corrupt|corrupt (input|decoded)|truncat|error while decoding/i;

/** The filters that turn the frames upright, or with `keepRotation`, the angle that does. */
function turn(
  stored: Description,
  { a, b, c, d }: Orientation,
  keepRotation: boolean,
): { description: Description; filters: string[] } {
  const isMirrored = a * d - b * c < 0;
  if (keepRotation && !isMirrored) {
    const rotation = (Math.round((Math.atan2(-b, a) * 180) / Math.PI) + 360) % 360;
    return { description: { ...stored, rotation }, filters: [] };
  }
  const flips = [...(a + c < 0 ? ['hflip'] : []), ...(b + d < 0 ? ['vflip'] : [])];
  if (a !== 0) return { description: stored, filters: flips };
  const { width: height, height: width, aspect } = stored;
  return {
    description: { ...stored, width, height, aspect: aspect && [aspect[1], aspect[0]] },
    filters: ['transpose=cclock_flip', ...flips],
  };
}

/** Copies chunks as they come, with one promise for the whole frame. */
function readerOf(stream: Readable): (target: Uint8Array) => Promise<number> {
  // More than one only at the end, since Node resumes the output of a child that has exited.
  const chunks: Buffer[] = [];
  let serve = (): void => undefined;
  stream.pause().on('close', () => serve());
  stream.on('data', (data: Buffer) => {
    chunks.push(data);
    serve();
  });
  return (target) =>
    new Promise((resolve) => {
      let filled = 0;
      serve = () => {
        while (chunks[0] && filled < target.length) {
          const count = chunks[0].copy(target, filled);
          filled += count;
          if (count < chunks[0].length) chunks[0] = chunks[0].subarray(count);
          else chunks.shift();
        }
        if (filled < target.length && !stream.closed) return void stream.resume();
        stream.pause();
        resolve(filled);
      };
      serve();
    });
}

function decode(
  args: string[],
  path: string,
  { force, warn }: Settings,
): ReturnType<Found['start']> {
  const child = new Child('ffmpeg', args, `read ${path}`);
  const read = readerOf(child.process.stdout);
  let isClosed = false;
  return {
    async readInto(frame) {
      const received = await read(frame);
      if (isClosed) return 0;
      const isEnd = received < frame.length;
      if (isEnd) await child.done;
      if (!DAMAGE.test(child.log) || (force && !isEnd)) return received;
      const message = `${path} is cut off or damaged. FFmpeg says:${child.lastLines()}`;
      if (!force) throw new OpenCLError('ERR_DAMAGED_INPUT', message);
      warn(message);
      return received;
    },
    close() {
      isClosed = true;
      return child.kill();
    },
  };
}

export async function findByFfmpeg(path: string, settings: Settings): Promise<Found> {
  const facts = await probe(path, settings.warn, settings.signal);
  const { keepRotation = false } = settings;
  const { description, filters } = turn(facts.description, facts.orientation, keepRotation);
  const { format, width, height, range } = description;
  const { depth } = describeFormat(format);
  if (depth === 12 && /1[46][lb]e$/.test(facts.pixelFormat))
    settings.warn(`${path} holds ${facts.pixelFormat}, which is read as ${format}`);
  // Where FFmpeg must change the format, or a later frame's size, it leaves the range alone.
  const ranges = format.startsWith('yuv') ? `:in_range=${range}:out_range=${range}` : '';
  const fit = `scale=${width}:${height}${ranges}`;

  const start: Found['start'] = (first) => {
    const args = [
      ...['-nostdin', '-v', 'warning', '-noautorotate', ...inputArguments(path), '-map', '0:V:0'],
      ...['-vf', [`trim=start_frame=${first}`, ...filters, fit].join()],
      ...everyFrame(facts.release),
      ...(format === 'v210' ? ['-c:v', 'v210'] : ['-pix_fmt', format]),
      ...['-f', 'rawvideo', 'pipe:1'],
    ];
    return { ...decode(args, path, settings), passedOver: first };
  };
  const { codec, frameCount, sound, isImage } = facts;
  return { ...description, codec, frameCount, sound, isImage, start };
}
