// Live video: UHD frames arrive on a clock, and each is judged by how long after its arrival it is
// ready. `paced:SECONDS` runs it for another time.
const { setTimeout: sleep } = require('node:timers/promises');
const { clContext } = require('nodencl');
const { createConverter } = require('nodencl/video');
const { rounded, summarise } = require('../statistics');
const { atMost, table, three } = require('./tables');

const RATE = 50;
const PERIOD_MS = 1000 / RATE;
const WARM_UP_FRAMES = RATE;

/** A flat grey in v210, which the conversion leaves as it is. */
function greyFrame(bytes, luma) {
  const word = (first, second, third) => first | (second << 10) | (third << 20);
  const words = Uint32Array.of(word(512, luma, 512), word(luma, 512, luma));
  return Buffer.alloc(bytes, Buffer.from(words.buffer));
}

/** `latencies` has the milliseconds from the moment that each frame was due until it could be read. */
async function measurePaced(seconds) {
  const context = new clContext({ overlapping: true }, { warn() {} });
  const converter = await createConverter(context, {
    width: 3840,
    height: 2160,
    from: { format: 'v210', colour: 'bt709' },
    to: { format: 'v210', colour: 'bt2020' },
  });
  const { inputBytes, outputBytes } = converter;
  const pipeline = context.createPipeline({
    inputBytes,
    outputBytes,
    process: ({ input, output, queue }) => converter.run({ input, output }, queue),
  });
  const greys = [200, 350, 500, 650, 800].map((luma) => greyFrame(inputBytes, luma));

  async function stream(count) {
    const began = performance.now() + PERIOD_MS;
    const dueAt = (index) => began + index * PERIOD_MS;
    async function* arrivals() {
      for (let index = 0; index < count; index++) {
        while (performance.now() < dueAt(index)) await sleep(dueAt(index) - performance.now());
        yield greys[index % greys.length];
      }
    }
    const latencies = [];
    for await (const frame of pipeline.frames(arrivals())) {
      const index = latencies.length;
      latencies.push(performance.now() - dueAt(index));
      if (!frame.subarray(-16).equals(greys[index % greys.length].subarray(-16)))
        throw new Error(`Frame ${index} is wrong`);
    }
    return latencies;
  }

  await stream(WARM_UP_FRAMES);
  const latencies = await stream(Math.ceil(seconds * RATE));
  await context.close();
  return {
    work: `UHD v210 BT.709 to BT.2020, at ${RATE} frames a second for ${seconds} s`,
    unit: 'ms',
    frames: latencies.length,
    ...summarise(latencies),
    max: rounded(Math.max(...latencies)),
    deadline: PERIOD_MS,
    late: latencies.filter((latency) => latency > PERIOD_MS).length,
    latencies,
  };
}

/** Each frame's latency, as CSV. */
function pacedCsv({ latencies, deadline }) {
  const row = (latency, frame) => `${frame},${latency.toFixed(2)},${Number(latency > deadline)}\n`;
  return `frame,latency_ms,late\n${latencies.map(row).join('')}`;
}

const pacedTable = ({ work, median, p99, max, late, frames, deadline }) =>
  table(
    ['Work', 'Median', 'p99', 'Slowest', `Frames later than ${deadline} ms`],
    [[work, ...[median, p99, max].map((ms) => `${three(ms)} ms`), `${late} of ${frames}`]],
  );

async function measure([seconds] = ['60']) {
  if (!(Number(seconds) > 0)) throw new Error(`Expected a number of seconds, but got ${seconds}`);
  const { latencies, ...data } = await measurePaced(Number(seconds));
  return {
    data,
    tables: { paced: pacedTable(data) },
    targets: [atMost(`${data.work}: late frames`, data.late, 0)],
    files: { 'paced.csv': pacedCsv({ ...data, latencies }) },
  };
}

module.exports = { measure };
