// The weights with which one row or column of samples is resampled.

/** How `scale` resamples. */
export type ScaleFilter = 'bilinear' | 'bicubic' | 'lanczos';

interface Filter {
  readonly radius: number;
  /** For a distance from 0 up to the radius. */
  weight(distance: number): number;
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

export const FILTERS: Readonly<Record<ScaleFilter, Filter>> = {
  bilinear: { radius: 1, weight: (d) => 1 - d },
  // Catmull and Rom's cubic: b = 0, c = 0.5.
  bicubic: {
    radius: 2,
    weight: (d) => (d < 1 ? (1.5 * d - 2.5) * d * d + 1 : -0.5 * (d - 1) * (d - 2) ** 2),
  },
  lanczos: { radius: 3, weight: (d) => sinc(d) * sinc(d / 3) },
};

/** The weights of a run of neighbouring samples. */
export interface Taps {
  readonly first: number;
  readonly weights: readonly number[];
}

/** What float64 leaves of a weight that should be zero. */
const NEGLIGIBLE = 1e-9;

function mirrored(index: number, count: number): number {
  const folded = index < 0 ? -1 - index : index >= count ? 2 * count - 1 - index : index;
  return Math.min(Math.max(folded, 0), count - 1);
}

/**
 * For a point at `position` among `count` samples, whose edges are mirrored. `spacing` is the
 * distance between such points, by which the filter widens when it is above 1.
 */
export function tapsAt(name: ScaleFilter, position: number, spacing: number, count: number): Taps {
  const filter = FILTERS[name];
  const stretch = Math.max(spacing, 1);
  const reach = filter.radius * stretch;
  const found: [index: number, weight: number][] = [];
  let [first, last, sum] = [count, 0, 0];
  for (let n = Math.ceil(position - reach); n < position + reach; n++) {
    const weight = filter.weight(Math.abs(n - position) / stretch);
    if (Math.abs(weight) < NEGLIGIBLE) continue;
    const index = mirrored(n, count);
    found.push([index, weight]);
    first = Math.min(first, index);
    last = Math.max(last, index);
    sum += weight;
  }
  const weights = new Array<number>(last - first + 1).fill(0);
  for (const [index, weight] of found) weights[index - first]! += weight / sum;
  return { first, weights };
}
