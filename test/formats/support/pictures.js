// RGBA pictures for the formats' tests, and how to run a shade on them and compare the result.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { source } = require('nodencl/video');

/** Neither is a multiple of a vector's lanes, and both are even, so no centre lies on a diagonal. */
const SIZE = { width: 74, height: 42 };

function pictureOf({ width, height }, colourAt) {
  const pixels = Buffer.alloc(4 * width * height);
  for (let at = 0; at < width * height; at++)
    pixels.set(colourAt(at % width, Math.floor(at / width)), 4 * at);
  return { width, height, pixels };
}

/** Waves and a hard edge, with no symmetry, so that a flip or a slip of half a pixel shows. */
function scene(seed, { zoom = 1, ...size } = SIZE) {
  return pictureOf(size, (x, y) => {
    const wave = (c) =>
      Math.sin(((0.21 + 0.07 * c) * x + (0.33 - 0.13 * seed - 0.05 * c) * y) / zoom + seed + c);
    const isInBox = x > size.width / (3 + seed) && y < size.height / 3;
    return [...[0, 1, 2].map((c) => Math.round(100 + 90 * wave(c) + 60 * isInBox)), 255];
  });
}

const chainOf = (name, { width, height }) =>
  source(name, { format: 'rgba', width, height, colour: 'bt709' });

/** `run(values)` gives its pixels. The first of `pictures` is the chain. */
async function compileShade(context, text, pictures, { vectorWidth, ...options } = {}) {
  const [[, own], ...others] = Object.entries(pictures);
  const chains = others.map(([name, picture]) => [name, chainOf(name, picture)]);
  const effect = await chainOf('chain', own)
    .shade(text, { ...options, pictures: Object.fromEntries(chains) })
    .compile(context, { vectorWidth });
  const frames = [['chain', own], ...others].map(([name, { pixels }]) => [name, pixels]);
  async function run({ output = Buffer.alloc(effect.outputBytes), ...values } = {}) {
    await effect.run({ ...Object.fromEntries(frames), ...values, output });
    return output;
  }
  return { effect, run };
}

/** The share of samples that are within so many codes. */
function shareWithin(made, expected, codes) {
  expect(made).to.have.length(expected.length);
  return made.filter((code, at) => Math.abs(code - expected[at]) <= codes).length / made.length;
}

/** Every sample. A GL's filter has 8 bits, which leaves it up to 2 codes out. */
function expectAlike(made, expected, codes = 2) {
  expect(made).to.have.length(expected.length);
  const at = made.findIndex((code, n) => Math.abs(code - expected[n]) > codes);
  expect(at, `sample ${at} is ${made[at]}, and not ${expected[at]}`).to.equal(-1);
}

const effectPath = (name) => join(__dirname, '..', 'effects', name);
const effectText = (name) => fs.readFileSync(effectPath(name), 'utf8');

module.exports = {
  SIZE,
  chainOf,
  compileShade,
  effectPath,
  effectText,
  expectAlike,
  pictureOf,
  scene,
  shareWithin,
};
