// Whole streams: the command between two pipes, and a pipeline over the test driver's timed devices.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { clContext, createPipeline } = require('nodencl');
const { createConverter } = require('nodencl/video');
const { ROOT } = require('../../scripts/files');
const { buildTestDriver, onlyDrivers } = require('../../scripts/test-builds');
const { quantile } = require('../statistics');
const { atLeast, atMost, picked, table, three } = require('./tables');

const ROUNDS = 3;
const FILE_FRAMES = 50;
/** The file goes through the pipes this many times. */
const REPEATS = 12;
const SHARED_FRAMES = 200;
const SHARED_FRAME_BYTES = 1 << 16;
/** Milliseconds a kernel. Each pair is held against its devices' rates when each works alone. */
const PAIRS = [
  { work: 'two equal devices, over one', kernelMs: [10, 10], alone: [0], target: 1.8 },
  { work: 'devices at 1:3, over their sum', kernelMs: [10, 30], alone: [0, 1], target: 0.9 },
];

const median = (values) => quantile(values, 0.5);

async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs the conversion's kernel alone, frame after frame, on one frame in memory. */
async function kernelRunner(context, frame) {
  const converter = await createConverter(context, {
    width: 1920,
    height: 1080,
    from: { format: 'v210', colour: 'bt709' },
    to: { format: 'v210', colour: 'bt2100-pq' },
  });
  const input = await context.createBuffer(frame, 'readonly');
  const output = await context.createBuffer(converter.outputBytes, 'writeonly');
  return async (count) => {
    for (let index = 0; index < count; index++) await converter.run({ input, output });
    await context.waitFinish();
  };
}

async function measurePipes() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'nodencl-bench-'));
  const context = new clContext({ overlapping: true }, { warn() {} });
  try {
    const file = join(folder, 'clip.v210');
    const making = `-v error -f lavfi -i testsrc2=s=1920x1080 -frames:v ${FILE_FRAMES} -c:v v210 -f rawvideo`;
    execFileSync('ffmpeg', [...making.split(' '), file]);
    const clip = fs.readFileSync(file);
    const kernel = await kernelRunner(context, clip.subarray(0, clip.length / FILE_FRAMES));
    const command =
      `"${process.execPath}" "${join(ROOT, 'dist', 'cli', 'main.js')}" video - - --input-format v210 ` +
      '--input-size 1920x1080 --input-colour bt709 --colour bt2100-pq';
    const through = (middle, repeats) => () => {
      const script = `set -o pipefail; cat ${'"$0" '.repeat(repeats)} | ${middle} | cat >/dev/null`;
      execFileSync('bash', ['-c', script, file], { stdio: 'pipe' });
    };
    const frames = FILE_FRAMES * REPEATS;
    through(command, 1)();
    await kernel(FILE_FRAMES);
    const rounds = [];
    while (rounds.length < ROUNDS) {
      const jobs = [through(command, REPEATS), through('cat', REPEATS), () => kernel(frames)];
      const times = [];
      for (const job of jobs) times.push((await millisecondsOf(job)) / frames);
      rounds.push(times);
    }
    const [oursMs, catMs, kernelMs] = [0, 1, 2].map((at) =>
      median(rounds.map((round) => round[at])),
    );
    const ratio = median(rounds.map(([ours, cat, alone]) => ours / (cat + alone)));
    const work = 'time between two pipes, over cat plus the kernel';
    return [{ work, oursMs, otherMs: catMs + kernelMs, catMs, ratio, most: 1.3 }];
  } finally {
    await context.close();
    fs.rmSync(folder, { recursive: true });
  }
}

/** Milliseconds a frame, from the first read to the last frame. */
async function timeDevices(deviceIndices, frames) {
  const contexts = deviceIndices.map(
    (deviceIndex) => new clContext({ platformIndex: 0, deviceIndex, overlapping: true }),
  );
  const source =
    'kernel void tag(global const uint* input, global uint* output) { *output = *input; }';
  const pipeline = await createPipeline(contexts, {
    inputBytes: SHARED_FRAME_BYTES,
    outputBytes: SHARED_FRAME_BYTES,
    async setup(context) {
      const program = await context.createProgram(source, { globalWorkItems: 1 });
      return ({ input, output, queue }) => program.run({ input, output }, queue);
    },
  });
  async function stream(count) {
    const clip = Buffer.alloc(count * SHARED_FRAME_BYTES);
    for (let index = 0; index < count; index++)
      clip.writeUInt32LE(index, index * SHARED_FRAME_BYTES);
    let expected = 0;
    for await (const frame of pipeline.frames(clip))
      if (frame.readUInt32LE() !== expected++) throw new Error('A frame is out of order');
    if (expected !== count) throw new Error('Frames were lost');
  }
  await stream(4);
  const milliseconds = await millisecondsOf(() => stream(frames));
  await Promise.all(contexts.map((context) => context.close()));
  return milliseconds / frames;
}

/** In a process whose driver has the pair's devices. */
async function measurePair({ work, alone, target }) {
  let rate = 0;
  for (const device of alone) rate += 1 / (await timeDevices([device], SHARED_FRAMES / 4));
  const oursMs = await timeDevices([0, 1], SHARED_FRAMES);
  const ratio = 1 / oursMs / rate;
  return {
    work: `rate of ${work}`,
    oursMs,
    otherMs: 1 / rate,
    ratio,
    least: target,
  };
}

async function measureDevices() {
  const driver = { NODENCL_LIBRARY: await buildTestDriver(), TEST_DRIVER_STRICT: '1' };
  return PAIRS.map(({ kernelMs }, at) => {
    const env = {
      ...process.env,
      ...onlyDrivers('pocl'),
      ...driver,
      TEST_DRIVER_DEVICES: `${kernelMs}`,
    };
    return JSON.parse(execFileSync(process.execPath, [__filename, at], { env }));
  });
}

const streamsTable = (rows) =>
  table(
    ['Work', 'ms a frame', 'The other, ms a frame', 'Ratio'],
    rows.map(({ work, oursMs, otherMs, ratio }) => [
      work,
      three(oursMs),
      three(otherMs),
      ratio.toFixed(2),
    ]),
  );

async function measure(names) {
  const kinds = { pipes: measurePipes, devices: measureDevices };
  const data = [];
  for (const name of picked(names, Object.keys(kinds))) data.push(...(await kinds[name]()));
  const targets = data.map(({ work, ratio, least, most }) =>
    most ? atMost(work, ratio, most) : atLeast(work, ratio, least),
  );
  return { data, tables: { streams: streamsTable(data) }, targets };
}

module.exports = { measure };

if (require.main === module)
  measurePair(PAIRS[process.argv[2]]).then((row) => console.log(JSON.stringify(row)));
