// Random programs against the driver's own build of the same text, a pixel at a time.
// SHADE_SEED and SHADE_RUNS vary them.
const { expect } = require('chai');
const { suiteContext } = require('../video/support/context');
const { floatPicture, isByPixel, pixelsOf } = require('./support/floats');
const { randomProgram } = require('./support/random-program');

const FIRST_SEED = Number(process.env.SHADE_SEED ?? 1);
const RUNS = Number(process.env.SHADE_RUNS ?? 8);
const [WIDTH, ROWS] = [101, 2];
const VECTOR_WIDTHS = [8, 1, 16, 4];

const asKernel = (text) => `
  typedef struct { float r, g, b, a; int x, y; } Pixel;
  ${text}
  kernel void each(global float4* pixels, int shift) {
    const int n = get_global_id(0);
    Pixel p = { pixels[n].x, pixels[n].y, pixels[n].z, pixels[n].w, n % ${WIDTH}, n / ${WIDTH} };
    p = random(p, shift);
    pixels[n] = (float4)(p.r, p.g, p.b, p.a);
  }`;

describe('the language: random programs', function () {
  const context = suiteContext();
  const { chain, frames } = floatPicture('in', WIDTH, ROWS, (x) => [
    ((x * 37) % 97) / 8 - 6,
    0,
    0,
    1,
  ]);

  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
    const vectorWidth = VECTOR_WIDTHS[seed % VECTOR_WIDTHS.length];
    it(`gives what the driver does for seed ${seed}, in vectors of ${vectorWidth}`, async function () {
      const [text, shift] = [randomProgram(seed, ROWS), seed % 23];
      const program = await context.createProgram(asKernel(text), { buildOptions: '-w' });
      const expected = frames.in.slice();
      await program.run({ pixels: expected, shift }, { globalWorkItems: WIDTH * ROWS });

      const values = { ...frames, shift };
      const { pixels, effect } = await pixelsOf(context, chain.shade(text), values, {
        vectorWidth,
      });
      expect(isByPixel(effect.passes), String(effect.passes)).to.equal(false);
      const made = pixels.flat();
      const n = made.findIndex((value, at) => value !== expected[at]);
      expect(n, `pixel ${n >> 2} has ${made[n]}, not ${expected[n]}, of\n${text}`).to.equal(-1);
    });
  }
});
