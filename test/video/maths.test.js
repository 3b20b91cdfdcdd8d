// The accuracy that docs/effects.md gives for the functions that a shade calls.
const { expect } = require('chai');
const { suiteContext } = require('./support/context');
const { makePicture, randomNumbers } = require('./support/pictures');
const { given } = require('./support/recipes');

const relative = (bound) => (exact) => bound * Math.abs(exact);
const absolute = (bound) => () => bound;
/** Absolute up to 1, and relative beyond. */
const mixed = (bound) => (exact) => bound * Math.max(Math.abs(exact), 1);

const clamp = (x) => Math.min(Math.max(x, 0), 1);

const between = (low, high) => (u) => low + (high - low) * u;
const stops = (count) => (u) => 2 ** (count * (2 * u - 1));

/** The call, its value, the error allowed, and where x and y lie. */
const FUNCTIONS = [
  ['pow(x, y)', Math.pow, relative(1e-5), stops(16), between(-3, 3)],
  ['powr(x, y)', Math.pow, relative(1e-5), stops(16), between(-3, 3)],
  ['pown(x, 3)', (x) => x ** 3, relative(1e-5), between(-9, 9)],
  ['cbrt(x)', Math.cbrt, relative(1e-5), between(-99, 99)],
  ['exp(x)', Math.exp, relative(1e-5), between(-80, 80)],
  ['exp2(x)', (x) => 2 ** x, relative(1e-5), between(-120, 120)],
  ['exp10(x)', (x) => 10 ** x, relative(1e-5), between(-30, 30)],
  ['expm1(x)', Math.expm1, relative(1e-5), between(-1, 1)],
  ['log(x)', Math.log, mixed(1e-6), stops(100)],
  ['log2(x)', Math.log2, mixed(1e-6), stops(3)],
  ['log10(x)', Math.log10, mixed(1e-6), stops(100)],
  ['log1p(x)', Math.log1p, mixed(1e-6), stops(20)],
  ['sqrt(x)', Math.sqrt, relative(1e-6), stops(100)],
  ['rsqrt(x)', (x) => x ** -0.5, relative(1e-6), stops(100)],
  ['hypot(x, y)', Math.hypot, relative(1e-6), stops(30), stops(30)],
  ['sin(x)', Math.sin, absolute(1e-6), between(-1e4, 1e4)],
  ['cos(x)', Math.cos, absolute(1e-6), between(-1e4, 1e4)],
  ['native_sin(x)', Math.sin, absolute(1e-6), between(-7, 7)],
  ['sinpi(x)', (x) => Math.sin(Math.PI * x), absolute(1e-6), between(-99, 99)],
  ['cospi(x)', (x) => Math.cos(Math.PI * x), absolute(1e-6), between(-99, 99)],
  ['tan(x)', Math.tan, mixed(1e-5), between(-1.5, 1.5)],
  ['asin(x)', Math.asin, absolute(1e-6), between(-1, 1)],
  ['acos(x)', Math.acos, absolute(1e-6), between(-1, 1)],
  ['atan(x)', Math.atan, absolute(1e-6), between(-9, 9)],
  ['atan2(x, y)', Math.atan2, absolute(1e-6), between(-9, 9), between(-9, 9)],
  ['sinh(x)', Math.sinh, mixed(1e-5), between(-20, 20)],
  ['cosh(x)', Math.cosh, mixed(1e-5), between(-20, 20)],
  ['tanh(x)', Math.tanh, mixed(1e-5), between(-9, 9)],
  ['fabs(x)', Math.abs, absolute(0), between(-9, 9)],
  ['floor(x)', Math.floor, absolute(0), between(-9, 9)],
  ['ceil(x)', Math.ceil, absolute(0), between(-9, 9)],
  ['trunc(x)', Math.trunc, absolute(0), between(-9, 9)],
  ['rint(x)', Math.round, absolute(0), between(-9, 9)],
  ['round(x)', Math.round, absolute(0), between(-9, 9)],
  ['sign(x)', Math.sign, absolute(0), between(-9, 9)],
  [
    'copysign(x, y)',
    (x, y) => Math.abs(x) * Math.sign(y),
    absolute(0),
    between(-9, 9),
    between(-9, 9),
  ],
  ['fmod(x, y)', (x, y) => x % y, absolute(1e-6), between(-9, 9), between(1, 3)],
  [
    'min(x, 1) + fmax(x, y)',
    (x, y) => Math.min(x, 1) + Math.max(x, y),
    mixed(1e-6),
    between(-3, 3),
    between(-3, 3),
  ],
  [
    'max(0, x) + fmin(x, y)',
    (x, y) => Math.max(0, x) + Math.min(x, y),
    mixed(1e-6),
    between(-3, 3),
    between(-3, 3),
  ],
  ['clamp(x, 0, 1)', clamp, absolute(0), between(-1, 2)],
  ['mix(2, x, y)', (x, y) => 2 + (x - 2) * y, absolute(1e-6), between(-3, 3), between(0, 1)],
  ['mad(x, y, 1)', (x, y) => x * y + 1, absolute(1e-6), between(-3, 3), between(0, 1)],
  ['step(x, y)', (x, y) => Number(y >= x), absolute(0), between(0, 1), between(0, 1)],
  [
    'smoothstep(0, 1, x)',
    (x) => 3 * clamp(x) ** 2 - 2 * clamp(x) ** 3,
    absolute(1e-6),
    between(-1, 2),
  ],
  ['length((float2)(x, y))', Math.hypot, relative(1e-6), between(-9, 9), between(-9, 9)],
];

