// What docs/effects.md promises of each step, run one by one on whole pictures, in float64.

const { SDR_WHITE, TRANSFERS, bt2390, gamutChange, luminanceIn, tagsOf } = require('./colorimetry');
const { makePlane } = require('./pictures');
const reference = require('./reference');
const { resample } = require('./resampling');

const { FULL_SAMPLING, asRgb, changeColours, changePixels, clamp, gridsOf, mapPlane } = reference;
const { withColour, withPremultiplied, withSampling } = reference;

const mirrored = (curve) => (rgb) => curve(rgb.map(Math.abs)).map((v, c) => (rgb[c] < 0 ? -v : v));
const straightRgb = (picture) => asRgb(withPremultiplied(picture, false));

/** The same picture as light, where 1 is SDR white, or as signal. Nothing clips. */
function withLinear(picture, linear) {
  if (picture.linear === linear) return picture;
  const { toLight, toSignal } = TRANSFERS[picture.transfer];
  const change = linear
    ? (rgb) => mirrored(toLight)(rgb).map((l) => l / SDR_WHITE)
    : (rgb) => mirrored(toSignal)(rgb.map((l) => l * SDR_WHITE));
  return changeColours(straightRgb(picture), change, { linear });
}

/** Runs `work` on the picture as light or as signal, and comes back. */
const within = (linear, picture, work) =>
  withLinear(work(withLinear(picture, linear)), picture.linear);

function shade(picture, { twin, in: domain = 'light' }, { values }) {
  const change = ([r, g, b, a = 1], x, y) => {
    const pixel = { r, g, b, a, x, y };
    const result = { ...pixel, ...twin(pixel, values) };
    const hasAlpha = picture.planes[3] || twin.setsAlpha;
    return [result.r, result.g, result.b, ...(hasAlpha ? [result.a] : [])];
  };
  return within(domain === 'light', straightRgb(picture), (rgb) => changePixels(rgb, change));
}

/** Linear along one axis, and tetrahedral in three: the largest fraction's axis is walked first. */
function lookUp({ size, low = 0, high = 1, at }, axes, rgb) {
  const places = rgb.map((v) => clamp((v - low) / (high - low), 0, 1) * (size - 1));
  const corner = places.map((place) => Math.min(Math.floor(place), size - 2));
  const fractions = places.map((place, c) => place - corner[c]);
  const valueAt = (point) => at(point.map((n) => n / (size - 1)));
  const order = [0, 1, 2].sort((a, b) => fractions[b] - fractions[a]);
  if (axes === 1) {
    const [below, above] = [valueAt(corner), valueAt(corner.map((n) => n + 1))];
    return below.map((v, c) => v + fractions[c] * (above[c] - v));
  }
  return order.reduce((sum, axis) => {
    const before = valueAt(corner);
    corner[axis]++;
    return valueAt(corner).map((v, c) => sum[c] + fractions[axis] * (v - before[c]));
  }, valueAt(corner));
}

function lut(picture, { shaper, cube }) {
  const change = (rgb) => {
    const shaped = shaper ? lookUp(shaper, 1, rgb) : rgb;
    return cube ? lookUp(cube, 3, shaped) : shaped;
  };
  return within(false, straightRgb(picture), (rgb) => changeColours(rgb, change));
}

function toneMap(picture, { to, peak = 1000 }) {
  const tags = tagsOf(to);
  const changeGamut = gamutChange(picture.primaries, tags.primaries);
  const change = (signal) => {
    const light = changeGamut(reference.lightOf(picture, signal));
    const most = Math.max(...light);
    const gain = most > 0 ? bt2390(most, peak) / most / SDR_WHITE : 0;
    const rgb = light.map((l) => l * gain);
    const grey = luminanceIn(tags.primaries, rgb);
    const room = (v) =>
      v < 0 ? grey / (grey - v) : v > 1 && v > grey ? (1 - grey) / (v - grey) : 1;
    const kept = clamp(Math.min(...rgb.map(room)), 0, 1);
    return rgb.map((v) => clamp(grey + kept * (v - grey), 0, 1));
  };
  return withLinear(
    changeColours(straightRgb(picture), change, { ...tags, linear: true }),
    picture.linear,
  );
}

function scale(picture, { width, height, filter = 'bicubic' }, { sampling }) {
  if (width === picture.width && height === picture.height) return picture;
  const before = withPremultiplied(picture, true);
  const after = { ...before, ...sampling, width, height };
  const ratios = [picture.width / width, picture.height / height];
  after.planes = before.planes.map((plane, c) => {
    const grids = gridsOf(after, c).map(({ first, step, count }, axis) => ({
      first: first * ratios[axis],
      step: step * ratios[axis],
      count,
    }));
    const scaled = resample(plane, gridsOf(before, c), grids, {
      filter,
      interlaced: picture.interlaced,
    });
    return c === 3 ? mapPlane(scaled, (a) => clamp(a, 0, 1)) : scaled;
  });
  return after;
}

const isWithin = (x, y, { width, height }) => x >= 0 && x < width && y >= 0 && y < height;

/**
 * The picture with its corner at x, y of a canvas, and `outside[c]` where it does not reach. A
 * chroma sample goes with its first pixel.
 */
