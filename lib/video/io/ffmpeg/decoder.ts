// Frames from FFmpeg, as its decoder makes them.
import { OpenCLError } from '../../../index';
import { describeFormat } from '../../picture/formats';
import type { Description, Found, Warn } from '../clip/found';
import { Child, everyFrame } from './child';
import { readOutput } from './output';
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

function decode(
  args: string[],
  path: string,
  { force, warn }: Settings,
): ReturnType<Found['start']> {
  const child = new Child('ffmpeg', args, `read ${path}`);
  const output = readOutput(child.process.stdout);
  let isClosed = false;
  return {
    async readInto(frame) {
      const received = await (await output).readInto(frame);
      if (isClosed) return 0;
      const isEnd = received < frame.length;
      if (isEnd) await child.done;
      if (!DAMAGE.test(child.log) || (force && !isEnd)) return received;
      const message = `${path} is cut off or damaged. FFmpeg says:${child.lastLines()}`;
      if (!force) throw new OpenCLError('ERR_DAMAGED_INPUT', message);
      warn(message);
      return received;
    },
    async close() {
      isClosed = true;
      await Promise.allSettled([child.kill(), output.then((reader) => reader.close())]);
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
      // Otherwise each frame is copied, and written 32 KiB at a time.
      ...['-avioflags', 'direct', '-f', 'rawvideo', 'pipe:1'],
    ];
    return { ...decode(args, path, settings), passedOver: first };
  };
  const { codec, frameCount, sound, isImage } = facts;
  return { ...description, codec, frameCount, sound, isImage, start };
}
