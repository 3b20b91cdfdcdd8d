// The part of `nodencl bench` that touches a device. It runs as a process of its own.
import { clContext } from '../../index';
import { source, type Size } from '../../video/index';
import { reply } from '../isolate';
import { medianMs, millisecondsOf } from '../timing';
import { TRIALS, type Trial } from './chains';
import type { ChainFigures, Figures, Transfers } from './figures';
import { drawPattern, Samples, worstError } from './pattern';

const [HD, TINY] = [
  { width: 1920, height: 1080 },
  { width: 48, height: 46 },
];
/** Half a code is rounding. A pixel that is out of place by one is off by a whole code. */
const TOLERANCE = 0.75;
const TRANSFER_BYTES = 2 ** 26;
const TRANSFER_REPEATS = 5;
const TIMED_MS = 500;
/** A simulator takes a microsecond or more for a work-item, and any real device far less. */
const [PROBE_ITEMS, SIMULATED_MS] = [2 ** 15, 20];

async function isSimulator(context: clContext): Promise<boolean> {
  const text = 'kernel void count(global uint* to) { to[get_global_id(0)] = get_global_id(0); }';
  const program = await context.createProgram(text, { globalWorkItems: PROBE_ITEMS });
  using to = await context.createBuffer(4 * PROBE_ITEMS, 'writeonly');
  const run = (): Promise<unknown> => program.run({ to }).then(() => context.waitFinish());
  return (await medianMs(5, run)) > SIMULATED_MS;
}

async function measureTransfers(context: clContext): Promise<Transfers> {
  const bytes = Math.min(TRANSFER_BYTES, context.device.maxMemAllocSize);
  const plain = Buffer.alloc(bytes, 1);
  using first = await context.createBuffer(bytes, 'readwrite');
  using second = await context.createBuffer(bytes, 'readwrite');
  const rate = async (...steps: [() => Promise<unknown>, (() => Promise<unknown>)?]) =>
    (1000 * bytes) / (await medianMs(TRANSFER_REPEATS, ...steps));
  const upload = async (): Promise<void> => {
    await first.hostAccess('writeonly', plain);
    await first.hostAccess('none');
  };
  const copy = (): Promise<void> =>
    context.copyBuffer(first, second).then(() => context.waitFinish());
  const download = (): Promise<number> =>
    second.hostAccess('readonly').then(() => second.copy(plain));
  return {
    uploadBytes: await rate(upload),
    copyBytes: 2 * (await rate(copy)),
    downloadBytes: await rate(download, copy),
  };
}

/** Makes more frames each time, until they take long enough to be timed. */
async function rateOf(make: (frames: number) => Promise<unknown>): Promise<number> {
  for (let frames = 1; ;) {
    const ms = await millisecondsOf(() => make(frames));
    if (ms >= TIMED_MS) return (1000 * frames) / ms;
    frames = Math.ceil(frames * Math.min((1.3 * TIMED_MS) / ms, 10));
  }
}

async function measureChain(
  context: clContext,
  trial: Trial,
  size: Size,
  { copyBytes }: Transfers,
): Promise<ChainFigures> {
  const { name, from, colour, ratio, vividness, to } = trial;
  const given = new Samples(from, { width: ratio * size.width, height: ratio * size.height });
  const result = new Samples(to, size);
  drawPattern(given, ratio, vividness);
  using input = await context.createBuffer(given.bytes.length, 'readonly');
  using output = await context.createBuffer(result.bytes.length, 'writeonly');
  await input.hostAccess('writeonly', given.bytes);

  const began = performance.now();
  const chain = trial.steps(source('input', { format: from, colour, ...given.size }), size);
  using effect = await chain.compile(context, { format: to });
  await effect.run({ input, output });
  await output.hostAccess('readonly');
  const buildSeconds = (performance.now() - began) / 1000;
  output.copy(result.bytes);
  const error = worstError(result, vividness, trial.reference);
  const checked = { name, worstError: error, buildSeconds };
  if (!(error <= TOLERANCE))
    return { ...checked, problem: `a code is ${error.toFixed(1)} from the reference` };

  const frames = await rateOf(async (count) => {
    await Promise.all(Array.from({ length: count }, () => effect.run({ input, output })));
    await context.waitFinish();
  });
  const pipeline = context.createPipeline({
    inputBytes: input.length,
    outputBytes: output.length,
    process: (step) => effect.run({ input: step.input, output: step.output }, step.queue),
  });
  let isSame = true;
  const streamedFrames = await rateOf(async (count) => {
    let left = count;
    for await (const frame of pipeline.frames(Array<Buffer>(count).fill(given.bytes)))
      if (--left === 0) isSame &&= frame.equals(result.bytes);
  });
  if (!isSame) return { ...checked, problem: 'a frame from the pipeline differs from the first' };
  const shareOfCopy = (frames * (input.length + output.length)) / copyBytes;
  return { ...checked, frames, streamedFrames, shareOfCopy };
}

async function main([platformIndex, deviceIndex, seconds]: number[]): Promise<Figures> {
  await using context = new clContext({ platformIndex, deviceIndex, overlapping: true });
  const size = (await isSimulator(context)) ? TINY : HD;
  const figures: Figures = { size, transfers: await measureTransfers(context), chains: [] };
  let longest = 0;
  for (const trial of TRIALS) {
    // What has been found outlasts a crash in the next chain.
    await new Promise((sent) => process.send?.({ value: figures }, sent));
    const began = process.uptime();
    // The chains grow dearer, and one that is cut off would look like a hang.
    if (began + 2 * longest > seconds!) break;
    figures.chains.push(
      await measureChain(context, trial, size, figures.transfers).catch(({ message }: Error) => ({
        name: trial.name,
        problem: message,
      })),
    );
    longest = Math.max(longest, process.uptime() - began);
  }
  return figures;
}

reply(main(process.argv.slice(2).map(Number)));
