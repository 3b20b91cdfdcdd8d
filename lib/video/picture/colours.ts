import { OpenCLError } from '../../index';
import { checkObject } from '../../base/options';
import {
  MATRICES,
  PRIMARIES,
  TRANSFERS,
  type MatrixName,
  type PrimariesName,
  type TransferName,
} from './tags';

/** The three tags that say what a picture's samples mean, by FFmpeg's names. */
export interface Colour {
  /** The colours of red, green and blue. */
  readonly primaries: PrimariesName;
  /** The curve between signal and light. */
  readonly transfer: TransferName;
  /** The matrix between R'G'B' and Y'CbCr. */
  readonly matrix: MatrixName;
}

/** A colour's tags, each by its FFmpeg or WebCodecs name or its H.273 number. */
export interface ColourTags {
  /** Such as `'bt709'`, `'bt2020'` or, for Display P3, `'smpte432'`. */
  primaries: string | number;
  /** Such as `'bt709'`, `'iec61966-2-1'`, `'pq'`, `'hlg'` or `'linear'`. */
  transfer: string | number;
  /** Such as `'bt709'` or `'bt2020nc'`. An RGB format needs none. */
  matrix?: string | number;
}

/** The usual sets of tags. */
export type ColourName =
  'bt601' | 'bt601-525' | 'bt709' | 'bt2020' | 'bt2100-pq' | 'bt2100-hlg' | 'srgb' | 'display-p3';

const preset = (primaries: PrimariesName, transfer: TransferName): Colour =>
  Object.freeze({ primaries, transfer, matrix: PRIMARIES[primaries].matrix });

const PRESETS: Readonly<Record<ColourName, Colour>> = {
  bt601: preset('bt470bg', 'smpte170m'),
  'bt601-525': preset('smpte170m', 'smpte170m'),
  bt709: preset('bt709', 'bt709'),
  bt2020: preset('bt2020', 'bt2020-10'),
  'bt2100-pq': preset('bt2020', 'smpte2084'),
  'bt2100-hlg': preset('bt2020', 'arib-std-b67'),
  srgb: preset('bt709', 'iec61966-2-1'),
  'display-p3': preset('smpte432', 'iec61966-2-1'),
};

/** The names that `colour` takes in place of three tags. */
export const colourNames = Object.freeze(Object.keys(PRESETS)) as readonly ColourName[];

const UNSPECIFIED: readonly unknown[] = [2, 'unspecified', 'unknown', null, undefined];

function checkTag<Name extends string>(
  parameter: string,
  table: Readonly<Record<Name, { readonly aliases: readonly unknown[] }>>,
  value: unknown,
): Name {
  const names = Object.keys(table) as Name[];
  const found = names.find((name) => name === value || table[name].aliases.includes(value));
  if (found) return found;
  const choices = names.map((name) => `${name} (${String(table[name].aliases[0])})`).join(', ');
  const advice = UNSPECIFIED.includes(value)
    ? "a tag that is specified. For untagged video pass 'bt709' if it is HD, or the colour 'bt601' or 'bt601-525' if it is SD; or "
    : '';
  throw OpenCLError.invalidArgument(parameter, `${advice}one of ${choices}`, value);
}

export function checkColour(parameter: string, value: unknown, isRgb: boolean): Colour {
  if (colourNames.includes(value as ColourName)) return PRESETS[value as ColourName];
  if (typeof value !== 'object' || value === null) {
    const expected = `one of ${colourNames.join(', ')}, or { primaries, transfer, matrix }`;
    throw OpenCLError.invalidArgument(parameter, expected, value);
  }
  const tags = checkObject(parameter, ['primaries', 'transfer', 'matrix'], value);
  const primaries = checkTag(`${parameter}.primaries`, PRIMARIES, tags.primaries);
  const transfer = checkTag(`${parameter}.transfer`, TRANSFERS, tags.transfer);
  const needsNone = isRgb && UNSPECIFIED.includes(tags.matrix);
  const matrix = needsNone ? 'gbr' : checkTag(`${parameter}.matrix`, MATRICES, tags.matrix);
  if (matrix === 'gbr' && !isRgb) {
    const expected = "a matrix for Y'CbCr samples, such as 'bt709'";
    throw OpenCLError.invalidArgument(`${parameter}.matrix`, expected, tags.matrix);
  }
  return Object.freeze({ primaries, transfer, matrix });
}

/** The colour with a matrix for Y'CbCr, which an RGB picture may lack. */
export const withMatrix = (colour: Colour): Colour =>
  colour.matrix === 'gbr' ? preset(colour.primaries, colour.transfer) : colour;

/** H.273's numbers for the primaries, the transfer and the matrix. */
export const tagNumbers = ({ primaries, transfer, matrix }: Colour): number[] =>
  [PRIMARIES[primaries], TRANSFERS[transfer], MATRICES[matrix]].map(({ aliases }) =>
    Number(aliases[0]),
  );

export const curveOf = (colour: Colour): string => TRANSFERS[colour.transfer].curve;

export const isHdr = (colour: Colour): boolean => ['pq', 'hlg'].includes(curveOf(colour));

/** Whether the same R'G'B' is the same light in both. */
export const sameLight = (first: Colour, second: Colour): boolean =>
  first.primaries === second.primaries && curveOf(first) === curveOf(second);

export const sameMatrix = (first: Colour, second: Colour): boolean =>
  MATRICES[first.matrix].lumaWeights === MATRICES[second.matrix].lumaWeights;
