// The chains that `nodencl bench` runs, each with what it should do to a colour. That is written from
// the standards in float64, and shares no code with the effects.
import type { Chain, ColourName, Size } from '../../video/index';
import type { Packing, Triple } from './pattern';

export interface Trial {
  name: string;
  from: Packing;
  colour: ColourName;
  /** The input is so many times as wide and as high as the output. */
  ratio: 1 | 2;
  /** The most that the pattern's chroma is from grey, in 8-bit codes. */
  vividness: number;
  to: Packing;
  steps: (input: Chain, size: Size) => Chain;
  /** From Y', Cb and Cr to the same, with Y' from 0 to 1. */
  reference: (signal: Triple) => Triple;
}

/** The shares of red and blue in luma. */
const [BT709, BT2020] = [
  [0.2126, 0.0722],
  [0.2627, 0.0593],
] as const;
/** BT.2087's matrix, inverted. */
const BT2020_TO_BT709 = [
  [1.660491, -0.587641, -0.07285],
  [-0.12455, 1.1329, -0.008349],
  [-0.018151, -0.100579, 1.11873],
] as const;
/** BT.1886. */
const GAMMA = 2.4;
const [M1, M2, C1, C2, C3] = [0.1593017578125, 78.84375, 0.8359375, 18.8515625, 18.6875];
const [WHITE_NITS, PEAK_NITS, PQ_NITS] = [203, 1000, 10_000];

const each = (triple: Triple, change: (value: number, index: number) => number): Triple =>
  triple.map(change) as Triple;

const lumaOf = ([r, g, b]: Triple): number =>
  BT709[0] * r + (1 - BT709[0] - BT709[1]) * g + BT709[1] * b;

function rgbOf([y, cb, cr]: Triple, [red, blue]: readonly [number, number]): Triple {
  const [r, b] = [y + 2 * (1 - red) * cr, y + 2 * (1 - blue) * cb];
  return [r, (y - red * r - blue * b) / (1 - red - blue), b];
}

function sdrSignalOf(light: Triple): Triple {
  const rgb = each(light, (value) => value ** (1 / GAMMA));
  const y = lumaOf(rgb);
  return [y, (rgb[2] - y) / (2 - 2 * BT709[1]), (rgb[0] - y) / (2 - 2 * BT709[0])];
}

function nitsOf(pq: number): number {
  const root = pq ** (1 / M2);
  return PQ_NITS * ((root - C1) / (C2 - C3 * root)) ** (1 / M1);
}

function pqOf(nits: number): number {
  const power = (nits / PQ_NITS) ** M1;
  return ((C1 + C2 * power) / (1 + C3 * power)) ** M2;
}

/** BT.2390's Hermite spline. */
function rolledOff(nits: number): number {
  const top = pqOf(PEAK_NITS);
  const most = pqOf(WHITE_NITS) / top;
  const knee = 1.5 * most - 0.5;
  const t = (Math.min(pqOf(nits) / top, 1) - knee) / (1 - knee);
  if (t <= 0) return nits;
  const [ease, slope] = [t * t * (3 - 2 * t), t * (1 - t) ** 2];
  return nitsOf(top * (knee + ease * (most - knee) + slope * (1 - knee)));
}

/** For colours that are within BT.709's gamut. */
function toneMapped(signal: Triple): Triple {
  const [r, g, b] = each(rgbOf(signal, BT2020), nitsOf);
  const nits = BT2020_TO_BT709.map((row) => row[0] * r + row[1] * g + row[2] * b) as Triple;
  const most = Math.max(...nits);
  return sdrSignalOf(each(nits, (value) => (value * rolledOff(most)) / most / WHITE_NITS));
}

const shadeOf = (format: Packing): Trial => ({
  name: `shade, ${format}`,
  from: format,
  colour: 'bt709',
  ratio: 1,
  vividness: 12,
  to: format,
  steps: (input) => input.shade('Pixel f(Pixel p) { p.r = (p.r + p.b) / 4; return p; }'),
  reference(signal) {
    const [r, g, b] = each(rgbOf(signal, BT709), (value) => value ** GAMMA);
    return sdrSignalOf([(r + b) / 4, g, b]);
  },
});

export const TRIALS: readonly Trial[] = [
  shadeOf('v210'),
  shadeOf('nv12'),
  {
    name: 'scale 2:1, yuv420p',
    from: 'yuv420p',
    colour: 'bt709',
    ratio: 2,
    vividness: 12,
    to: 'yuv420p',
    steps: (input, size) => input.scale(size),
    reference: (signal) => signal,
  },
  {
    name: 'scale 2:1 and tone-map, p010le to nv12',
    from: 'p010le',
    colour: 'bt2100-pq',
    ratio: 2,
    vividness: 3,
    to: 'nv12',
    steps: (input, size) => input.scale(size).toneMap({ to: 'bt709', peak: PEAK_NITS }),
    reference: toneMapped,
  },
];
