/**
 * The polynomial of `count` coefficients, highest power first, that meets a function at Chebyshev's
 * extrema from `low` to `high`. It is near the best fit, and exact at both ends.
 */
export function fitPolynomial(
  valueAt: (x: number) => number,
  low: number,
  high: number,
  count: number,
): number[] {
  const nodes = Array.from(
    { length: count },
    (_, n) => low + (high - low) * Math.sin((Math.PI / 2) * (n / (count - 1))) ** 2,
  );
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
