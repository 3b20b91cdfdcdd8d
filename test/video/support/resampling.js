// Moving a plane from one grid of samples to another, in float64.

const { makePlane } = require('./pictures');

const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** Each weight is a function of the distance, up to the radius. */
const FILTERS = {
  bilinear: { radius: 1, weight: (d) => 1 - d },
  bicubic: {
    radius: 2,
    weight: (d) =>
      d < 1 ? 1.5 * d ** 3 - 2.5 * d ** 2 + 1 : -0.5 * d ** 3 + 2.5 * d ** 2 - 4 * d + 2,
  },
  lanczos: { radius: 3, weight: (d) => sinc(d) * sinc(d / 3) },
};

const repeatEdge = (n, count) => Math.min(Math.max(n, 0), count - 1);

function mirrorEdge(n, count) {
  const folded = ((n % (2 * count)) + 2 * count) % (2 * count);
  return folded < count ? folded : 2 * count - 1 - folded;
}

/**
 * The samples that each new one takes in, with their weights. A grid is `{ first, step, count }`,
 * in any unit that the two share. With two fields, a sample takes only from its own.
 */
function tapsFor(from, to, { radius, weight }, edge, fields) {
  const stretch = Math.max(1, to.step / from.step);
  return Array.from({ length: to.count }, (_, index) => {
    const field = index % fields;
    const count = Math.ceil((from.count - field) / fields);
    const centre = ((to.first + index * to.step - from.first) / from.step - field) / fields;
    const taps = [];
    for (let n = Math.ceil(centre - radius * stretch); n < centre + radius * stretch; n++) {
      taps.push([edge(n, count) * fields + field, weight(Math.abs(n - centre) / stretch)]);
    }
    const total = taps.reduce((sum, [, share]) => sum + share, 0);
    return taps.map(([n, share]) => [n, share / total]);
  });
}

const weigh = (taps, valueOf) => taps.reduce((sum, [n, weight]) => sum + weight * valueOf(n), 0);

/** `from` and `to` are `[across, down]`. With no `filter`, it is a triangle whose edges repeat. */
function resample({ width, height, values }, from, to, { filter, interlaced }) {
  const settings = filter ? [FILTERS[filter], mirrorEdge] : [FILTERS.bilinear, repeatEdge];
  const across = tapsFor(from[0], to[0], ...settings, 1);
  const down = tapsFor(from[1], to[1], ...settings, interlaced ? 2 : 1);
  const rows = makePlane(across.length, height, (x, y) =>
    weigh(across[x], (n) => values[y * width + n]),
  );
  return makePlane(across.length, down.length, (x, y) =>
    weigh(down[y], (n) => rows.values[n * across.length + x]),
  );
}

module.exports = { resample };
