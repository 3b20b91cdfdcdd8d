// node examples/glow.js in.mov out.mov
// A glow forks a chain: its highlights are blurred, and their light is added to the picture.
const { clContext } = require('nodencl');
const { createClip, openClip, source } = require('nodencl/video');

const highlights = `
  Pixel highlights(Pixel p, float threshold = 0.5) {
    p.rgb = max(p.rgb - threshold, 0);
    return p;
  }`;

const add = `
  Pixel add(Pixel p, Picture glow, float strength = 0.8) {
    p.rgb += strength * pixelAt(glow, p.x, p.y).rgb;
    return p;
  }`;

async function main(inputFile, outputFile) {
  const clip = await openClip(inputFile);
  const target = await createClip(outputFile, { like: clip });

  const picture = source('clip', clip.picture);
  const glow = picture.shade(highlights).blur({ sigma: clip.picture.height / 44, in: 'light' });
  const context = new clContext({ overlapping: true });
  const effect = await picture.shade(add, { pictures: { glow } }).compile(context, target.picture);

  const pipeline = context.createPipeline({
    inputBytes: clip.frameBytes,
    outputBytes: effect.outputBytes,
    process: ({ input, output, queue }) => effect.run({ clip: input, output }, queue),
  });
  await pipeline.run(clip, target);
  await context.close();
}

main(...process.argv.slice(2));
