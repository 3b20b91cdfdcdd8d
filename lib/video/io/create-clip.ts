import { OpenCLError, openWriter, type FileLocation } from '../../index';
import { checkObject, checkOneOf } from '../../base/options';
import { frameLayout } from '../picture/layout';
import { completeOutput, resolvePicture, type Picture } from '../picture/picture';
import { prepareDestination } from './destination';
import { naming, wrong } from './clip/errors';
import { planEncoding, type Method } from './ffmpeg/encoder';
import type { Warn } from './clip/found';
import { clipKind, extensionOf, nameOf } from './clip/names';
import { lossInWords, nearestFormat } from './clip/nearest-format';
import { checkCommon, checkFlag, CLIP_KEYS } from './options';
import { ratioOf } from './clip/ratio';
import type { ClipFacts, ClipReader, ClipWriter, CreateClipOptions, Ratio } from './clip/types';
import { y4mWriter } from './plain/y4m';
import { Y4M_FORMATS } from './plain/y4m-header';

const KEYS = [...CLIP_KEYS, 'like', 'picture', 'container', 'encoderOptions', 'overwrite'];
const USUAL_RATE: Ratio = [25, 1];

/** Nothing for what FFmpeg must write. */
function containerOf(
  location: FileLocation,
  { container, like, format }: CreateClipOptions,
): 'raw' | 'y4m' | undefined {
  const kind = clipKind(location);
  if (container !== undefined) {
    checkOneOf('container', ['raw', 'y4m'], container);
    if (kind && kind !== container)
      throw wrong('container', `none, since the name ${nameOf(location)} says`, container);
    return container;
  }
  if (kind === 'raw' || kind === 'y4m') return kind;
  if (extensionOf(location) !== '') return undefined;
  return like?.codec === 'raw' || (format && !Y4M_FORMATS.includes(format)) ? 'raw' : 'y4m';
}

function ownMethod(container: 'raw' | 'y4m', wanted: Picture, signal?: AbortSignal): Method {
  if (container === 'raw')
    return { codec: 'raw', picture: wanted, open: (location) => openWriter(location, { signal }) };
  return {
    codec: 'y4m',
    picture: completeOutput({ format: nearestFormat(wanted.format, Y4M_FORMATS) }, wanted),
    open: async (location, facts) => y4mWriter(await openWriter(location, { signal }), facts),
  };
}

/** The picture keeps its shape on the screen, whatever its size has become. */
function aspectOf({ width, height }: Picture, like: ClipReader | undefined): Ratio | undefined {
  if (!like) return undefined;
  const [across, down] = [like.picture.width * height, like.picture.height * width];
  if (across === down) return like.aspect;
  const [numerator, denominator] = like.aspect ?? [1, 1];
  return ratioOf(numerator * across, denominator * down);
}

function checkEncoderOptions(value: unknown = []): readonly string[] {
  if (Array.isArray(value) && value.every((word) => typeof word === 'string')) return value;
  throw OpenCLError.invalidArgument('encoderOptions', 'an array of strings', value);
}

function warnOfLosses(facts: ClipFacts, wanted: Picture, name: string, warn: Warn): void {
  const { format } = facts.picture;
  const loss = lossInWords(wanted.format, format);
  if (loss) warn(`${name} gets ${format} (${facts.codec}), so ${wanted.format} loses ${loss}`);
}

/**
 * Starts a clip or a picture, of the kind that its name says. The file appears only when it is
 * closed. Its frames must be of the `picture` that it gives, which is the nearest that it can hold.
 */
export async function createClip(
  location: FileLocation,
  options: CreateClipOptions,
): Promise<ClipWriter> {
  checkObject('options', KEYS, options);
  const { like, colour, range, signal } = options;
  const { format, warn, ...given } = checkCommon(location, options);
  const [name, isImage] = [nameOf(location), clipKind(location) === 'image'];
  const start = options.picture ?? like?.picture;
  if (!start) throw wrong('options', 'a picture, or a clip that it is like', 'neither');
  const base = resolvePicture(start);
  const fieldOrder =
    given.fieldOrder ??
    (base.interlaced ? (like?.fieldOrder === 'bff' ? 'bff' : 'tff') : 'progressive');
  const interlaced = fieldOrder !== 'progressive';
  const wanted = completeOutput({ format, colour, range, interlaced }, base);
  const encoderOptions = checkEncoderOptions(options.encoderOptions);
  const container = containerOf(location, options);
  if (container && encoderOptions.length > 0)
    throw wrong('encoderOptions', `none for ${container} output`, encoderOptions.join(' '));

  const overwrite = checkFlag('overwrite', options.overwrite);
  const preparing = prepareDestination(location, overwrite, like?.path);
  const destination = await naming('write', name, preparing);
  try {
    const request = { name, wanted, like, encoderOptions, isFormatChosen: !!format, signal };
    const method = container ? ownMethod(container, wanted, signal) : await planEncoding(request);
    const { picture, codec } = method;
    const rate = given.rate ?? like?.rate;
    const needsRate = !rate && container !== 'raw';
    if (needsRate && !isImage)
      warn(`No frame rate is known. Guessing ${USUAL_RATE[0]} for ${name}`);
    const facts: ClipFacts = {
      picture,
      frameBytes: frameLayout(picture.format, picture.width, picture.height).bytes,
      rate: needsRate ? USUAL_RATE : rate,
      aspect: aspectOf(picture, like),
      fieldOrder,
      rotation: like?.rotation ?? 0,
      codec,
    };
    if (facts.rotation !== 0 && !/\.(mov|mp4|m4v)$/i.test(name))
      throw wrong('output', 'a .mov or .mp4, for a clip opened with keepRotation', name);
    if (!isImage) warnOfLosses(facts, wanted, name, warn);
    if (container && like?.sound) warn(`${name} cannot hold the sound`);
    const writer = await naming('write', name, method.open(destination.location, facts));
    const abort = (): Promise<void> => writer.abort().finally(() => destination.discard());
    return {
      ...facts,
      async write(frame) {
        if (frame.length !== facts.frameBytes)
          throw OpenCLError.invalidArgument('frame', `${facts.frameBytes} bytes`, frame);
        await naming('write', name, writer.write(frame));
      },
      async close() {
        const closing = writer.close().then(() => destination.commit());
        await naming('write', name, closing).catch((error: Error) =>
          abort().then(() => Promise.reject(error)),
        );
      },
      abort,
    };
  } catch (error) {
    await destination.discard();
    throw error;
  }
}
