// BT.2390's curve, as a gain on light.

const WHITE_NITS = 203;
const [M1, M2, C1, C2, C3] = [2610 / 16384, 2523 / 32, 3424 / 4096, 2413 / 128, 2392 / 128];
const PQ_NITS = 10000;

export const PEAKS = { low: WHITE_NITS, high: PQ_NITS, isInteger: false };

/** As in tone-map.cl. */
const COEFFICIENTS = 10;

function toPq(light: number): number {
  const power = ((light * WHITE_NITS) / PQ_NITS) ** M1;
  return ((C1 + C2 * power) / (1 + C3 * power)) ** M2;
}

function fromPq(signal: number): number {
  const root = signal ** (1 / M2);
  return ((Math.max(root - C1, 0) / (C2 - C3 * root)) ** (1 / M1) * PQ_NITS) / WHITE_NITS;
}

/** The polynomial through a function's values at Chebyshev's nodes from -1 to 1, highest power first. */
function interpolating(valueAt: (x: number) => number, count: number): number[] {
  const nodes = Array.from({ length: count }, (_, n) => Math.cos((Math.PI * (n + 0.5)) / count));
  const differences = nodes.map(valueAt);
  for (let order = 1; order < count; order++) {
    for (let n = count - 1; n >= order; n--) {
      differences[n] = (differences[n]! - differences[n - 1]!) / (nodes[n]! - nodes[n - order]!);
    }
  }
  return differences.reduceRight<number[]>(
    (sum, difference, n) =>
      [...sum, difference].map((term, k) => term - nodes[n]! * (sum[k - 1] ?? 0)),
    [],
  );
}

/**
 * For a source that peaks at so many cd/m2: the light at the knee and at the peak, a scale and an
 * offset that take their logarithms to -1 and 1, and the output's light as a polynomial of that.
 */
export function toneCurve(peakNits: number): Float32Array {
  const peak = peakNits / WHITE_NITS;
  const top = toPq(peak);
  const target = toPq(1) / top;
  // With no room to spare there is no spline, and the knee stays just clear of the peak.
  const start = Math.min(1.5 * target - 0.5, 1 - 1e-5);
  const spline = (light: number): number => {
    const t = (toPq(light) / top - start) / (1 - start);
    const rise = t * (1 - t) ** 2 * (1 - start) + t * t * (3 - 2 * t) * (target - start);
    return fromPq((start + rise) * top);
  };
  const knee = fromPq(start * top);
  const [middle, reach] = [Math.log2(peak * knee) / 2, Math.log2(peak / knee) / 2];
  const curve = new Float32Array(16);
  curve.set([knee, peak, 1 / reach, -middle / reach]);
  curve.set(
    interpolating((x) => spline(2 ** (middle + reach * x)), COEFFICIENTS),
    4,
  );
  return curve;
}
