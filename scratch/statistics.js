/** The value that `fraction` of the samples do not exceed. */
function quantile(samples, fraction) {
  const sorted = Float64Array.from(samples).sort();
  return sorted[Math.max(Math.ceil(fraction * sorted.length) - 1, 0)];
}

/** The sides take turns, and each one's quickest result counts, since all noise adds to a time. */
async function bestOf(rounds, sides, timeOf = (result) => result) {
  const best = [];
  for (let round = 0; round < rounds; round++) {
    for (const [at, side] of sides.entries()) {
      const result = await side();
      if (round === 0 || timeOf(result) < timeOf(best[at])) best[at] = result;
    }
  }
  return best;
}

const rounded = (value) => Number(value.toPrecision(4));

const summarise = (samples) => ({
  median: rounded(quantile(samples, 0.5)),
  p99: rounded(quantile(samples, 0.99)),
});

module.exports = { bestOf, quantile, rounded, summarise };
