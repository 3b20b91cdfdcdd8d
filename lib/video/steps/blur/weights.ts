// The weights of a Gaussian blur. A wide one is made of two narrower: the first makes only a few rows
// for each sigma, and the second makes all the rest from those. Its cost then does not grow.
import { isFull, isHalfHeight, type Grid } from '../../stages/flow';
import { rowTable, type RowTable, type Tap } from '../scale/row-filter';

/** Beyond this many sigmas lies a quarter of a ten-bit code. */
const REACH = 3.6;
/** Rows this many sigmas apart lose less than that too. */
const SPACING = 1.1;
/** Coarse rows beyond each edge. */
const MARGIN = Math.ceil(REACH / SPACING);

/** The most rows that the coarse picture has beyond the number in the fine one. */
export const SPARE_ROWS = 2 * (2 * MARGIN + 2);

export interface Geometry {
  readonly height: number;
  readonly fields: number;
  readonly grid: Grid;
}

/** Evenly spaced samples of one field, by where they lie among the frame's rows. */
interface Samples {
  readonly first: number;
  readonly step: number;
  readonly count: number;
  rowOf: (sample: number) => number;
}

function normalised(distances: readonly number[], sigma: number): number[] {
  const least = distances.reduce(
    (smallest, distance) => Math.min(smallest, distance ** 2),
    Infinity,
  );
  const weights = distances.map((distance) =>
    distance ** 2 === least ? 1 : Math.exp((least - distance ** 2) / (2 * sigma ** 2)),
  );
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}

/** Samples at the edges repeat. */
function tapsAround(centre: number, sigma: number, { first, step, count, rowOf }: Samples): Tap[] {
  const [position, reach] = [(centre - first) / step, Math.max((REACH * sigma) / step, 0.5)];
  const start = Math.ceil(position - reach);
  const samples = Array.from(
    { length: Math.floor(position + reach) - start + 1 },
    (_, n) => start + n,
  );
  const weights = normalised(
    samples.map((sample) => (sample - position) * step),
    sigma,
  );
  const taps = new Map<number, number>();
  for (const [n, sample] of samples.entries()) {
    const row = rowOf(Math.min(Math.max(sample, 0), count - 1));
    taps.set(row, (taps.get(row) ?? 0) + weights[n]!);
  }
  return [...taps];
}

/** The tables from the picture to the coarse one, and back. */
export function rowTables(sigma: number, { height, fields, grid }: Geometry): [RowTable, RowTable] {
  const isHalved = isHalfHeight(grid);
  const planeOf = (y: number, step: number, siting: number): Samples => ({
    first: step * (y % fields) + siting,
    step: step * fields,
    count: Math.max(Math.ceil((Math.ceil(height / step) - (y % fields)) / fields), 1),
    rowOf: (sample) => Math.min(sample * step * fields + (y % fields), height - 1),
  });
  const chromaAt = (y: number): number => (isHalved ? y + (y % fields) + grid.sitingY : y);
  const fromPicture = (y: number, width: number, luma: number, chroma: number): [Tap[], Tap[]] => {
    const taps = tapsAround(luma, width, planeOf(y, 1, 0));
    return [taps, isHalved ? tapsAround(chroma, width, planeOf(y, 2, grid.sitingY)) : taps];
  };
  const each = sigma / Math.SQRT2;
  if (each < 1.3 * fields * (isHalved ? 1.5 : 1)) {
    return [
      rowTable(height, (y) => fromPicture(y, sigma, y, chromaAt(y))),
      rowTable(height, (y) => [[[y, 1]], [[y, 1]]]),
    ];
  }
  const step = SPACING * each;
  const [first, count] = [-MARGIN * step, Math.ceil(height / step) + 1 + 2 * MARGIN];
  const down = rowTable(count * fields, (y) => {
    const centre = first + Math.floor(y / fields) * step;
    return fromPicture(y, each, centre, centre);
  });
  const up = rowTable(height, (y) => {
    const coarse = {
      first,
      step,
      count,
      rowOf: (sample: number) => sample * fields + (y % fields),
    };
    const taps = tapsAround(y, each, coarse);
    return [taps, isHalved ? tapsAround(chromaAt(y), each, coarse) : taps];
  });
  return [down, up];
}

/**
 * For blur.cl: four weights for each pair of pixels within reach. They are those of the pixel in the
 * same place in its pair, of the odd one for an even one, of the even for an odd, and of chroma.
 */
export function columnTable(sigma: number, grid: Grid): { entries: Float32Array; pairs: number } {
  const pairs = Math.ceil(Math.floor(REACH * sigma) / 2);
  const around = (reach: number, step: number): number[] =>
    normalised(
      Array.from({ length: 2 * reach + 1 }, (_, n) => (n - reach) * step),
      sigma,
    );
  const [luma, chroma] = [around(2 * pairs, 1), isFull(grid) ? [] : around(pairs, 2)];
  const entries = new Float32Array(4 * (2 * pairs + 1));
  for (let n = 0; n <= 2 * pairs; n++)
    entries.set([luma[2 * n]!, luma[2 * n + 1] ?? 0, luma[2 * n - 1] ?? 0, chroma[n] ?? 0], 4 * n);
  return { entries, pairs };
}
