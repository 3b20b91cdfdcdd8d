import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { openReader, type FileLocation, type OpenCLError } from '../../index';
import { checkObject } from '../../base/options';
import { frameLayout } from '../picture/layout';
import { resolvePicture, type Picture } from '../picture/picture';
import type { Found, Warn } from './clip/description';
import { naming, wrong } from './clip/errors';
import { Lookahead } from './clip/lookahead';
import { clipKind, nameOf } from './clip/names';
import type { ClipReader, OpenClipOptions } from './clip/types';
import { completeTags } from './clip/untagged';
import { readerOf } from './clip-reader';
import { findByFfmpeg, findSequence } from './ffmpeg/reading';
import { Sequence } from './images/sequence';
import { checkCommon, checkFlag, CLIP_KEYS } from './options';
import { checkPart, choosePart, extentOf } from './part';
import type { RegularFile } from './plain/file';
import { findRaw } from './plain/raw';
import { findY4m } from './plain/y4m';
import { Y4M_MAGIC } from './plain/y4m-header';

const KEYS = [
  ...CLIP_KEYS,
  'size',
  'start',
  'end',
  'firstFrame',
  'maxFrames',
  'keepRotation',
  'force',
];

type Settings = Omit<OpenClipOptions, 'rate'> & ReturnType<typeof checkCommon>;

async function regularFile(location: FileLocation): Promise<RegularFile | undefined> {
  if (typeof location !== 'string') return undefined;
  const facts = await stat(location);
  if (facts.isDirectory()) throw wrong('input', 'a file', `the folder ${location}`);
  return facts.isFile() ? { path: location, bytes: facts.size } : undefined;
}

/** By its first bytes, and then by its name and by what the user has said of it. */
async function recognise(
  input: Lookahead,
  location: FileLocation,
  file: RegularFile | undefined,
  settings: Settings,
): Promise<Found> {
  const { format, size, fieldOrder = 'progressive', force = false } = settings;
  const [name, kind] = [nameOf(location), clipKind(location)];
  const start = await input.peek(Y4M_MAGIC.length);
  if (start === '') throw wrong('input', 'some frames', `nothing from ${name}`);
  if (start === Y4M_MAGIC) {
    try {
      return await findY4m(input, name, file);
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
  const { format, width, height, chromaLocation, alpha } = found;
  const { colour, guess } = completeTags(found, found.isImage ?? false);
  const interlaced = (settings.fieldOrder ?? found.fieldOrder ?? 'progressive') !== 'progressive';
  const range = settings.range ?? found.range;
  const description = { format, width, height, range, chromaLocation, alpha, interlaced };
  if (settings.colour !== undefined)
    return resolvePicture({ ...description, colour: settings.colour });
  if (found.colourDoubt) warn(`${name} ${found.colourDoubt}`);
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

/** Leaves nothing open if it fails. */
async function find(
  location: FileLocation,
  settings: Settings,
): Promise<Found & { path?: string; close?: () => Promise<void> }> {
  const name = nameOf(location);
  const sequence = Sequence.of(location);
  // A file that has the very name is no pattern.
  if (sequence && !existsSync(name)) {
    const found = await findSequence(name, sequence, settings);
    return { ...found, path: sequence.pathAt(found.contents!.firstNumber!) };
  }
  const file = await regularFile(location);
  const input = new Lookahead(await openReader(location));
  const stop = (): void => void input.close();
  settings.signal?.addEventListener('abort', stop);
  try {
    settings.signal?.throwIfAborted();
    const found = await recognise(input, location, file, settings);
    return { ...found, path: file?.path, close: () => input.close() };
  } catch (error) {
    await input.close();
    throw error;
  } finally {
    settings.signal?.removeEventListener('abort', stop);
  }
}

/**
 * Opens a clip, a picture or a sequence for reading. It reads y4m and raw frames itself, and
 * everything else through the FFmpeg that is installed.
 */
export async function openClip(
  location: FileLocation,
  options: OpenClipOptions = {},
): Promise<ClipReader> {
  checkObject('options', KEYS, options);
  const settings: Settings = { ...options, ...checkCommon(location, options) };
  for (const key of ['keepRotation', 'force'] as const) checkFlag(key, options[key]);
  const request = checkPart(options);
  const name = nameOf(location);
  let found: Awaited<ReturnType<typeof find>> | undefined;
  try {
    found = await naming('read', name, find(location, settings));
    checkAgreement(found, settings, name);
    const picture = pictureOf(found, settings, name, settings.warn);
    const frameBytes = frameLayout(picture.format, picture.width, picture.height).bytes;
    const part = await naming('read', name, choosePart(found, request, settings.rate, name));
    const whole = found;
    const { contents, close } = whole;
    const codecs = contents?.tracks.flatMap(({ kind, codec }) => (kind === 'sound' ? [codec] : []));
    const facts = {
      picture,
      frameBytes,
      rate: settings.rate ?? found.rate,
      aspect: found.aspect,
      fieldOrder: settings.fieldOrder ?? found.fieldOrder ?? 'progressive',
      rotation: found.rotation ?? 0,
      codec: found.codec,
      hdr: found.hdr,
      path: found.path,
      frameCount: part.frameCount ?? found.frameCount,
      sound: codecs?.length ? { codecs, lead: contents!.lead } : undefined,
      seconds: part.seconds,
      span: part.span,
      source: {
        contents:
          contents?.firstNumber === undefined
            ? contents
            : { ...contents, firstNumber: contents.firstNumber + part.first },
        rate: found.rate,
        firstTime: part.firstTime,
        extent: () => extentOf(whole, request, settings.rate),
        hasEnd: request.end < Infinity,
        timings: new Map(),
      },
    };
    return readerOf(facts, part, { ...settings, name, close });
  } catch (error) {
    await found?.close?.();
    options.signal?.throwIfAborted();
    throw error;
  }
}
