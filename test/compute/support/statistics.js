const meanOf = (values, term) =>
  values.reduce((sum, value, at) => sum + term(value, at), 0) / values.length;

function moments(values) {
  const mean = meanOf(values, (value) => value);
  return { mean, variance: meanOf(values, (value) => (value - mean) ** 2) };
}

function correlation(first, second) {
  const [a, b] = [moments(first), moments(second)];
  const covariance = meanOf(first, (value, at) => (value - a.mean) * (second[at] - b.mean));
  return covariance / Math.sqrt(a.variance * b.variance);
}

module.exports = { correlation, moments };
