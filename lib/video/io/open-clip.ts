import { stat } from 'node:fs/promises';
import { OpenCLError, openReader, type ByteReader, type FileLocation } from '../../index';
import { checkNumber, checkObject, integers } from '../../base/options';
import { frameLayout } from '../picture/layout';
import { resolvePicture, type Picture } from '../picture/picture';
import { cutOff, naming, wrong } from './clip/errors';
import { findByFfmpeg } from './ffmpeg/decoder';
import type { Found, Warn } from './clip/found';
import { Lookahead } from './clip/lookahead';
import { clipKind, nameOf } from './clip/names';
import { checkCommon, checkFlag, CLIP_KEYS } from './options';
import { findRaw } from './plain/raw';
import type { ClipReader, OpenClipOptions } from './clip/types';
import { completeTags } from './clip/untagged';
import { findY4m } from './plain/y4m';
import { Y4M_MAGIC } from './plain/y4m-header';

const KEYS = [...CLIP_KEYS, 'size', 'firstFrame', 'maxFrames', 'keepRotation', 'force'];
const COUNTS = integers(0, Number.MAX_SAFE_INTEGER);

type Settings = Omit<OpenClipOptions, 'rate'> & ReturnType<typeof checkCommon>;
type RegularFile = { path: string; bytes: number } | undefined;

async function regularFile(location: FileLocation): Promise<RegularFile> {
  if (typeof location !== 'string') return undefined;
  const facts = await stat(location);
  if (facts.isDirectory()) throw wrong('input', 'a file', `the folder ${location}`);
  return facts.isFile() ? { path: location, bytes: facts.size } : undefined;
}

/** By its first bytes, and then by its name and by what the user has said of it. */
async function recognise(
  input: Lookahead,
  location: FileLocation,
  file: RegularFile,
  settings: Settings,
): Promise<Found> {
  const { format, size, fieldOrder = 'progressive', force = false } = settings;
  const [name, kind] = [nameOf(location), clipKind(location)];
  const start = await input.peek(Y4M_MAGIC.length);
  if (start === '') throw wrong('input', 'some frames', `nothing from ${name}`);
  if (start === Y4M_MAGIC) {
    try {
      return await findY4m(input, name, file?.bytes);
    } catch (error) {
      // FFmpeg knows a few rare kinds more, such as grey and 4:1:1.
      if (!file || (error as OpenCLError).parameter !== 'y4m colour space') throw error;
      return await findByFfmpeg(file.path, settings).catch(() => Promise.reject(error as Error));
    }
  }
  if (kind === 'y4m') throw wrong('input', `a header of ${Y4M_MAGIC}`, `other bytes in ${name}`);
  if (file && kind !== 'raw' && (kind || !(format ?? size)))
    return await findByFfmpeg(file.path, settings);
  const isInterlaced = fieldOrder !== 'progressive';
  return await findRaw({ input, name, file, format, size, isInterlaced, force });
}

function checkAgreement(found: Found, { format, size }: Settings, name: string): void {
  const own = `${found.width}x${found.height}`;
  const given = size && `${size.width}x${size.height}`;
  if (given && given !== own) throw wrong('size', `none, since ${name} says ${own}`, given);
  if (format && format !== found.format)
    throw wrong('format', `none, since ${name} says ${found.format}`, format);
}

function pictureOf(found: Found, settings: Settings, name: string, warn: Warn): Picture {
  const { format, width, height, chromaLocation } = found;
  const { colour, guess } = completeTags(found, found.isImage ?? false);
  const interlaced = (settings.fieldOrder ?? found.fieldOrder ?? 'progressive') !== 'progressive';
  const range = settings.range ?? found.range;
  const description = { format, width, height, range, chromaLocation, interlaced };
  if (settings.colour !== undefined)
    return resolvePicture({ ...description, colour: settings.colour });
  if (guess)
    warn(
      `${name} does not state its colour. Guessing ${guess}, as is usual for ${width}x${height}`,
    );
  try {
    return resolvePicture({ ...description, colour });
  } catch (error) {
    if (!(error as OpenCLError).parameter?.startsWith('colour')) throw error;
    const expected = `the one to take ${name} for, since its own tags are not supported`;
    throw wrong('colour', `${expected} (${Object.values(colour).join(', ')})`, 'none');
  }
}

/** Whole frames from `first` and up to a count, with errors that name the file. */
function framesOf(
  found: Found,
  name: string,
  frameBytes: number,
  [first, most]: readonly [number, number],
): ByteReader {
  let frames: ReturnType<Found['start']> | undefined;
  let position = 0;
  let isClosed = false;
  return {
    async readInto(frame) {
      if (frame.length !== frameBytes)
        throw OpenCLError.invalidArgument('target', `one frame of ${frameBytes} bytes`, frame);
      if (!frames && !isClosed) position = (frames = found.start(first)).passedOver ?? 0;
      while (!isClosed && position < first + most) {
        const received = await naming('read', name, frames!.readInto(frame));
        if (received === 0 || isClosed) break;
        if (received < frameBytes)
          throw cutOff(name, `frame ${position} has ${received} of its ${frameBytes} bytes`);
        if (position++ >= first) return received;
      }
      return 0;
    },
    async close() {
      isClosed = true;
      await frames?.close();
    },
  };
}

/**
 * Opens a clip or a picture for reading. It reads y4m and raw frames itself, and everything else
 * through the FFmpeg that is installed.
 */
export async function openClip(
  location: FileLocation,
  options: OpenClipOptions = {},
): Promise<ClipReader> {
  checkObject('options', KEYS, options);
  const settings: Settings = { ...options, ...checkCommon(location, options) };
  for (const key of ['keepRotation', 'force'] as const) checkFlag(key, options[key]);
  const first = checkNumber('firstFrame', options.firstFrame ?? 0, COUNTS);
  const most = checkNumber('maxFrames', options.maxFrames ?? COUNTS.high, COUNTS);
  const name = nameOf(location);
  const file = await naming('read', name, regularFile(location));
  const input = new Lookahead(await naming('read', name, openReader(location)));
  const stop = (): void => void input.close();
  options.signal?.addEventListener('abort', stop);
  try {
    options.signal?.throwIfAborted();
    const found = await naming('read', name, recognise(input, location, file, settings));
    checkAgreement(found, settings, name);
    const picture = pictureOf(found, settings, name, settings.warn);
    const frameBytes = frameLayout(picture.format, picture.width, picture.height).bytes;
    const frames = framesOf(found, name, frameBytes, [first, most]);
    return {
      picture,
      frameBytes,
      rate: settings.rate ?? found.rate,
      aspect: found.aspect,
      fieldOrder: settings.fieldOrder ?? found.fieldOrder ?? 'progressive',
      rotation: found.rotation ?? 0,
      codec: found.codec,
      path: file?.path,
      frameCount: found.frameCount,
      sound: found.sound,
      readInto: (frame) =>
        frames.readInto(frame).catch((error: OpenCLError) => {
          if (!settings.force || error.code !== 'ERR_PARTIAL_FRAME') throw error;
          settings.warn(error.message);
          return 0;
        }),
      close: async () => void (await Promise.all([frames.close(), input.close()])),
    };
  } catch (error) {
    await input.close();
    options.signal?.throwIfAborted();
    throw error;
  } finally {
    options.signal?.removeEventListener('abort', stop);
  }
}
