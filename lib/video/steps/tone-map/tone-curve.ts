// BT.2390's curve, as a gain on light.
import { fitPolynomial } from '../../colour/polynomial';
import { fromPq, PQ_NITS, toPq, WHITE_NITS } from '../../colour/pq';

export const PEAKS = { low: WHITE_NITS, high: PQ_NITS, isInteger: false };
export const USUAL_PEAK = 1000;

/** As in tone-map.cl. */
const COEFFICIENTS = 10;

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
    fitPolynomial((x) => spline(2 ** (middle + reach * x)), -1, 1, COEFFICIENTS),
    4,
  );
  return curve;
}
