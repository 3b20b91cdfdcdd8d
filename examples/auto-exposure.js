// node examples/auto-exposure.js in.mov out.mov
// Measures each frame's light, and eases a gain towards the one that brings its mean to mid grey.
const { clContext } = require('nodencl');
const { createClip, openClip, source } = require('nodencl/video');

const GREY = 0.18 * 203; // in cd/m2
const MOST_STOPS = 3;
const SECONDS_TO_ADAPT = 0.5;

const expose = `
  Pixel expose(Pixel p, float stops) {
    float gain = exp2(stops);
    p.r *= gain; p.g *= gain; p.b *= gain;
    return p;
  }`;

async function main(inputFile, outputFile) {
  const clip = await openClip(inputFile);
  const target = await createClip(outputFile, { like: clip });

  const context = new clContext();
  const camera = source('frame', clip.picture);
  const meter = await camera.measure(context, { light: true });
  const effect = await camera.shade(expose).compile(context, target.picture);

  const [frame, output] = [Buffer.alloc(clip.frameBytes), Buffer.alloc(effect.outputBytes)];
  let stops;
  while (await clip.readInto(frame)) {
    const { light } = await meter.run({ frame });
    const wanted = Math.min(Math.max(Math.log2(GREY / light.mean), -MOST_STOPS), MOST_STOPS);
    stops ??= wanted;
    stops += (wanted - stops) * (1 - Math.exp(-(clip.duration ?? 1 / 25) / SECONDS_TO_ADAPT));
    await effect.run({ frame, stops, output });
    await target.write(output, clip.time === undefined ? undefined : clip);
  }
  await Promise.all([target.close(), clip.close(), context.close()]);
}

main(...process.argv.slice(2));
