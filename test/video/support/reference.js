// What docs/video.md promises, a whole plane at a time, in float64, with no rounding at the end.
//
// A picture here is its description with `planes` of signal (of light, if it is `linear`).

const colorimetry = require('./colorimetry');
const { FORMATS, makePlane } = require('./pictures');
const { resample } = require('./resampling');

const { MATRICES, SDR_WHITE, TRANSFERS, gamutChange, rgbToYCbCr, tagsOf, yCbCrToRgb } = colorimetry;

const FULL_SAMPLING = { pixelsAChroma: 1, rowsAChroma: 1 };

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const mapPlane = (plane, change) => ({ ...plane, values: plane.values.map(change) });

function describeSide({ format, colour, range, chromaLocation, alpha, ...others }) {
  const { isRgb, depth, hasAlpha, pixelsAChroma, rowsAChroma } = FORMATS[format];
  const tags = tagsOf(colour);
  return {
    ...others,
    ...{ format, isRgb, depth, hasAlpha, pixelsAChroma, rowsAChroma },
    ...tags,
    full: range ? range === 'full' : isRgb,
    linear: depth === 32,
    chromaLocation: chromaLocation ?? (tags.primaries === 'bt2020' ? 'topleft' : 'left'),
    premultiplied: alpha === 'premultiplied',
  };
}

/** BT.2100 table 9, before rounding. */
function toCode({ depth, isRgb, full, linear }, channel, signal) {
  const chroma = !isRgb && (channel === 1 || channel === 2);
  if (linear) return signal;
  if (full || channel === 3) return (2 ** depth - 1) * signal + (chroma ? 2 ** (depth - 1) : 0);
  return (chroma ? 224 * signal + 128 : 219 * signal + 16) * 2 ** (depth - 8);
}

function toSignal(side, channel, code) {
  const zero = toCode(side, channel, 0);
  return (code - zero) / (toCode(side, channel, 1) - zero);
}

/** Where a channel's samples lie, across and down, in pixels from the picture's corner. */
function gridsOf({ width, height, pixelsAChroma, rowsAChroma, chromaLocation }, channel) {
  const grid = (size, step, isMidway) => ({
    first: isMidway ? step / 2 : 0.5,
    step,
    count: Math.ceil(size / step),
  });
  const isChroma = channel === 1 || channel === 2;
  return [
    grid(width, isChroma ? pixelsAChroma : 1, chromaLocation === 'center'),
    grid(height, isChroma ? rowsAChroma : 1, chromaLocation !== 'topleft'),
  ];
}

function withSampling(picture, { pixelsAChroma, rowsAChroma, chromaLocation }) {
  const result = { ...picture, pixelsAChroma, rowsAChroma };
  result.chromaLocation = chromaLocation ?? picture.chromaLocation;
  result.planes = picture.planes.map((plane, c) =>
    resample(plane, gridsOf(picture, c), gridsOf(result, c), { interlaced: picture.interlaced }),
  );
  return result;
}

/** Goes to 4:4:4, and calls `change(channels, x, y)` for each pixel. `facts` describe the result. */
function changePixels(picture, change, facts) {
  const full = withSampling(picture, FULL_SAMPLING);
  const { width, height } = full;
  const pixels = Array.from({ length: width * height }, (_, n) =>
    change(
      full.planes.map(({ values }) => values[n]),
      n % width,
      Math.floor(n / width),
    ),
  );
  const planes = pixels[0].map((_, c) =>
    makePlane(width, height, (x, y) => pixels[y * width + x][c]),
  );
  return { ...full, ...facts, planes };
}

/** The same for the three colours alone. */
const changeColours = (picture, change, facts) =>
  changePixels(picture, (pixel) => [...change(pixel.slice(0, 3)), ...pixel.slice(3)], facts);

function withPremultiplied(picture, premultiplied) {
  if (!picture.planes[3] || picture.premultiplied === premultiplied) return picture;
  const apply = (value, a) => (premultiplied ? value * a : a > 0 ? value / a : 0);
  const change = (pixel) => pixel.map((value, c) => (c < 3 ? apply(value, pixel[3]) : value));
  return changePixels(picture, change, { premultiplied });
}

const asRgb = (picture) =>
  changeColours(picture, (p) => (picture.isRgb ? p : yCbCrToRgb(picture.matrix, p)), {
    isRgb: true,
  });

/** Light in cd/m2 from R'G'B', which gives none below black. */
function lightOf({ linear, transfer }, rgb) {
  if (linear) return rgb.map((v) => v * SDR_WHITE);
  const top = transfer === 'smpte2084' ? 1 : Infinity;
  return TRANSFERS[transfer].toLight(rgb.map((v) => clamp(v, 0, top)));
}

function throughLight(from, to) {
  const changeGamut = gamutChange(from.primaries, to.primaries);
  const ceiling = to.full || to.transfer === 'smpte2084' ? 1 : toSignal({ depth: 10 }, 0, 1019);
  return (rgb) => {
    const light = changeGamut(lightOf(from, rgb));
    if (to.linear) return light.map((l) => l / SDR_WHITE);
    const signal = TRANSFERS[to.transfer].toSignal(light.map((l) => clamp(l, 0, 10000)));
    return signal.map((v) => Math.min(v, ceiling));
  };
}

const sameLight = (a, b) =>
  a.primaries === b.primaries && a.linear === b.linear && (a.linear || a.transfer === b.transfer);

const sameComponents = (a, b) =>
  sameLight(a, b) && a.isRgb === b.isRgb && (a.isRgb || MATRICES[a.matrix] === MATRICES[b.matrix]);

/** The picture in another's colour and components. Any change leaves it in 4:4:4. */
function withColour(picture, to) {
  if (sameComponents(picture, to)) return picture;
  const { primaries, transfer, matrix, linear, isRgb } = to;
  const isSame = sameLight(picture, to);
  const change = isSame ? (rgb) => rgb : throughLight(picture, to);
  return changeColours(
    asRgb(isSame ? picture : withPremultiplied(picture, false)),
    (rgb) => (isRgb ? change(rgb) : rgbToYCbCr(matrix, change(rgb))),
    { primaries, transfer, matrix, linear, isRgb },
  );
}

function fromCodes(codes, description) {
  const side = describeSide({ ...description, width: codes[0].width, height: codes[0].height });
  return { ...side, planes: codes.map((plane, c) => mapPlane(plane, (v) => toSignal(side, c, v))) };
}

function toCodes(picture, to) {
  const { planes } = withSampling(withPremultiplied(withColour(picture, to), to.premultiplied), to);
  const alpha = to.hasAlpha ? [planes[3] ?? mapPlane(planes[0], () => 1)] : [];
  const integers = to.format === 'v210' ? [4, 1019] : [0, 2 ** to.depth - 1];
  const limits = to.linear ? [-Infinity, Infinity] : integers;
  return [...planes.slice(0, 3), ...alpha].map((plane, c) =>
    mapPlane(plane, (v) => clamp(toCode(to, c, v), ...limits)),
  );
}

/** Converts planes of codes as `createConverter(context, options)` should. */
const convertExactly = (codes, { from, to, interlaced }) =>
  toCodes(fromCodes(codes, { interlaced, ...from }), describeSide({ alpha: from.alpha, ...to }));

module.exports = {
  FULL_SAMPLING,
  asRgb,
  changeColours,
  changePixels,
  clamp,
  convertExactly,
  describeSide,
  fromCodes,
  gridsOf,
  lightOf,
  mapPlane,
  sameComponents,
  sameLight,
  toCodes,
  withColour,
  withPremultiplied,
  withSampling,
};
