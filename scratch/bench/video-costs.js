// What one thing costs beside another, in one process, on frames that are already in memory.
const video = require('nodencl/video');
const { conversion } = require('../../test/video/support/converting');
const { ffmpegConvert } = require('../../test/video/support/ffmpeg');
const { withStrides } = require('../../test/video/support/strides');
const { quantile } = require('../statistics');
const { draw } = require('./video-inputs');
const { HD, input } = require('./video-jobs');

const ROUNDS = 15;
const ROUND_MS = 60;

const VIGNETTE = `Pixel vignette(Pixel p) {
  float x = p.x / 960.0f - 1, y = p.y / 540.0f - 1, gain = 1 - 0.3f * (x * x + y * y);
  if (p.r > 0.5f) gain *= 0.9f;
  p.r *= gain; p.g *= gain; p.b *= gain;
  return p;
}`;
const POWERS = `Pixel contrast(Pixel p) {
  p.r = pow(p.r, 1.2f); p.g = pow(p.g, 1.1f); p.b = pow(p.b, 0.9f);
  return p;
}`;

let picture;

function frameOf(format) {
  picture ??= draw('first').subarray(0, video.frameLayout('v210', HD.width, HD.height).bytes);
  return ffmpegConvert(picture, { ...HD, from: { format: 'v210' }, to: { format } });
}

async function buffersFor(context, format, outputBytes) {
  const frame = frameOf(format);
  const source = (await context.createBuffer(frame.length, 'readonly')).fill(frame);
  return [source, await context.createBuffer(outputBytes, 'writeonly')];
}

// Each of these gives the two things to compare, as functions that run one frame.

const shadeCost = (text) => async (context) => {
  const chains = [input('first').shade(text), input('first')];
  const effects = await Promise.all(
    chains.map((chain) => chain.compile(context, { colour: 'bt2020' })),
  );
  const [first, output] = await buffersFor(context, 'v210', effects[0].outputBytes);
  return effects.map((effect) => () => effect.run({ first, output }));
};

const strideCost = (description) => async (context) => {
  const options = conversion(description, HD.width, HD.height);
  const converter = await video.createConverter(context, options);
  const tight = frameOf(options.from.format);
  const { frame } = withStrides(tight, { ...HD, ...options.from }, { gap: 64, tail: 64 });
  const output = await context.createBuffer(converter.outputBytes, 'writeonly');
  return [frame, tight].map((each) => () => converter.run({ input: each, output }));
};

const inWords = (description) => description.replace('>', 'to');

/** `most` is the target for the ratio. */
const COSTS = [
  {
    name: 'simple-shade',
    work: 'a vignette with a branch',
    beside: 'v210 to v210 bt2020',
    most: 1.25,
    prepare: shadeCost(VIGNETTE),
  },
  {
    name: 'pow-shade',
    work: 'three calls of `pow`',
    beside: 'v210 to v210 bt2020',
    most: 2,
    prepare: shadeCost(POWERS),
  },
  ...['yuv422p10le > v210', 'yuv420p > v210 bt2100-pq'].map((description) => ({
    name: 'strides',
    work: `${inWords(description)}, from planes with strides`,
    beside: 'tight bytes',
    most: 1.1,
    prepare: strideCost(description),
  })),
];

async function millisecondsEach(context, run, count) {
  const start = performance.now();
  await Promise.all(Array.from({ length: count }, run));
  await context.waitFinish();
  return (performance.now() - start) / count;
}

/** Medians over many short rounds, in which the two take turns. */
async function measureCost(context, { prepare, ...row }) {
  const runs = await prepare(context);
  for (const run of runs) await millisecondsEach(context, run, 3);
  const count = Math.ceil(ROUND_MS / (await millisecondsEach(context, runs[1], 10)));
  const times = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const side of round % 2 ? [1, 0] : [0, 1])
      times[side].push(await millisecondsEach(context, runs[side], count));
  }
  const [oursMs, otherMs] = times.map((all) => quantile(all, 0.5));
  return {
    ...row,
    oursMs,
    otherMs,
    ratio: quantile(
      times[0].map((ms, round) => ms / times[1][round]),
      0.5,
    ),
  };
}

module.exports = { COSTS, measureCost };
