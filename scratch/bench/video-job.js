// `node video-job.js NAME FRAMES OUTPUT`, in the folder of the input files: one job, as a user's
// program would run it.
const { readFileSync } = require('node:fs');
const { open } = require('node:fs/promises');
const { clContext } = require('nodencl');
const { frameLayout } = require('nodencl/video');
const { INPUTS, JOBS } = require('./video-jobs');

const bytesOf = ({ format, width, height }) => frameLayout(format, width, height).bytes;

/** Reads `count` frames of a file, going round as FFmpeg's -stream_loop does. */
async function looping(name, count) {
  const file = await open(name);
  let index = 0;
  return {
    async readInto(target) {
      if (index === count) return 0;
      const position = (index++ % INPUTS[name].frames) * target.length;
      return (await file.read(target, 0, target.length, position)).bytesRead;
    },
    close: () => file.close(),
  };
}

async function main(name, frames, target) {
  const { inputs, chain, values, fields = 1 } = JOBS[name];
  const context = new clContext({ overlapping: true }, { warn() {} });
  const compiling = chain(() => readFileSync('look.cube')).compile(context);
  const [inputBytes, clips, stills] = [{}, {}, {}];
  for (const file of inputs) {
    const bytes = bytesOf(INPUTS[file]);
    if (INPUTS[file].isStill)
      stills[file] = (await context.createBuffer(bytes, 'readonly')).fill(readFileSync(file));
    else [inputBytes[file], clips[file]] = [bytes, await looping(file, Math.ceil(frames / fields))];
  }
  const effect = await compiling;
  const pipeline = context.createPipeline({
    inputBytes,
    outputBytes: effect.outputBytes,
    ...(fields > 1 && { neighbours: true, outputsPerInput: fields }),
    process({ inputs: pictures, previous, next, part, output, queue }) {
      const neighbours = previous && { previous, next, field: part };
      return effect.run({ ...pictures, ...stills, ...neighbours, ...values, output }, queue);
    },
  });
  await pipeline.run(clips, target);
  await context.close();
}

main(process.argv[2], Number(process.argv[3]), process.argv[4]);
