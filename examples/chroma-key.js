// node examples/chroma-key.js green-screen.mov background.mov out.mov
// A chroma key is a shade that sets alpha.
const { clContext } = require('nodencl');
const { createClip, openClip, source } = require('nodencl/video');

const key = `
  Pixel key(Pixel p, float low, float high) {
    float others = max(p.r, p.b);
    p.a *= 1 - smoothstep(low, high, p.g - others);
    if (p.g > others) p.g = others; // takes green spill off what is left
    return p;
  }`;

async function main(frontFile, backFile, outputFile) {
  const [front, back] = [await openClip(frontFile), await openClip(backFile)];
  const target = await createClip(outputFile, { like: back });

  const context = new clContext({ overlapping: true });
  const effect = await source('back', back.picture)
    .overlay(source('front', front.picture).shade(key, { in: 'signal' }))
    .compile(context, target.picture);

  const pipeline = context.createPipeline({
    inputBytes: { front: front.frameBytes, back: back.frameBytes },
    outputBytes: effect.outputBytes,
    process: ({ inputs, output, queue }) =>
      effect.run({ ...inputs, output, low: 0.08, high: 0.25 }, queue),
  });
  await pipeline.run({ front, back }, target);
  await context.close();
}

main(...process.argv.slice(2));
