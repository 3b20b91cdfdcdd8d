// What the three colour tags of H.273 mean, under FFmpeg's names.
import type { Vector } from './matrix';
import { underD65, type Corners } from './white';

export type { Chromaticity } from './white';

interface Tag {
  /** Its H.273 numbers, and its other names in FFmpeg and WebCodecs. */
  readonly aliases: readonly (string | number)[];
}

interface Primaries extends Tag {
  /** White is always D65. Primaries that have another are adapted to it. */
  readonly corners: Corners;
  /** The matrix that usually goes with them. */
  readonly matrix: 'bt709' | 'bt470bg' | 'smpte170m' | 'bt2020nc';
}

interface Transfer extends Tag {
  /** Names a pair of functions in transfer.cl. */
  readonly curve: 'bt1886' | 'srgb' | 'pq' | 'hlg' | 'linear' | 'gamma22' | 'gamma28';
  readonly words: string;
}

interface Matrix extends Tag {
  /** Left out where the samples are R'G'B'. */
  readonly lumaWeights?: Vector;
}

/** Colour primaries, by FFmpeg's names. */
export type PrimariesName =
  | 'bt709'
  | 'bt470m'
  | 'bt470bg'
  | 'smpte170m'
  | 'film'
  | 'bt2020'
  | 'smpte431'
  | 'smpte432'
  | 'ebu3213';

/** Transfer functions, by FFmpeg's names. */
export type TransferName =
  | 'bt709'
  | 'smpte170m'
  | 'bt2020-10'
  | 'bt2020-12'
  | 'iec61966-2-1'
  | 'smpte2084'
  | 'arib-std-b67'
  | 'linear'
  | 'gamma22'
  | 'gamma28';

/** Y'CbCr matrices, by FFmpeg's names. `gbr` is none. */
export type MatrixName =
  'bt709' | 'bt470bg' | 'smpte170m' | 'smpte240m' | 'fcc' | 'bt2020nc' | 'gbr';

const ILLUMINANT_C = [0.31, 0.316] as const;
const DCI_WHITE = [0.314, 0.351] as const;

// prettier-ignore
export const PRIMARIES: Readonly<Record<PrimariesName, Primaries>> = {
  bt709: { aliases: [1], matrix: 'bt709', corners: [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06]] },
  bt470m: { aliases: [4], matrix: 'smpte170m', corners: underD65([[0.67, 0.33], [0.21, 0.71], [0.14, 0.08]], ILLUMINANT_C) },
  bt470bg: { aliases: [5], matrix: 'bt470bg', corners: [[0.64, 0.33], [0.29, 0.6], [0.15, 0.06]] },
  smpte170m: { aliases: [6, 7, 'smpte240m'], matrix: 'smpte170m', corners: [[0.63, 0.34], [0.31, 0.595], [0.155, 0.07]] },
  film: { aliases: [8], matrix: 'bt709', corners: underD65([[0.681, 0.319], [0.243, 0.692], [0.145, 0.049]], ILLUMINANT_C) },
  bt2020: { aliases: [9], matrix: 'bt2020nc', corners: [[0.708, 0.292], [0.17, 0.797], [0.131, 0.046]] },
  smpte431: { aliases: [11], matrix: 'bt709', corners: underD65([[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]], DCI_WHITE) },
  smpte432: { aliases: [12, 'display-p3'], matrix: 'bt709', corners: [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]] },
  ebu3213: { aliases: [22, 'jedec-p22'], matrix: 'bt470bg', corners: [[0.63, 0.34], [0.295, 0.605], [0.155, 0.077]] },
};

const BT1886 = { curve: 'bt1886', words: 'BT.1886' } as const;

export const TRANSFERS: Readonly<Record<TransferName, Transfer>> = {
  bt709: { aliases: [1], ...BT1886 },
  smpte170m: { aliases: [6], ...BT1886 },
  'bt2020-10': { aliases: [14, 'bt2020_10', 'bt2020_10bit'], ...BT1886 },
  'bt2020-12': { aliases: [15, 'bt2020_12', 'bt2020_12bit'], ...BT1886 },
  'iec61966-2-1': { aliases: [13, 'iec61966_2_1', 'srgb'], curve: 'srgb', words: 'sRGB' },
  smpte2084: { aliases: [16, 'pq'], curve: 'pq', words: 'PQ' },
  'arib-std-b67': { aliases: [18, 'hlg'], curve: 'hlg', words: 'HLG' },
  linear: { aliases: [8], curve: 'linear', words: 'linear' },
  gamma22: { aliases: [4, 'bt470m'], curve: 'gamma22', words: 'gamma 2.2' },
  gamma28: { aliases: [5, 'bt470bg'], curve: 'gamma28', words: 'gamma 2.8' },
};

const BT601_WEIGHTS: Vector = [0.299, 0.587, 0.114];

export const MATRICES: Readonly<Record<MatrixName, Matrix>> = {
  bt709: { aliases: [1], lumaWeights: [0.2126, 0.7152, 0.0722] },
  bt470bg: { aliases: [5], lumaWeights: BT601_WEIGHTS },
  smpte170m: { aliases: [6], lumaWeights: BT601_WEIGHTS },
  smpte240m: { aliases: [7], lumaWeights: [0.212, 0.701, 0.087] },
  fcc: { aliases: [4], lumaWeights: [0.3, 0.59, 0.11] },
  bt2020nc: { aliases: [9, 'bt2020-ncl', 'bt2020_ncl'], lumaWeights: [0.2627, 0.678, 0.0593] },
  gbr: { aliases: [0, 'rgb'] },
};