/** Arguments at the edges, and what C gives for them. A shade's NaN comes out as 0. */
const EDGES = [
  ['pow(x, y)', 0, 2.4, 0],
  ['pow(x, y)', 0, 0, 1],
  ['pow(x, y)', 1, 77, 1],
  ['pow(x, y)', -2, 3, -8],
  ['pow(x, y)', -2, 2, 4],
  ['pow(x, y)', -2, 0.5, 0],
  ['pow(x, y)', 0, -1, Infinity],
  ['exp(x)', 0, 0, 1],
  ['exp(x)', -1000, 0, 0],
  ['exp(x)', 1000, 0, Infinity],
  ['log(x)', 1, 0, 0],
  ['log(x)', 0, 0, -Infinity],
  ['cbrt(x)', 0, 0, 0],
  ['atan2(x, y)', 0, 0, 0],
  ['tanh(x)', 1000, 0, 1],
  ['round(x)', -2.5, 0, -3],
  ['rint(x)', 2.5, 0, 2],
];

describe('video: the maths in a shade', function () {
  const context = suiteContext();
  const cases = FUNCTIONS.map(([call], n) => `if (which == ${n}) p.b = ${call};`).join('\n');
  const text = `Pixel maths(Pixel p, int which) { float x = p.r, y = p.g;\n${cases}\nreturn p; }`;

  async function evaluate(call, xs, ys) {
    const codes = makePicture('rgbaf32', xs.length, 1, (c, n) => [xs[n], ys[n], 0, 1][c]);
    const which = FUNCTIONS.findIndex(([each]) => each === call);
    const recipe = given('numbers', 'rgbaf32', xs.length, 1, { codes }).shade({ text });
    return (await recipe.render(context, {}, { which }))[2].values;
  }

  for (const [call, exactly, allowed, ...domains] of FUNCTIONS) {
    it(call, async function () {
      const random = randomNumbers();
      const [xs, ys = xs] = domains.map((domain) =>
        Float32Array.from({ length: 8000 }, () => domain(random())),
      );
      const results = await evaluate(call, xs, ys);
      const exact = (n) => exactly(xs[n], ys[n]);
      const n = results.findIndex(
        (result, at) => !(Math.abs(result - exact(at)) <= allowed(exact(at))),
      );
      expect(n, `at ${xs[n]}, ${ys[n]}: ${results[n]}, not ${exact(n)}`).to.equal(-1);
    });
  }

  it('gives what C does at the edges', async function () {
    for (const [call, x, y, expected] of EDGES) {
      const [result] = await evaluate(call, [x], [y]);
      expect(result + 0, `${call} at ${x}, ${y}`).to.equal(expected);
    }
  });
});
