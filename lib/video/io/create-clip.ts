import { OpenCLError, type FileLocation } from '../../index';
import { checkNumber, checkObject, checkOneOf, integers } from '../../base/options';
import { isHdr } from '../picture/colours';
import { describeFormat } from '../picture/formats';
import { frameLayout } from '../picture/layout';
import { completeOutput, resolvePicture, type Picture } from '../picture/picture';
import type { Warn } from './clip/description';
import { naming, wrong } from './clip/errors';
import { clipKind, extensionOf, nameOf } from './clip/names';
import { lossInWords } from './clip/nearest-format';
import { checkRate, parseRatio, ratioOf, USUAL_RATE } from './clip/ratio';
import type { ClipFacts, ClipReader, ClipWriter, CreateClipOptions, Ratio } from './clip/types';
import { startWriting } from './clip-writer';
import { prepareFile, prepareSequence } from './destination';
import { planEncoding } from './ffmpeg/writing';
import { Sequence } from './images/sequence';
import { checkCommon, checkFlag, CLIP_KEYS } from './options';
import { timingOf } from './pacing';
import { plainMethod } from './plain/method';
import { Y4M_FORMATS } from './plain/y4m-header';

const KEYS = [
  ...CLIP_KEYS,
  'like',
  'picture',
  'outputRate',
  'aspect',
  'sequence',
  'firstNumber',
  'container',
  'encoderOptions',
  'overwrite',
];
const IMAGE_NUMBERS = integers(0, 999_999_999);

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

/** The picture keeps its shape on the screen, whatever its size has become. */
function aspectOf({ width, height }: Picture, like: ClipReader | undefined): Ratio | undefined {
  if (!like) return undefined;
  const [across, down] = [like.picture.width * height, like.picture.height * width];
  if (across === down) return like.aspect;
  const [numerator, denominator] = like.aspect ?? [1, 1];
  return ratioOf(numerator * across, denominator * down);
}

function checkAspect(value: unknown): Ratio | undefined {
  const aspect = Array.isArray(value) ? parseRatio(value.join('/')) : undefined;
  if (aspect || value === undefined) return aspect;
  throw OpenCLError.invalidArgument('aspect', 'two whole numbers, such as [4, 3]', value);
}

function checkEncoderOptions(value: unknown = []): readonly string[] {
  if (Array.isArray(value) && value.every((word) => typeof word === 'string')) return value;
  throw OpenCLError.invalidArgument('encoderOptions', 'an array of strings', value);
}

/** Integers would band in linear light, so floats get the usual curve unless a colour is given. */
function wantedPicture(
  location: FileLocation,
  base: Picture,
  given: Parameters<typeof completeOutput>[0],
): Picture {
  const staysFloat =
    given.format === undefined
      ? extensionOf(location) === 'exr' || clipKind(location) === 'raw'
      : given.format === 'rgbaf32';
  const isLight = base.format === 'rgbaf32' && base.colour.transfer === 'linear';
  const isSrgb = clipKind(location) === 'image' && extensionOf(location) !== 'dpx';
  const usual = isLight && !staysFloat ? (isSrgb ? 'srgb' : 'bt709') : undefined;
  // No file that FFmpeg writes, but EXR, says that its alpha is premultiplied.
  const alpha = isLight && !staysFloat ? 'straight' : undefined;
  return completeOutput({ ...given, colour: given.colour ?? usual, alpha }, base);
}

/** Nothing for one file. */
function firstNumberOf(
  location: FileLocation,
  { sequence, firstNumber, like }: CreateClipOptions,
): number | undefined {
  if (!checkFlag('sequence', sequence ?? true) || !Sequence.of(location)) {
    if (firstNumber === undefined) return undefined;
    throw wrong('firstNumber', `none, since ${nameOf(location)} is no sequence`, `${firstNumber}`);
  }
  return checkNumber(
    'firstNumber',
    firstNumber ?? like?.source?.contents?.firstNumber ?? 1,
    IMAGE_NUMBERS,
  );
}

function warnOfLosses(
  { picture, codec }: ClipFacts,
  wanted: Picture,
  isOpaque: boolean,
  name: string,
  warn: Warn,
): void {
  const { format } = picture;
  const loss = lossInWords(wanted.format, format, isOpaque);
  if (loss) warn(`${name} gets ${format} (${codec}), so ${wanted.format} loses ${loss}`);
}

