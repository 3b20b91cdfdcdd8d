// Processor time for an HD frame: styles of one function against each other, and functions that read
// other pixels against FFmpeg's filters.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const { source } = require('nodencl/video');
const { ffmpegConvert, inputArguments } = require('../../test/video/support/ffmpeg');
const { quantile } = require('../statistics');
const { STYLES } = require('./shade-styles');
const { atLeast, atMost, picked, table, three } = require('./tables');
const { draw } = require('./video-inputs');
const { HD, input } = require('./video-jobs');
const { KEEP_MEMORY } = require('./video-race');

const FORMAT = 'yuv422p10le';
const [ROUNDS, FRAMES] = [5, 16];
const planar = (name) => source(name, { format: FORMAT, ...HD, colour: 'bt709' });
const onSignal = (text, pictures) => planar('first').shade(text, { in: 'signal', pictures });

const SHARPEN = `Pixel sharpen(Pixel p, Picture input) {
  float3 sum = 0;
  for (int y = -1; y <= 1; y++)
    for (int x = -1; x <= 1; x++) sum += pixelAt(input, p.x + x, p.y + y).rgb;
  p.rgb = 10 * p.rgb - sum;
  return p;
}`;
const ROTATE = `Pixel turn(Pixel p, Picture input, float angle = 0.3f) {
  float2 centre = (float2)(input.width - 1, input.height - 1) / 2, to = (float2)(p.x, p.y) - centre;
  float2 from = centre + cos(angle) * to + sin(angle) * (float2)(to.y, -to.x);
  bool isInside = all(fabs(from - centre) <= centre);
  p.rgb = isInside ? sampleAt(input, from.x, from.y).rgb : 0;
  return p;
}`;
const WIPE = `Pixel wipe(Pixel p, Picture other, float progress = 0.5f) {
  return p.x > (1 - progress) * other.width ? pixelAt(other, p.x, p.y) : p;
}`;

const blur = (sigma) => ({
  work: `blur at sigma ${sigma}`,
  chain: () => planar('first').blur({ sigma }),
  graph: `gblur=sigma=${sigma}`,
  least: 1.5,
});

const FILTERS = {
  sharpen: {
    work: 'a 3x3 sharpen',
    chain: () => onSignal(SHARPEN),
    graph: `convolution=${Array(3).fill("'-1 -1 -1 -1 9 -1 -1 -1 -1'").join(':')}`,
    least: 2,
  },
  rotate: {
    work: 'rotation',
    chain: () => onSignal(ROTATE),
    graph: `rotate=0.3,format=${FORMAT}`,
    least: 3,
  },
  wipe: {
    work: 'a wipe',
    chain: () => onSignal(WIPE, { other: planar('second') }),
    graph: `xfade=wipeleft:duration=${FRAMES / 25}`,
    least: 4,
  },
  blur2: blur(2),
  blur20: blur(20),
};

async function processorMs(run) {
  const before = process.cpuUsage();
  for (let n = 0; n < FRAMES; n++) await run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / FRAMES;
}

/** Each side's median, over rounds in which they take turns. The first is thrown away. */
async function inTurns(sides) {
  const times = sides.map(() => []);
  for (let round = 0; round <= ROUNDS; round++)
    for (const [n, side] of sides.entries()) times[n].push(await side());
  return times.map((all) => quantile(all.slice(1), 0.5));
}

async function ourSide(context, chain, frame, values) {
  const effect = await chain.compile(context);
  const output = Buffer.alloc(effect.outputBytes);
  const frames = Object.keys(effect.sources).map((name) => [name, Buffer.from(frame)]);
  const given = { ...Object.fromEntries(frames), ...values, output };
  return () => processorMs(() => effect.run(given));
}

function ffmpegMs(file, inputs, graph) {
  const read = [...inputArguments(FORMAT, HD.width, HD.height), '-stream_loop', '-1', '-i', file];
  const args = [...Array(inputs).fill(read).flat(), '-lavfi', graph, '-frames:v', FRAMES];
  const { status, stderr } = spawnSync('ffmpeg', ['-benchmark', ...args, '-f', 'null', '-'], {
    encoding: 'utf8',
    env: { ...process.env, ...KEEP_MEMORY },
  });
  if (status !== 0) throw new Error(stderr);
  const [, user, system] = /utime=([\d.]+)s stime=([\d.]+)s/.exec(stderr);
  return ((Number(user) + Number(system)) * 1000) / FRAMES;
}

async function measureStyle(context, folder, frame, { work, text, plain, header = '', values }) {
  fs.writeFileSync(join(folder, 'look.h'), header);
  const sides = [];
  for (const each of [text, plain]) {
    const chain = input('first').shade(each, { file: join(folder, 'look.cl') });
    sides.push(await ourSide(context, chain, frame, values));
  }
  const [styleMs, plainMs] = await inTurns(sides);
  return { work, styleMs, plainMs };
}

/** FFmpeg's time for reading the frames is taken off, since ours are in memory. */
async function measureFilter(context, file, { work, chain, graph, least }) {
  const inputs = graph.startsWith('xfade') ? 2 : 1;
  const [oursMs, wholeMs, readingMs] = await inTurns([
    await ourSide(context, chain(), fs.readFileSync(file)),
    () => ffmpegMs(file, inputs, graph),
    () => inputs * ffmpegMs(file, 1, 'null'),
  ]);
  return { work, filter: graph.split('=')[0], oursMs, ffmpegMs: wholeMs - readingMs, least };
}

async function measure(given) {
  const names = picked(given, Object.keys({ ...STYLES, ...FILTERS }));
  const folder = fs.mkdtempSync(join(tmpdir(), 'nodencl-bench-'));
  const context = new clContext({}, { warn() {} });
  const [styles, filters] = [[], []];
  try {
    const frame = draw('first').subarray(0, 5120 * HD.height);
    const file = join(folder, 'frame.yuv');
    fs.writeFileSync(
      file,
      ffmpegConvert(frame, { ...HD, from: { format: 'v210' }, to: { format: FORMAT } }),
    );
    for (const name of names) {
      if (name in STYLES) styles.push(await measureStyle(context, folder, frame, STYLES[name]));
      else filters.push(await measureFilter(context, file, FILTERS[name]));
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
    await context.close();
  }
  const row = (words, first, second, ratio) => [
    ...words,
    ...[first, second].map((ms) => `${three(ms)} ms`),
    ratio.toFixed(2),
  ];
  return {
    data: { styles, filters },
    tables: {
      styles: table(
        ['Style', 'As written', 'Its plain form', 'Ratio'],
        styles.map(({ work, styleMs, plainMs }) =>
          row([work], styleMs, plainMs, styleMs / plainMs),
        ),
      ),
      filters: table(
        ['Effect', "FFmpeg's filter", 'nodencl', 'FFmpeg', 'Times as fast'],
        filters.map(({ work, filter, oursMs, ffmpegMs }) =>
          row([work, `\`${filter}\``], oursMs, ffmpegMs, ffmpegMs / oursMs),
        ),
      ),
    },
    targets: [
      ...styles.map(({ work, styleMs, plainMs }) =>
        atMost(`${work}: time over its plain form`, styleMs / plainMs, 1.25),
      ),
      ...filters.map(({ work, oursMs, ffmpegMs, least }) =>
        atLeast(`${work}: FFmpeg's processor time over ours`, ffmpegMs / oursMs, least),
      ),
    ],
  };
}

module.exports = { measure };
