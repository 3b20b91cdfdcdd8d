// node examples/lower-third.js first.mov second.mov out.mov
// Dissolves from one clip to another, while a lower third slides in over both.
const { clContext } = require('nodencl');
const { createClip, openClip, source } = require('nodencl/video');

/** A blue strap that fades out to the right. Any RGBA pixels would do, as from a canvas. */
function drawStrap(width, height) {
  const pixels = Buffer.alloc(4 * width * height);
  for (let n = 0; n < width * height; n++) {
    pixels.set([20, 60, 160, 255 * Math.min(4 * (1 - (n % width) / width), 1)], 4 * n);
  }
  return pixels;
}

const ease = (t) => (t < 1 ? t * t * (3 - 2 * t) : 1);

async function main(firstFile, secondFile, outputFile) {
  const [first, second] = [await openClip(firstFile), await openClip(secondFile)];
  const { width, height } = first.picture;
  const size = { width: width >> 1, height: height >> 3 };
  const target = await createClip(outputFile, { like: first });

  const context = new clContext({ overlapping: true });
  const effect = await source('first', first.picture)
    .mix(source('second', second.picture).scale({ width, height }), { amount: 'amount' })
    .overlay(source('strap', { format: 'rgba', colour: 'srgb', ...size }), {
      x: 'x',
      y: 6 * size.height,
    })
    .compile(context, target.picture);

  const strap = drawStrap(size.width, size.height);
  const pipeline = context.createPipeline({
    inputBytes: { first: first.frameBytes, second: second.frameBytes },
    outputBytes: effect.outputBytes,
    process({ inputs, output, index, queue }) {
      const x = Math.round((ease(index / 12) - 1) * size.width);
      return effect.run({ ...inputs, strap, output, x, amount: ease(index / 24) }, queue);
    },
  });
  await pipeline.run({ first, second }, target);
  await context.close();
}

main(...process.argv.slice(2));
