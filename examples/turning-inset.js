// node examples/turning-inset.js main.mov inset.mov out.mov
// A picture in picture that turns: for each pixel, a shade works out where in the other clip to look.
const { clContext } = require('nodencl');
const { createClip, openClip, source } = require('nodencl/video');

const turn = `
  Pixel turn(Pixel p, Picture input, Picture inset, float time, float turnsASecond = 0.25) {
    float angle = 2 * M_PI * turnsASecond * time;
    float2 to = (float2)(p.x, p.y) - (float2)(0.75 * input.width, 0.5 * input.height);
    float2 turned = cos(angle) * to + sin(angle) * (float2)(to.y, -to.x);
    float2 middle = (float2)(inset.width - 1, inset.height - 1) / 2;
    float2 inside = clamp(middle + 1 - fabs(turned), 0, 1); // an edge one pixel wide
    if (inside.x * inside.y > 0) {
      Pixel seen = sampleAt(inset, middle.x + turned.x, middle.y + turned.y);
      p.rgb = mix(p.rgb, seen.rgb, inside.x * inside.y);
    }
    return p;
  }`;

async function main(mainFile, insetFile, outputFile) {
  const [clip, inset] = [await openClip(mainFile), await openClip(insetFile)];
  const target = await createClip(outputFile, { like: clip });

  // sampleAt looks at four pixels, so a picture is best brought to its size first.
  const width = 2 * Math.round(clip.picture.width / 6);
  const height = 2 * Math.round((width * inset.picture.height) / inset.picture.width / 2);
  const small = source('inset', inset.picture).scale({ width, height });

  const context = new clContext({ overlapping: true });
  const effect = await source('clip', clip.picture)
    .shade(turn, { in: 'signal', pictures: { inset: small } })
    .compile(context, target.picture);

  const pipeline = context.createPipeline({
    inputBytes: { clip: clip.frameBytes, inset: inset.frameBytes },
    outputBytes: effect.outputBytes,
    process: ({ inputs, output, time, queue }) => effect.run({ ...inputs, output, time }, queue),
  });
  await pipeline.run({ clip, inset }, target);
  await context.close();
}

main(...process.argv.slice(2));
