const { assertPlanesClose } = require('./compare');
const { ffmpegConvert, filtered, zscale } = require('./ffmpeg');
const { unpack } = require('./pictures');

/** A recipe's source, scaled by the library, is within one code of zscale's and near the exact one. */
async function checkScaling(context, recipe, options, output = {}) {
  const { width, height, filter = 'bicubic' } = options;
  const from = recipe.description;
  const job = { ...from, from, to: { ...from, ...output } };
  const shape = filter === 'bicubic' ? ':param_a=0:param_b=0.5' : '';
  const graph = `${zscale(job)}:w=${width}:h=${height}:f=${filter}${shape}`;
  const [frame] = Object.values(recipe.frames);
  const theirs = unpack(job.to.format, ffmpegConvert(frame, job, filtered(graph)), width, height);
  assertPlanesClose(await recipe.scale(options).render(context, output), theirs, 1);
  await recipe.scale(options).check(context, output);
}

module.exports = { checkScaling };
