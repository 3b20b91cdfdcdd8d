// `npm start`: streams a clip through a grade, which is one small function in linear light.
const fs = require('node:fs');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const { source } = require('nodencl/video');
const { parseArguments } = require('./arguments');
const { openInput, openOutput } = require('./clips');
const { writeComparison } = require('./picture');
const { witness } = require('./witness');

const LOOK = { balance: [1, 0.75, 0.45, 1], vignette: 0.9 };

async function createGrader(context, clip, graded) {
  const { width, height } = clip.picture;
  const effect = await source('input', clip.picture)
    .shade(fs.readFileSync(join(__dirname, 'grade.cl')))
    .compile(context, graded.picture);
  return context.createPipeline({
    inputBytes: clip.frameBytes,
    outputBytes: graded.frameBytes,
    process: ({ input, output, queue }) =>
      effect.run({ input, output, ...LOOK, width, height }, queue),
  });
}

function showProgress(done, total) {
  const line = total >= done ? `Frame ${done} of ${total}` : `Frame ${done}`;
  if (process.stderr.isTTY) process.stderr.write(done === total ? `\r${line}\n` : `\r${line}`);
  else if (done === total || done % Math.ceil(total / 5) === 0) console.error(line);
}

/** The device's mean time for a frame on each queue, from the context's trace. */
function stageTimings(context) {
  const spans = context.trace().traceEvents.filter(({ ph }) => ph === 'X');
  const kernels = spans.filter(({ tid }) => tid === context.queue.process);
  // What comes before the second frame's kernel is set-up and compiling.
  const steady = kernels.length > 1 ? kernels.slice(1) : kernels;
  return Object.entries(context.queue).map(([stage, queue]) => {
    const own = spans.filter(({ tid, ts }) => tid === queue && ts >= steady[0].ts);
    const total = own.reduce((sum, { dur }) => sum + dur, 0);
    return `${stage} ${(total / steady.length / 1000).toFixed(2)} ms`;
  });
}

async function stream(context, { input, output, picture, size }, signal) {
  const clip = await openInput(context, input, size);
  const graded = await openOutput(output, clip);
  const grader = await createGrader(context, clip, graded);
  const watched = witness(clip, graded, LOOK);

  // The clock starts after the first frame, for which the driver finishes compiling.
  let [first, last] = [0, 0];
  function onFrame(count) {
    last = performance.now();
    first ||= last;
    showProgress(count, clip.frameCount);
  }
  const count = await grader.run(watched.source, watched.target, { signal, onFrame });
  if (count === 0) throw new Error(`Invalid input: expected frames, but ${input} has none`);
  const stages = stageTimings(context);
  await writeComparison(context, picture, watched.firstFrames);

  const { width, height } = clip.picture;
  const speed =
    count > 1 ? ` at ${((1000 * (count - 1)) / (last - first)).toFixed(1)} frames a second` : '';
  console.log(`Device   ${context.device.name}`);
  console.log(`Speed    ${count} frames of ${width}x${height}${speed}`);
  console.log(`Stages   ${stages.join(', ')} a frame`);
  console.log(`Picture  ${picture}`);
  if (output) console.log(`Output   ${output}`);
  if (watched.canCheck)
    console.log(
      'Checked  within 1 code of plain JavaScript: all of the first frame, a row of each other',
    );
}

async function main() {
  const context = new clContext({ overlapping: true, profiling: true });
  const interruption = new AbortController();
  process.once('SIGINT', () => interruption.abort(new Error('Interrupted')));
  try {
    await stream(context, parseArguments(process.argv.slice(2)), interruption.signal);
    await context.close();
  } catch (error) {
    console.error(error.message);
    // Exiting ends any FFmpeg, and removes an output that is not whole.
    process.exit(1);
  }
}

main();
