// The processor time that a decoder's planes cost beyond the kernel.
// The ways take turns in one process, and each one's median round counts.
const { clContext } = require('nodencl');
const { frameLayout, source } = require('nodencl/video');
const { quantile } = require('../statistics');
const { atMost, table, three } = require('./tables');

const PICTURE = { format: 'yuv420p10le', width: 3840, height: 2160, colour: 'bt709' };
const [ROUNDS, FRAMES, POOLED] = [7, 24, 4];
/** FFmpeg's decoders pad their rows. */
const PADDING = 128;
/** They should cost nothing, and rounds differ by about this much. */
const NOISE = 1.1;

async function decodedFrame(allocate) {
  const { planes } = frameLayout(PICTURE.format, PICTURE.width, PICTURE.height);
  const strides = planes.map(({ stride }) => stride + PADDING);
  const views = await Promise.all(planes.map(({ rows }, at) => allocate(rows * strides[at])));
  return { planes: views.map((view) => view.fill(1)), strides };
}

async function measure() {
  const context = new clContext({ overlapping: true }, { warn() {} });
  const effect = await source('input', PICTURE).compile(context, { format: 'v210' });
  const create = (size) => context.createBuffer(size, 'readwrite');
  const poolOf = (allocate) =>
    Promise.all(Array.from({ length: POOLED }, () => decodedFrame(allocate)));
  const [plain, inBuffers] = [await poolOf(Buffer.alloc), await poolOf(create)];
  const [output, plainOutput] = [
    await create(effect.outputBytes),
    Buffer.alloc(effect.outputBytes),
  ];
  const framesOf = (pool, extra) =>
    Array.from({ length: FRAMES }, (_, index) => ({ ...pool[index % POOLED], ...extra }));

  async function runAll(pool, target) {
    for (const input of framesOf(pool)) await effect.run({ input, output: target });
    await context.waitFinish();
  }
  const pipeline = context.createPipeline({
    inputBytes: 1,
    outputBytes: effect.outputBytes,
    process: ({ input, output: target, queue }) => effect.run({ input, output: target }, queue),
  });
  const nowhere = { write: async () => {}, close: async () => {}, abort: async () => {} };
  const ways = Object.entries({
    'in buffers, so this is the kernel alone': () => runAll(inBuffers, output),
    'plain memory, given to `run`': () => runAll(plain, output),
    'the same, and so is the output': () => runAll(plain, plainOutput),
    '[lent](pipelines.md#decoded-frames) to a pipeline': () =>
      pipeline.run(framesOf(plain, { giveBack() {} }), nowhere),
    'given to a pipeline, which copies them': () => pipeline.run(framesOf(plain), nowhere),
  }).map(([title, work]) => ({ title, work, times: [] }));

  for (let round = 0; round < ROUNDS; round++) {
    for (const { work, times } of ways) {
      const before = process.cpuUsage();
      await work();
      const { user, system } = process.cpuUsage(before);
      times.push((user + system) / 1000 / FRAMES);
    }
  }
  await context.close();
  const data = ways.map(({ title, times }) => ({ work: title, ms: quantile(times, 0.5) }));
  const rows = data.map(({ work, ms }) => [work, three(ms)]);
  const [kernel, ...inPlace] = data.slice(0, -1);
  const dearest = Math.max(...inPlace.map(({ ms }) => ms));
  return {
    data,
    tables: { planes: table(['The planes are', 'ms a frame'], rows) },
    targets: [atMost("plain planes: time over the kernel's", dearest / kernel.ms, NOISE)],
  };
}

module.exports = { measure };
