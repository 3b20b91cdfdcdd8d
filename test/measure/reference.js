// What a meter should find, worked out sample by sample from planes of codes.
const { FORMATS } = require('../video/support/pictures');
const { asRgb, fromCodes, lightOf } = require('../video/support/reference');

function tally(size, values, placeOf) {
  const counts = new Uint32Array(size);
  values.forEach((value, at) => counts[placeOf(value, at)]++);
  return counts;
}

function levelsOf(planes, { format, range }) {
  const { depth, isRgb } = FORMATS[format];
  const isLimited = (range ?? (isRgb ? 'full' : 'limited')) === 'limited';
  return planes.map(({ values }, c) => {
    const [low, high] =
      isLimited && c < 3
        ? [16, c === 0 || isRgb ? 235 : 240].map((code) => code << (depth - 8))
        : [0, Infinity];
    const below = values.filter((code) => code < low).length;
    const above = values.filter((code) => code > high).length;
    return {
      component: (isRgb ? ['R', 'G', 'B', 'A'] : ['Y', 'Cb', 'Cr', 'A'])[c],
      min: values.reduce((a, b) => Math.min(a, b)),
      max: values.reduce((a, b) => Math.max(a, b)),
      mean: values.reduce((a, b) => a + b) / values.length,
      samples: values.length,
      below,
      above,
      outside: (below + above) / values.length,
    };
  });
}

/** The exact counts. An RGB picture's vectorscope takes rounding, and is left out. */
function countsOf(planes, description, { columns, levels, size }) {
  const { depth, isRgb, pixelsAChroma } = FORMATS[description.format];
  const cell = (code, cells) => Math.floor((code * cells) / 2 ** depth);
  const waveform = planes.slice(0, 3).map(({ values, width }, c) =>
    tally(columns * levels, values, (code, at) => {
      const x = (at % width) * (c === 0 ? 1 : pixelsAChroma);
      return cell(code, levels) * columns + Math.floor((x * columns) / planes[0].width);
    }),
  );
  const placeOf = (cb, at) => cell(planes[2].values[at], size) * size + cell(cb, size);
  return {
    levels: levelsOf(planes, description),
    histogram: planes.map(({ values }) => tally(2 ** depth, values, (code) => code)),
    waveform: { columns, levels, counts: waveform },
    ...(!isRgb && { vectorscope: { size, counts: tally(size ** 2, planes[1].values, placeOf) } }),
  };
}

/** Peak and mean, in cd/m2. */
function lightLevelsOf(planes, description) {
  const picture = asRgb(fromCodes(planes, description));
  const most = picture.planes[0].values.map((_, at) => {
    const rgb = [0, 1, 2].map((c) => picture.planes[c].values[at]);
    return Math.max(0, ...lightOf(picture, rgb));
  });
  return {
    peak: most.reduce((a, b) => Math.max(a, b)),
    mean: most.reduce((a, b) => a + b) / most.length,
  };
}

module.exports = { countsOf, lightLevelsOf };