function place(given, { width, height, x, y }, sampling, outside) {
  // 4:4:4 is filtered straight to the places of 4:2:2 samples. Other chroma is interpolated there.
  const isDirect = given.pixelsAChroma === 1 && sampling.rowsAChroma === 1;
  const picture = isDirect ? given : withSampling(given, sampling);
  const { pixelsAChroma, rowsAChroma, chromaLocation } = { ...picture, ...sampling };
  const canvas = { ...picture, pixelsAChroma, rowsAChroma, chromaLocation, width, height };
  canvas.planes = picture.planes.map((plane, c) => {
    const grids = gridsOf(canvas, c).map((grid, axis) => ({
      ...grid,
      first: grid.first - [x, y][axis],
    }));
    const moved = resample(plane, gridsOf(picture, c), grids, {});
    return makePlane(moved.width, moved.height, (column, row) => {
      const isInside = isWithin(column * grids[0].step - x, row * grids[1].step - y, picture);
      return isInside ? moved.values[row * moved.width + column] : outside[c];
    });
  });
  return canvas;
}

const BLACK = [0, 0, 0, 1];

const crop = (picture, { x, y, width, height }, { sampling }) =>
  place(picture, { width, height, x: -x, y: -y }, sampling, BLACK);

const pad = (picture, canvas, { sampling }) => place(picture, canvas, sampling, BLACK);

const withAlpha = (picture) =>
  picture.planes[3]
    ? withPremultiplied(picture, true)
    : {
        ...picture,
        premultiplied: true,
        planes: [...picture.planes, mapPlane(picture.planes[0], () => 1)],
      };

function overlay(picture, { other, x, y, opacity = 1 }, { sampling }) {
  const base = withSampling(withPremultiplied(picture, true), sampling);
  const top = withAlpha(withColour(other(base), base));
  const placed = (planes) =>
    place({ ...top, planes }, { ...base, x, y }, base, [0, 0, 0, 0]).planes;
  const colours = placed(top.planes);
  const chromaCover =
    top.planes[1].width === top.width ? top.planes[3] : mapPlane(top.planes[1], () => 1);
  const cover = placed([top.planes[3], chromaCover, chromaCover, top.planes[3]]);
  const planes = base.planes.map((plane, c) =>
    mapPlane(
      plane,
      (v, n) => opacity * colours[c].values[n] + (1 - opacity * cover[c].values[n]) * v,
    ),
  );
  return { ...base, planes };
}

function mix(picture, { other, amount }, { sampling }) {
  let first = withSampling(picture, sampling);
  let second = withColour(other(first), first);
  if (first.planes[3] || second.planes[3])
    [first, second] = [picture, second].map((each) => withAlpha(withSampling(each, FULL_SAMPLING)));
  second = withSampling(second, first);
  const planes = first.planes.map((plane, c) =>
    mapPlane(plane, (v, n) => v + amount * (second.planes[c].values[n] - v)),
  );
  return { ...first, planes };
}

const PIXEL_STEPS = { shade, lut, toneMap };
const STEPS = { ...PIXEL_STEPS, scale, crop, pad, overlay, mix };

const needsPixels = ({ name, options }) =>
  name in PIXEL_STEPS ||
  options.in === 'light' ||
  (name === 'mix' && options.other.codes.length > 3);

/** The picture in the components that a step works in, and its sampling: those needed next. */
function prepare(picture, [step, ...later], target) {
  const next = needsPixels(step)
    ? step
    : later.find((each) => needsPixels(each) || each.name === 'scale');
  const wanted = next ? picture : target;
  const isConvertible =
    picture.pixelsAChroma === 1 ? reference.sameLight : reference.sameComponents;
  const staysSubsampled =
    wanted.pixelsAChroma === 2 && !picture.planes[3] && isConvertible(picture, wanted);
  if (!staysSubsampled || (next && needsPixels(next))) return [picture, FULL_SAMPLING];
  const { pixelsAChroma, rowsAChroma, chromaLocation } = wanted;
  // Chroma is filtered down to 4:2:0 last, unless a scale does it on its way.
  const rows = step.name === 'scale' ? rowsAChroma : Math.min(rowsAChroma, picture.rowsAChroma);
  return [withColour(picture, wanted), { pixelsAChroma, rowsAChroma: rows, chromaLocation }];
}

/** An overlay in light takes only its own rectangle from `inside`, since the trip softens chroma. */
function keepOutside(outside, inside, { x, y }, { width, height }) {
  const { planes } = withSampling(withColour(inside, outside), outside);
  const choose = (plane, c) => {
    const [across, down] = gridsOf(outside, c);
    return makePlane(plane.width, plane.height, (column, row) => {
      const isInside = isWithin(column * across.step - x, row * down.step - y, { width, height });
      return (isInside ? planes[c] : plane).values[row * plane.width + column];
    });
  };
  return { ...outside, planes: outside.planes.map(choose) };
}

/**
 * The picture that a recipe's first `count` steps make on the way to `target`. `values` are those
 * of `run`.
 */
function follow(recipe, target, values, count = recipe.steps.length) {
  if (count === 0) return reference.fromCodes(recipe.codes, recipe.description);
  const index = count - 1;
  const { name, options } = recipe.steps[index];
  const settings = { ...options, other: (base) => follow(options.other, base, values) };
  for (const key of ['x', 'y', 'opacity', 'amount', 'peak']) {
    if (typeof options[key] === 'string') settings[key] = values[options[key]];
  }
  const inputOf = (steps) =>
    prepare(follow({ ...recipe, steps }, target, values, index), steps.slice(index), target);
  const [picture, sampling] = inputOf(recipe.steps);
  const work = (input) => STEPS[name](input, settings, { sampling, values });
  if (name === 'shade' || options.in !== 'light') return work(picture);

  const result = within(true, picture, work);
  if (name !== 'overlay') return result;
  const [under, grid] = inputOf(recipe.steps.with(index, { name, options: {} }));
  if (grid === FULL_SAMPLING) return result;
  return keepOutside(withSampling(under, grid), result, settings, settings.other(under));
}

module.exports = { follow };
