// The chain that the options describe.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { OpenCLError } from '../../index';
import {
  source,
  type Chain,
  type ClipReader,
  type Picture,
  type Ratio,
  type Size,
} from '../../video/index';
import { MAX_CUBE_BYTES } from '../../video/steps/cube';
import { picturesOf, readSource } from '../../video/steps/shade/shade';
import type { Steps } from './effect-options';
import { inTermsOf } from './wording';

/** The keys of `run` that are ours. With a space in each, no shade's parameter can take one. */
export const KEYS = {
  input: 'the input',
  previous: 'the frame before',
  next: 'the frame after',
  field: 'the field',
  overlay: 'the overlay',
};

interface SideFile {
  key: string;
  path: string;
  option: string;
}

const pictureKey = (name: string): string => `the picture ${name}`;

/** The files that are read beside the input, each with its key and the option that names it. */
export function sideFiles({ overlay, pictures = new Map<string, string>() }: Steps): SideFile[] {
  return [
    ...[...pictures].map(([name, path]) => ({
      key: pictureKey(name),
      path,
      option: `--picture ${name}`,
    })),
    ...(overlay ? [{ key: KEYS.overlay, path: overlay.path, option: '--overlay' }] : []),
  ];
}

/** Far beyond any function that a person writes, or a table in one. */
const MAX_SHADE_BYTES = 16e6;
/** What a tone map takes for a peak, in cd/m2. */
const [LOWEST_PEAK, HIGHEST_PEAK] = [203, 10_000];

/** A pipe or a device has no size to ask for, so the reading is bounded too. */
async function read(option: string, path: string, most: number): Promise<Buffer> {
  const unreadable = (error: NodeJS.ErrnoException): never => {
    throw OpenCLError.invalidArgument(option, `a file that can be read (${error.code})`, path);
  };
  const { size } = await stat(path).catch(unreadable);
  const bytes =
    size <= most && (await buffer(createReadStream(path, { end: most })).catch(unreadable));
  if (bytes && bytes.length <= most) return bytes;
  throw OpenCLError.invalidArgument(option, `a file of at most ${most / 1e6} MB`, path);
}

/** The brightest pixel, or else the mastering display's peak. HLG's light depends on neither. */
function peakOf({ hdr, picture }: ClipReader, note: (message: string) => void): number | undefined {
  const stated = hdr?.maxCll ?? hdr?.mastering?.maxLuminance;
  if (!stated || picture.colour.transfer !== 'smpte2084') return undefined;
  const peak = Math.min(Math.max(stated, LOWEST_PEAK), HIGHEST_PEAK);
  note(`Tone-mapping from a peak of ${peak} cd/m2, by the input's metadata. --peak gives another`);
  return peak;
}

function cropped(chain: Chain, crop: NonNullable<Steps['crop']>): Chain {
  if (!chain.picture.interlaced || crop.y % 2 === 0) return chain.crop(crop);
  throw OpenCLError.invalidArgument('y', 'an even number, or the fields would swap', crop.y);
}

/** The side that is left out keeps the picture's shape with square pixels, and is even. */
function sizeOf({ width, height }: Partial<Size>, picture: Size, aspect: Ratio = [1, 1]): Size {
  const shape = (picture.width * aspect[0]) / (picture.height * aspect[1]);
  const even = (length: number): number => Math.max(2 * Math.round(length / 2), 2);
  return { width: width ?? even(height! * shape), height: height ?? even(width! / shape) };
}

function deinterlaced(chain: Chain, { picture, fieldOrder: order }: ClipReader): Chain {
  if (order === 'progressive') {
    const message =
      'The input is not marked as interlaced, so --deinterlace needs --field-order tff or bff';
    throw new OpenCLError('ERR_MISSING_ARGS', message);
  }
  const [previous, next] = [source(KEYS.previous, picture), source(KEYS.next, picture)];
  return chain.deinterlace({ previous, next, order, field: KEYS.field });
}

/** Gives each shade the pictures that it reads. */
async function shaded(
  input: Chain,
  steps: Steps,
  sides: ReadonlyMap<string, Picture>,
): Promise<Chain> {
  const given = [...(steps.pictures?.keys() ?? [])];
  const wanted = new Set<string>();
  let chain = input;
  for (const file of steps.shades) {
    const bytes = await read('--shade', file, MAX_SHADE_BYTES);
    chain = await inTermsOf({ source: `--shade ${file}` }, () => {
      const shader = readSource(bytes, { file }, []);
      // A shade that is refused will say why when it is compiled.
      const names = shader instanceof Error ? given : picturesOf(shader);
      const missing = names.filter((name) => !given.includes(name));
      if (missing.length > 0) {
        const flags = missing.map((name) => `--picture ${name}=<file>`);
        throw new OpenCLError('ERR_MISSING_ARGS', `${file} needs ${flags.join(' ')}`);
      }
      const pictures: Record<string, Chain> = {};
      for (const name of names) {
        wanted.add(name);
        pictures[name] = source(pictureKey(name), sides.get(pictureKey(name))!);
      }
      return chain.shade(bytes, { in: steps.shadeIn, file, pictures });
    });
  }
  const spare = given.find((name) => !wanted.has(name));
  if (spare === undefined) return chain;
  const expected = `a picture that the shade reads (${[...wanted].join(', ') || 'it has no others'})`;
  throw OpenCLError.invalidArgument('--picture', expected, spare);
}

/** `sides` has the picture of each of the `sideFiles`, by its key. */
export async function describeChain(
  clip: ClipReader,
  steps: Steps,
  sides: ReadonlyMap<string, Picture>,
  note: (message: string) => void,
): Promise<Chain> {
  const { crop, size, blur, toneMap, lut, overlay } = steps;
  let chain: Chain = source(KEYS.input, clip.picture);
  const add = async (terms: Record<string, string>, step: () => Chain): Promise<void> =>
    void (chain = await inTermsOf(terms, step));

  if (steps.deinterlace) chain = deinterlaced(chain, clip);
  if (crop) {
    const terms = Object.fromEntries(Object.keys(crop).map((key) => [key, `${key} of --crop`]));
    await add(terms, () => cropped(chain, crop));
  }
  if (size) {
    const terms = { width: 'width of --size', height: 'height of --size' };
    await add(terms, () => chain.scale(sizeOf(size, chain.picture, clip.aspect)));
  }
  if (blur !== undefined) await add({ sigma: '--blur' }, () => chain.blur({ sigma: blur }));
  if (toneMap) {
    const peak = toneMap.peak ?? peakOf(clip, note);
    await add({ to: '--tone-map', peak: '--peak' }, () => chain.toneMap({ ...toneMap, peak }));
  }
  if (lut) {
    const cube = await read('--lut', lut.path, MAX_CUBE_BYTES);
    await add({ cube: lut.path, to: '--lut-colour' }, () => chain.lut(cube, { to: lut.to }));
  }
  chain = await shaded(chain, steps, sides);
  if (overlay) {
    const { x, y, opacity } = overlay;
    const terms = { x: '--overlay-at', y: '--overlay-at', opacity: '--overlay-opacity' };
    const over = source(KEYS.overlay, sides.get(KEYS.overlay)!);
    await add(terms, () => chain.overlay(over, { x, y, opacity }));
  }
  return chain;
}
