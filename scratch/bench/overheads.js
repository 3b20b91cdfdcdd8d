// The targets that have no peer: the pool, the event loop and start-up.
const { execFileSync } = require('node:child_process');
const { availableParallelism } = require('node:os');
const { runTool } = require('../../scripts/test-builds');
const { clContext } = require('nodencl');
const { createConverter } = require('nodencl/video');
const { ROOT } = require('../../scripts/files');
const { summarise } = require('../statistics');
const { atMost, table, three } = require('./tables');

const QUIET = { warn() {} };

async function poolOf(count) {
  const context = new clContext(QUIET);
  const take = () => context.createBuffer(4096, 'readwrite', undefined, undefined, 'owner');
  for (const buffer of await Promise.all(Array.from({ length: count }, take))) buffer.release();
  return { context, take, times: [] };
}

async function measurePool() {
  const BATCH = 1000;
  const pools = [await poolOf(10), await poolOf(10_000)];
  for (let round = -20; round < 200; round++) {
    for (const { take, times } of pools) {
      const began = performance.now();
      for (let count = 0; count < BATCH; count++) (await take()).release();
      if (round >= 0) times.push(((performance.now() - began) * 1000) / BATCH);
    }
  }
  const rows = pools.map(({ context, times }) => ({
    work: `createBuffer and release, ${context.buffers.length.toLocaleString('en')} pooled`,
    unit: 'us',
    ...summarise(times),
    most: { median: 2 },
  }));
  await Promise.all(pools.map(({ context }) => context.close()));
  return rows;
}

/** How late a timer of 1 ms fires while `work` goes on, in milliseconds. */
async function loopDelayDuring(work) {
  const delays = [];
  let last = performance.now();
  const timer = setInterval(() => {
    delays.push(Math.max(performance.now() - last - 1, 0));
    last = performance.now();
  }, 1);
  await work();
  clearInterval(timer);
  return summarise(delays);
}

/** What the machine does to a timer under a load that has nothing to do with nodencl. */
function occupyEveryCore() {
  const spin = () => runTool(process.execPath, ['-e', 'while (performance.now() < 5000);']);
  return Promise.all(Array.from({ length: availableParallelism() }, spin));
}

async function measureLoopDelay() {
  const context = new clContext({ overlapping: true }, QUIET);
  const v210 = (colour) => ({ format: 'v210', colour });
  const converter = await createConverter(context, {
    width: 3840,
    height: 2160,
    from: v210('bt709'),
    to: v210('bt2020'),
  });
  const { inputBytes, outputBytes } = converter;
  const process = ({ input, output, queue }) => converter.run({ input, output }, queue);
  const pipeline = context.createPipeline({ inputBytes, outputBytes, process });
  // Every code is 512, a grey that the conversion leaves alone.
  const grey = Buffer.alloc(inputBytes, Buffer.from('00020820', 'hex'));
  const streamFrames = async (count) => {
    for await (const frame of pipeline.frames(Array(count).fill(grey))) {
      if (frame.readUInt32LE(outputBytes - 4) !== grey.readUInt32LE())
        throw new Error('A frame is wrong');
    }
  };
  await streamFrames(10);
  const delay = await loopDelayDuring(() => streamFrames(300));
  const beside = await loopDelayDuring(occupyEveryCore);
  await context.close();
  const control = { work: 'the same timer beside a busy loop on each core', unit: 'ms', ...beside };
  const streaming = {
    work: 'event-loop delay while streaming UHD v210',
    unit: 'ms',
    ...delay,
    most: { p99: 2 },
  };
  return [streaming, control];
}

function measureRequire() {
  const script = `const began = performance.now(); require('nodencl'); const time = performance.now() - began;
    const loaded = process.report.getReport().sharedObjects.filter((path) => /OpenCL|nodencl\\.node/.test(path));
    console.log(loaded.length > 0 ? NaN : time);`;
  const times = Array.from({ length: 30 }, () =>
    Number(execFileSync(process.execPath, ['-e', script], { cwd: ROOT })),
  );
  if (times.some(Number.isNaN)) throw new Error("require('nodencl') has loaded a driver");
  const time = summarise(times);
  return {
    work: "require('nodencl'), which loads no driver",
    unit: 'ms',
    ...time,
    most: { median: 20 },
  };
}

const overheadsTable = (overheads) =>
  table(
    ['Work', 'Median', 'p99'],
    overheads.map(({ work, unit, median, p99 }) => [
      work,
      `${three(median)} ${unit}`,
      `${three(p99)} ${unit}`,
    ]),
  );

async function measure() {
  const data = [...(await measurePool()), ...(await measureLoopDelay()), measureRequire()];
  const targets = data.flatMap((row) =>
    Object.entries(row.most ?? {}).map(([figure, most]) =>
      atMost(`${row.work}: ${figure}, ${row.unit}`, row[figure], most),
    ),
  );
  return { data, tables: { overheads: overheadsTable(data) }, targets };
}

module.exports = { measure };
