// Makes the files that the video benchmarks read.
const fs = require('node:fs');
const { join } = require('node:path');
const { outputArguments, rawVideo } = require('../../test/video/support/ffmpeg');
const { cubeText } = require('../../test/video/support/recipes');
const { look } = require('../../test/video/support/shades');
const { INPUTS } = require('./video-jobs');

const DISTINCT_FRAMES = 4;

/** Moving shapes over gradients, with grain. Noise alone would scatter look-ups as no picture does. */
const scene = (size, rate, seed) =>
  `testsrc2=s=${size}:r=${rate},hue=h=${70 * seed}:s=0.4[shapes];mandelbrot=s=480x270:r=${rate},scale=${size},hue=s=0.4[ground];` +
  `[shapes][ground]blend=all_mode=average,lutyuv=y=val*0.75+8,noise=c0s=4:c0f=t:all_seed=${seed}`;

function draw(name) {
  const { format, width, height, isStill } = INPUTS[name];
  const [size, seed] = [`${width}x${height}`, Object.keys(INPUTS).indexOf(name)];
  const graph = isStill
    ? `testsrc2=s=${size}:alpha=160,format=rgba,gblur=sigma=2`
    : scene(size, 50, seed);
  return rawVideo([
    '-filter_complex',
    graph,
    '-frames:v',
    `${isStill ? 1 : DISTINCT_FRAMES}`,
    ...outputArguments(format),
  ]);
}

/** Writes an input as `file`, with at least `frames` frames. */
function writeInput(name, file, frames = INPUTS[name].frames ?? 1) {
  const drawn = draw(name);
  const descriptor = fs.openSync(file, 'w');
  for (let count = 0; count < frames; count += DISTINCT_FRAMES) fs.writeFileSync(descriptor, drawn);
  // Or the system would write it out in the middle of a measurement.
  fs.fsyncSync(descriptor);
  fs.closeSync(descriptor);
}

function prepareInputs(folder, names) {
  fs.writeFileSync(join(folder, 'look.cube'), cubeText({ cube: { size: 33, at: look } }));
  for (const name of names) {
    if (!fs.existsSync(join(folder, name))) writeInput(name, join(folder, name));
  }
}

module.exports = { draw, prepareInputs, scene, writeInput };
