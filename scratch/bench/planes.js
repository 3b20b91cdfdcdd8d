// The processor time that a decoder's planes cost beyond the kernel.
// The ways take turns in one process, and each one's median round counts.
const { clContext } = require('nodencl');
const { frameLayout, source } = require('nodencl/video');
const { quantile } = require('../statistics');
const { table, three } = require('./tables');

const PICTURE = { format: 'yuv420p10le', width: 3840, height: 2160, colour: 'bt709' };
const [ROUNDS, FRAMES, POOLED] = [7, 24, 4];
/** FFmpeg's decoders pad their rows. */
const PADDING = 128;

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
    'the kernel: planes in buffers': () => runAll(inBuffers, output),
    'run, plain planes': () => runAll(plain, output),
    'run, plain planes and output': () => runAll(plain, plainOutput),
    'pipeline, lent planes': () => pipeline.run(framesOf(plain, { giveBack() {} }), nowhere),
    'pipeline, planes not lent': () => pipeline.run(framesOf(plain), nowhere),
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
  return { data, tables: { planes: table(['Work', 'ms a frame'], rows) } };
}

module.exports = { measure };
