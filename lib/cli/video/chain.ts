// The chain that the options describe.
import { readFile } from 'node:fs/promises';
import { decodeSource, OpenCLError } from '../../index';
import { source, type Chain, type ClipReader, type Picture, type Size } from '../../video/index';
import type { Steps } from './arguments';
import { inTermsOf } from './wording';

/** The keys of `run` that are ours. With a space in each, no shade's parameter can take one. */
export const KEYS = {
  input: 'the input',
  previous: 'the frame before',
  next: 'the frame after',
  field: 'the field',
  overlay: 'the overlay',
};

export interface Described {
  chain: Chain;
  /** Puts the name of a shade's file into the compiler's messages about it. */
  explain: (error: unknown) => unknown;
}

function read(option: string, path: string): Promise<Buffer> {
  return readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw OpenCLError.invalidArgument(option, `a file that can be read (${error.code})`, path);
  });
}

/** The side that is left out keeps the picture's shape with square pixels, and is even. */
function sizeOf({ width, height }: Partial<Size>, { picture, aspect = [1, 1] }: ClipReader): Size {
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

function inFile(error: unknown, shades: readonly { path: string; bytes: Buffer }[]): unknown {
  if (!(error instanceof OpenCLError) || !error.diagnostics?.[0]) return error;
  const { line } = error.diagnostics[0];
  const quotes = (bytes: Buffer): boolean => {
    const lines = decodeSource(bytes).split(/\r\n?|\n/);
    return error.message.includes(lines[line - 1]?.trim() || '\0');
  };
  const shade = shades.find(({ bytes }) => quotes(bytes)) ?? shades[0];
  if (!shade) return error;
  const message = error.message.replace(/^\S*?(?=:\d+:\d+: )/gm, () => shade.path);
  return new OpenCLError(error.code, message.replace('Invalid source', 'Invalid --shade'));
}

export async function describeChain(
  clip: ClipReader,
  steps: Steps,
  overlay: Picture | undefined,
): Promise<Described> {
  const { size, toneMap, lut } = steps;
  let chain: Chain = source(KEYS.input, clip.picture);
  const add = async (terms: Record<string, string>, step: () => Chain): Promise<void> =>
    void (chain = await inTermsOf(terms, step));

  if (steps.deinterlace) chain = deinterlaced(chain, clip);
  if (size) {
    const terms = { width: 'width of --size', height: 'height of --size' };
    await add(terms, () => chain.scale(sizeOf(size, clip)));
  }
  if (toneMap) await add({ to: '--tone-map', peak: '--peak' }, () => chain.toneMap(toneMap));
  if (lut !== undefined) {
    const cube = await read('--lut', lut);
    await add({ cube: lut }, () => chain.lut(cube));
  }
  const shades = await Promise.all(
    steps.shades.map(async (path) => ({ path, bytes: await read('--shade', path) })),
  );
  for (const shade of shades) {
    await add({ source: shade.path }, () => {
      try {
        return chain.shade(shade.bytes, { in: steps.shadeIn });
      } catch (error) {
        throw inFile(error, [shade]);
      }
    });
  }
  if (overlay) {
    const { x, y, opacity } = steps.overlay!;
    const terms = { x: '--overlay-at', y: '--overlay-at', opacity: '--overlay-opacity' };
    await add(terms, () => chain.overlay(source(KEYS.overlay, overlay), { x, y, opacity }));
  }
  return { chain, explain: (error) => inFile(error, shades) };
}