function warnOfPlayers({ picture }: ClipFacts, name: string, warn: Warn): void {
  const { sampling } = describeFormat(picture.format);
  const isOdd = (picture.width % 2) + (picture.height % (picture.interlaced ? 4 : 2)) > 0;
  if (/\.(mp4|m4v)$/i.test(name) && sampling !== '4:2:0' && isOdd)
    warn(
      `${name} is ${sampling}, which few players take, since 4:2:0 needs frames, or fields, of an even size`,
    );
}

/**
 * Starts a clip, a picture or a sequence, of the kind that its name says. The file appears only when
 * it is closed. Its frames must be of the `picture` that it gives, which is the nearest that it can hold.
 */
export async function createClip(
  location: FileLocation,
  options: CreateClipOptions,
): Promise<ClipWriter> {
  checkObject('options', KEYS, options);
  const { like, colour, range, signal } = options;
  const { format, warn, ...given } = checkCommon(location, options);
  const outputRate = checkRate('outputRate', options.outputRate);
  const aspect = checkAspect(options.aspect);
  const [name, firstNumber] = [nameOf(location), firstNumberOf(location, options)];
  const isOneImage = clipKind(location) === 'image' && firstNumber === undefined;
  const start = options.picture ?? like?.picture;
  if (!start) throw wrong('options', 'a picture, or a clip that it is like', 'neither');
  const base = resolvePicture(start);
  const fieldOrder =
    given.fieldOrder ??
    (base.interlaced ? (like?.fieldOrder === 'bff' ? 'bff' : 'tff') : 'progressive');
  const interlaced = fieldOrder !== 'progressive';
  const wanted = wantedPicture(location, base, { format, colour, range, interlaced });
  const encoderOptions = checkEncoderOptions(options.encoderOptions);
  const container = containerOf(location, options);
  if (container && encoderOptions.length > 0)
    throw wrong('encoderOptions', `none for ${container} output`, encoderOptions.join(' '));

  const overwrite = checkFlag('overwrite', options.overwrite);
  const preparing =
    firstNumber === undefined
      ? prepareFile(location, overwrite, like?.path)
      : prepareSequence(name, Sequence.of(location)!, overwrite, like?.path, warn);
  const destination = await naming('write', name, preparing);
  try {
    const contents = like?.source?.contents;
    const isOpaque = !!contents?.isOpaque && base.format === like?.picture.format;
    const chosen = { isFormatChosen: !!format, isColourChosen: colour !== undefined, isOpaque };
    const request = { ...chosen, name, wanted, like, encoderOptions, firstNumber, signal, warn };
    const method = container
      ? plainMethod(container, wanted, like, signal)
      : await planEncoding(request);
    const { picture, codec } = method;
    const rate = outputRate ?? given.rate ?? like?.rate;
    const needsRate = !rate && container !== 'raw';
    if (outputRate ? !(given.rate ?? like?.rate) : needsRate && clipKind(location) !== 'image')
      warn(
        `No frame rate is known. Guessing ${USUAL_RATE[0]} for ${outputRate ? 'the input' : name}`,
      );
    const facts: ClipFacts = {
      picture,
      frameBytes: frameLayout(picture.format, picture.width, picture.height).bytes,
      rate: needsRate ? USUAL_RATE : rate,
      aspect: aspect ?? aspectOf(picture, like),
      fieldOrder,
      rotation: like?.rotation ?? 0,
      codec,
      hdr: isHdr(picture.colour) ? like?.hdr : undefined,
    };
    if (facts.rotation !== 0 && !/\.(mov|mp4|m4v)$/i.test(name))
      throw wrong('output', 'a .mov or .mp4, for a clip opened with keepRotation', name);
    if (!isOneImage) warnOfLosses(facts, wanted, isOpaque, name, warn);
    if (!format) warnOfPlayers(facts, name, warn);
    const timing = timingOf(
      method,
      isOneImage ? undefined : like,
      isOneImage ? {} : { rate: given.rate, outputRate },
    );
    const others = (!isOneImage && contents?.others) || [];
    return await startWriting({
      name,
      facts,
      method,
      destination,
      timing,
      others,
      isRateChosen: !!outputRate,
      warn,
    });
  } catch (error) {
    await destination.discard();
    throw error;
  }
}
