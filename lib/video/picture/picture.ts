import { OpenCLError } from '../../index';
import { checkObject, checkOneOf, lookUp } from '../../base/options';
import { checkColour, withMatrix, type Colour, type ColourName, type ColourTags } from './colours';
import { formatOf, isSubsampled, type FormatName } from './formats';
import { checkDimension, checkWidth } from './layout';

/** Where subsampled chroma lies among its pixels. */
export type ChromaLocation = 'left' | 'center' | 'topleft';

/** Whether colour has been multiplied by alpha. */
export type AlphaMode = 'straight' | 'premultiplied';

/** What a picture's samples are, whatever its size. */
export interface VideoSignal {
  /** How the samples lie in memory. */
  format: FormatName;
  /** A preset, or the three tags. */
  colour: ColourName | ColourTags;
  /** By default limited (`'tv'`) for Y'CbCr, and full (`'pc'`) for RGB and the `yuvj` formats. */
  range?: 'limited' | 'full' | 'tv' | 'pc';
  /** By default `'topleft'` with BT.2020's primaries, and otherwise `'left'`. */
  chromaLocation?: ChromaLocation;
  /** The default is `'straight'`. */
  alpha?: AlphaMode;
}

/** A picture, as users describe it. */
export interface PictureDescription extends VideoSignal {
  /** In pixels, up to 16384. */
  width: number;
  /** In pixels, up to 16384. */
  height: number;
  /** Whether alternate rows are fields from two moments, to be filtered apart. */
  interlaced?: boolean;
}

/** A description with nothing left out. */
export interface Picture extends Readonly<Required<PictureDescription>> {
  /** The three tags. */
  readonly colour: Colour;
  /** Whether black and white leave room below and above. */
  readonly range: 'limited' | 'full';
}

export const SIGNAL_KEYS = ['format', 'colour', 'range', 'chromaLocation', 'alpha'] as const;
export const PICTURE_KEYS = [...SIGNAL_KEYS, 'width', 'height', 'interlaced'] as const;

type Given = Partial<Record<(typeof PICTURE_KEYS)[number], unknown>>;

const RANGES = { limited: 'limited', full: 'full', tv: 'limited', pc: 'full' } as const;
const FULL_RANGES = { full: 'full', pc: 'full' } as const;
const LOCATIONS: readonly ChromaLocation[] = ['left', 'center', 'topleft'];
const ALPHA_MODES: readonly AlphaMode[] = ['straight', 'premultiplied'];

const usualLocation = ({ primaries }: Colour): ChromaLocation =>
  primaries === 'bt2020' ? 'topleft' : 'left';

/** `prefix` goes before the names of the signal's keys in errors. */
export function completePicture(given: Given, prefix = ''): Picture {
  const format = formatOf(given.format, `${prefix}format`);
  const name = given.format as string;
  const isRgb = format.sampling === 'rgb';
  const isAlwaysFull = format.depth === 32 || name.startsWith('yuvj');
  const colour = checkColour(`${prefix}colour`, given.colour, isRgb);
  const range = given.range ?? (isRgb || isAlwaysFull ? 'full' : 'limited');
  const location = given.chromaLocation ?? usualLocation(colour);
  return Object.freeze({
    format: name.replace('yuvj', 'yuv') as FormatName,
    width: checkWidth('width', given.width, format),
    height: checkDimension('height', given.height),
    colour,
    range: lookUp<Picture['range']>(`${prefix}range`, isAlwaysFull ? FULL_RANGES : RANGES, range),
    chromaLocation: checkOneOf(`${prefix}chromaLocation`, LOCATIONS, location),
    interlaced: checkOneOf('interlaced', [true, false], given.interlaced ?? false),
    alpha: checkOneOf(`${prefix}alpha`, ALPHA_MODES, given.alpha ?? 'straight'),
  });
}

/** Checks a description, and fills in what it leaves out. */
export function resolvePicture(description: PictureDescription): Picture {
  return completePicture(checkObject('description', PICTURE_KEYS, description));
}

/** The picture in another colour. Chroma that lay where it usually does goes on doing so. */
export function recoloured(picture: Picture, colour: Colour): Picture {
  const isUsual = picture.chromaLocation === usualLocation(picture.colour);
  const chromaLocation = isUsual ? usualLocation(colour) : picture.chromaLocation;
  return { ...picture, colour, chromaLocation };
}

/** The output of a chain that ends in `last`, which the keys that are missing follow. */
export function completeOutput(given: Given, last: Picture): Picture {
  for (const key of ['width', 'height'] as const) {
    if ((given[key] ?? last[key]) === last[key]) continue;
    const expected = `the chain's own, ${last[key]} (scale, crop and pad change it)`;
    throw OpenCLError.invalidArgument(key, expected, given[key]);
  }
  const name = given.format ?? last.format;
  const [from, to] = [formatOf(last.format), formatOf(name)];
  const isRgb = to.sampling === 'rgb';
  const colour = checkColour(
    'colour',
    given.colour ?? (isRgb ? last.colour : withMatrix(last.colour)),
    isRgb,
  );
  const keepsRange =
    isRgb === (from.sampling === 'rgb') && to.depth < 32 && !/^yuvj/.test(name as string);
  const followed = isSubsampled(from.sampling)
    ? recoloured(last, colour).chromaLocation
    : undefined;
  return completePicture({
    ...last,
    format: name,
    colour,
    range: given.range ?? (keepsRange ? last.range : undefined),
    chromaLocation: given.chromaLocation ?? followed,
    interlaced: given.interlaced ?? last.interlaced,
    alpha: given.alpha ?? last.alpha,
  });
}
