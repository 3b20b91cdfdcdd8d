// node examples/film-grain.js in.mov out.mov
// Film grain is a shade that draws a random number for each pixel of each frame.
const { clContext } = require('nodencl');
const { createClip, openClip, source } = require('nodencl/video');

const grain = `
  #include <nodencl/random.h>

  Pixel grain(Pixel p, uint frame, float amount) {
    float4 noise = random_normal((uint4)(p.x, p.y, frame, 0), (uint2)(1, 0));
    float luma = clamp(0.2126f * p.r + 0.7152f * p.g + 0.0722f * p.b, 0.0f, 1.0f);
    float strength = amount * 4 * luma * (1 - luma); // most in the midtones, as on film
    p.r += strength * (noise.w + 0.3f * noise.x);
    p.g += strength * (noise.w + 0.3f * noise.y);
    p.b += strength * (noise.w + 0.3f * noise.z);
    return p;
  }`;

async function main(inputFile, outputFile) {
  const clip = await openClip(inputFile);
  const target = await createClip(outputFile, { like: clip });

  const context = new clContext({ overlapping: true });
  const effect = await source('clip', clip.picture)
    .shade(grain, { in: 'signal' })
    .compile(context, target.picture);

  const pipeline = context.createPipeline({
    inputBytes: clip.frameBytes,
    outputBytes: effect.outputBytes,
    process: ({ input, output, index, queue }) =>
      effect.run({ clip: input, output, frame: index, amount: 0.03 }, queue),
  });
  await pipeline.run(clip, target);
  await context.close();
}

main(...process.argv.slice(2));
