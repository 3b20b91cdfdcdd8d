// The ITU and IEC formulas as printed, in float64. Light is in cd/m2.

const SDR_WHITE = 203;

const perChannel = (curve) => (rgb) => rgb.map(curve);

const power = (gamma) => ({
  toLight: perChannel((v) => SDR_WHITE * v ** gamma),
  toSignal: perChannel((l) => (l / SDR_WHITE) ** (1 / gamma)),
});

const srgb = {
  toLight: perChannel((v) => SDR_WHITE * (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)),
  toSignal: perChannel((nits) => {
    const l = nits / SDR_WHITE;
    return l <= 0.0031308 ? 12.92 * l : 1.055 * l ** (1 / 2.4) - 0.055;
  }),
};

const [m1, m2, c1, c2, c3] = [0.1593017578125, 78.84375, 0.8359375, 18.8515625, 18.6875];
const pq = {
  toLight: perChannel((v) => {
    const root = v ** (1 / m2);
    return 10000 * (Math.max(root - c1, 0) / (c2 - c3 * root)) ** (1 / m1);
  }),
  toSignal: perChannel((l) => {
    const root = (l / 10000) ** m1;
    return ((c1 + c2 * root) / (1 + c3 * root)) ** m2;
  }),
};

const a = 0.17883277;
const b = 1 - 4 * a;
const c = 0.5 - a * Math.log(4 * a);
const luminance = ([red, green, blue]) => 0.2627 * red + 0.678 * green + 0.0593 * blue;
const hlg = {
  toLight(signal) {
    const scene = signal.map((v) => (v <= 0.5 ? v ** 2 / 3 : (Math.exp((v - c) / a) + b) / 12));
    return scene.map((e) => 1000 * luminance(scene) ** (1.2 - 1) * e);
  },
  toSignal(light) {
    const y = luminance(light) / 1000;
    const scene = light.map((l) => (y === 0 ? 0 : (y ** ((1 - 1.2) / 1.2) * l) / 1000));
    return scene.map((e) => (e <= 1 / 12 ? Math.sqrt(3 * e) : a * Math.log(12 * e - b) + c));
  },
};

const TRANSFERS = {
  bt709: power(2.4),
  gamma22: power(2.2),
  gamma28: power(2.8),
  linear: power(1),
  'iec61966-2-1': srgb,
  smpte2084: pq,
  'arib-std-b67': hlg,
};

const PRIMARIES = {
  bt470bg: { x: [0.64, 0.29, 0.15], y: [0.33, 0.6, 0.06] },
  smpte170m: { x: [0.63, 0.31, 0.155], y: [0.34, 0.595, 0.07] },
  bt709: { x: [0.64, 0.3, 0.15], y: [0.33, 0.6, 0.06] },
  bt2020: { x: [0.708, 0.17, 0.131], y: [0.292, 0.797, 0.046] },
  smpte432: { x: [0.68, 0.265, 0.15], y: [0.32, 0.69, 0.06] },
};

const BT601 = { kr: 0.299, kb: 0.114 };
const MATRICES = {
  bt470bg: BT601,
  smpte170m: BT601,
  bt709: { kr: 0.2126, kb: 0.0722 },
  bt2020nc: { kr: 0.2627, kb: 0.0593 },
};

const tags = (primaries, transfer, matrix) => ({ primaries, transfer, matrix });

const PRESETS = {
  bt601: tags('bt470bg', 'bt709', 'bt470bg'),
  'bt601-525': tags('smpte170m', 'bt709', 'smpte170m'),
  bt709: tags('bt709', 'bt709', 'bt709'),
  srgb: tags('bt709', 'iec61966-2-1', 'bt709'),
  bt2020: tags('bt2020', 'bt709', 'bt2020nc'),
  'bt2100-pq': tags('bt2020', 'smpte2084', 'bt2020nc'),
  'bt2100-hlg': tags('bt2020', 'arib-std-b67', 'bt2020nc'),
};

const tagsOf = (colour) => PRESETS[colour] ?? colour;

const determinant = ([p, q, r]) =>
  p.reduce((sum, v, i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    return sum + v * (q[j] * r[k] - q[k] * r[j]);
  }, 0);

/** How much of each of three vectors adds up to `target`, by Cramer's rule. */
const solve = (vectors, target) =>
  vectors.map((_, i) => determinant(vectors.with(i, target)) / determinant(vectors));

/** The XYZ of a colour's full red, green and blue, which add up to D65. */
function primariesOf(name) {
  const { x, y } = PRIMARIES[name];
  const directions = x.map((_, i) => [x[i], y[i], 1 - x[i] - y[i]]);
  const amounts = solve(directions, [0.3127 / 0.329, 1, 0.3583 / 0.329]);
  return directions.map((direction, i) => direction.map((v) => v * amounts[i]));
}

/** A function from linear RGB in one set of primaries to the same light in another. */
function gamutChange(from, to) {
  if (from === to) return (rgb) => rgb;
  const [red, green, blue] = primariesOf(from).map((xyz) => solve(primariesOf(to), xyz));
  return (rgb) => rgb.map((_, i) => red[i] * rgb[0] + green[i] * rgb[1] + blue[i] * rgb[2]);
}

const luminanceIn = (primaries, rgb) =>
  primariesOf(primaries).reduce((sum, [, y], c) => sum + y * rgb[c], 0);

function rgbToYCbCr(matrix, [red, green, blue]) {
  const { kr, kb } = MATRICES[matrix];
  const y = kr * red + (1 - kr - kb) * green + kb * blue;
  return [y, (blue - y) / (2 * (1 - kb)), (red - y) / (2 * (1 - kr))];
}

function yCbCrToRgb(matrix, [y, cb, cr]) {
  const { kr, kb } = MATRICES[matrix];
  const red = y + 2 * (1 - kr) * cr;
  const blue = y + 2 * (1 - kb) * cb;
  return [red, (y - kr * red - kb * blue) / (1 - kr - kb), blue];
}

/** The EETF of BT.2390 from a display of `peak` to one of SDR white, both with a black of zero. */
function bt2390(light, peak) {
  const [value, top, target] = pq.toSignal([light, peak, SDR_WHITE]);
  const [e, most] = [Math.min(value / top, 1), target / top];
  const knee = 1.5 * most - 0.5;
  if (e <= knee) return Math.min(light, peak);
  const t = (e - knee) / (1 - knee);
  const spline =
    (2 * t ** 3 - 3 * t ** 2 + 1) * knee +
    (t ** 3 - 2 * t ** 2 + t) * (1 - knee) +
    (-2 * t ** 3 + 3 * t ** 2) * most;
  return pq.toLight([spline * top])[0];
}

module.exports = {
  MATRICES,
  SDR_WHITE,
  TRANSFERS,
  bt2390,
  gamutChange,
  luminanceIn,
  rgbToYCbCr,
  tagsOf,
  yCbCrToRgb,
};
