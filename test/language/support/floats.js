// Shades on pictures of floats, which go in and come out with no conversion.
const { source } = require('nodencl/video');
const { sequence } = require('../../support');

/** `at(x, y)` gives a pixel's four channels. */
function floatPicture(name, width, height, at) {
  const pixels = sequence(width * height, (n) => at(n % width, Math.floor(n / width)));
  const chain = source(name, { format: 'rgbaf32', width, height, colour: 'bt709' });
  return { chain, width, height, at, frames: { [name]: Float32Array.from(pixels.flat()) } };
}

/** The pixels that a chain makes, each as four numbers, and its effect. */
async function pixelsOf(context, chain, values, output = {}) {
  const effect = await chain.compile(context, { format: 'rgbaf32', ...output });
  const made = new Float32Array(effect.outputBytes / 4).fill(-77);
  await effect.run({ ...values, output: made });
  effect.dispose();
  const pixels = sequence(made.length / 4, (n) => [...made.subarray(4 * n, 4 * n + 4)]);
  return { pixels, effect };
}

const isByPixel = (passes) => passes.flat().some((words) => words.includes('a pixel at a time'));

module.exports = { floatPicture, isByPixel, pixelsOf };
