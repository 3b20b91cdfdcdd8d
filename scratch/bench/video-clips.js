// The command against FFmpeg with its defaults, on compressed clips such as people have: whole
// process against whole process, output discarded, nothing subtracted.
const fs = require('node:fs');
const { devNull } = require('node:os');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const { openClip, source } = require('nodencl/video');
const { CACHE, ROOT } = require('../../scripts/files');
const { bestOf } = require('../statistics');
const { atLeast, atMost, picked, table, three } = require('./tables');
const { scene } = require('./video-inputs');
const { GAIN, HD, SDR } = require('./video-jobs');
const { decibelsBetween, KEEP_MEMORY, secondsOf } = require('./video-race');

const ROUNDS = 3;
const RATE = 25;
const OVER_FLOOR = 1.25;
const KERNEL_FRAMES = 40;
/** A key frame, and one that is halfway to the next. */
const LATE_FRAMES = [500, 525];
const FOLDER = join(CACHE, 'bench-clips');
const BT709 = '-color_primaries bt709 -color_trc bt709 -colorspace bt709';
const HLG = '-color_primaries bt2020 -color_trc arib-std-b67 -colorspace bt2020nc';
const X264 = '-c:v libx264 -preset veryfast';

/** `drawn` seconds are encoded once, and repeated to the length. */
const CLIPS = {
  'uhd-hlg.mp4': {
    size: '3840x2160',
    drawn: 1,
    seconds: 10,
    encoding: `-pix_fmt yuv420p10le ${HLG} -c:v libx265 -preset ultrafast -b:v 25M -x265-params log-level=error`,
  },
  'hd.mp4': {
    size: '1920x1080',
    drawn: 2,
    seconds: 30,
    encoding: `-pix_fmt yuv420p ${BT709} ${X264} -b:v 10M`,
  },
  'hd.mov': {
    size: '1920x1080',
    drawn: 1,
    seconds: 10,
    encoding: `-pix_fmt yuv422p10le ${BT709} -c:v prores -profile:v 3`,
  },
};

const TO_709 = 'zscale=m=709:p=709:t=709:r=limited';
const ownFunction = (format) => ({
  options: '--shade gain.cl --set gain=0.5',
  chain: (input) => input.shade(GAIN),
  values: { gain: 0.5 },
  graph: `${SDR},zscale=t=linear,format=gbrpf32le,exposure=-1,${TO_709},format=${format}`,
});

/** `target` is the least ratio of FFmpeg's time to ours. The tone maps differ, and agree less. */
const CLIP_JOBS = {
  'hevc-hlg': {
    title: 'UHD HEVC HLG to HD SDR 4:2:0',
    clip: 'uhd-hlg.mp4',
    options: '--size 1920x1080 --tone-map --format yuv420p',
    chain: (input) => input.scale(HD).toneMap({ to: 'bt709' }),
    output: { format: 'yuv420p' },
    graph: `zscale=w=1920:h=1080:f=bicubic:npl=203:p=709:t=linear,format=gbrpf32le,tonemap=mobius:peak=4.93:desat=0,${TO_709},format=yuv420p`,
    decibels: 15,
    target: 1.3,
  },
  'h264-shade': {
    title: 'HD H.264, own function',
    clip: 'hd.mp4',
    seconds: 20,
    ...ownFunction('yuv420p'),
    target: 1.7,
  },
  'prores-shade': {
    title: 'HD ProRes, own function',
    clip: 'hd.mov',
    ...ownFunction('yuv422p10le'),
    target: 1.2,
  },
  'h264-720p': {
    title: 'HD H.264 to 720p',
    clip: 'hd.mp4',
    options: '--size 1280x720',
    chain: (input) => input.scale({ width: 1280, height: 720 }),
    graph: 'scale=1280:720',
    target: 0.9,
  },
  'h264-x264': {
    title: 'HD H.264, own function, encoded by x264 `veryfast`',
    clip: 'hd.mp4',
    seconds: 10,
    ...ownFunction('yuv420p'),
    encoding: X264,
    target: 1.1,
  },
};

const words = (text) => text.split(' ').filter(Boolean);
const ffmpeg = (text, env) =>
  secondsOf(FOLDER, ['ffmpeg', ...words(`-nostdin -v error -y ${text}`)], env);
const command = (text, ...more) =>
  secondsOf(FOLDER, [
    process.execPath,
    join(ROOT, 'dist', 'cli', 'main.js'),
    'video',
    ...words(text),
    '--overwrite',
    ...more,
  ]);

function prepareClip(name) {
  fs.mkdirSync(FOLDER, { recursive: true });
  fs.writeFileSync(join(FOLDER, 'gain.cl'), GAIN);
  if (fs.existsSync(join(FOLDER, name))) return;
  const { size, drawn, seconds, encoding } = CLIPS[name];
  ffmpeg(`-filter_complex ${scene(size, RATE, 0)} -t ${drawn} ${encoding} part-${name}`);
  ffmpeg(`-stream_loop ${seconds / drawn - 1} -i part-${name} -c copy whole-${name}`);
  fs.renameSync(join(FOLDER, `whole-${name}`), join(FOLDER, name));
  fs.rmSync(join(FOLDER, `part-${name}`));
}

async function firstFrameOf(name) {
  const clip = await openClip(join(FOLDER, name), { colour: 'bt709' });
  const frame = Buffer.alloc(clip.frameBytes);
  await clip.readInto(frame).finally(clip.close);
  return { ...clip.picture, frame };
}

/** It also leaves the kernel in the driver's cache. */
async function checkAgreement({ title, clip, options, graph, decibels = 35 }) {
  command(`${clip} ours.y4m --end 0.04 ${options}`);
  ffmpeg(`-i ${clip} -vf ${graph} -frames:v 1 -strict -1 theirs.y4m`);
  const [ours, theirs] = [await firstFrameOf('ours.y4m'), await firstFrameOf('theirs.y4m')];
  const found = Math.min(...decibelsBetween(ours, ours.frame, theirs.frame));
  if (!(found >= decibels)) throw new Error(`${title}: only ${found} dB from FFmpeg's picture`);
}

/** For one frame that is in memory. */
async function kernelSeconds(context, { clip: name, chain, output: format, values }) {
  const clip = await openClip(join(FOLDER, name), { logger: { warn() {} } });
  const effect = await chain(source('input', clip.picture)).compile(context, format);
  const input = await context.createBuffer(clip.frameBytes, 'readonly');
  const output = await context.createBuffer(effect.outputBytes, 'writeonly');
  await clip.readInto(input).finally(clip.close);
  async function run(count) {
    const start = performance.now();
    for (let left = count; left > 0; left--) await effect.run({ input, output, ...values });
    await context.waitFinish();
    return (performance.now() - start) / 1000 / count;
  }
  await run(2);
  return await run(KERNEL_FRAMES).finally(effect.dispose);
}

async function raceOnClip(context, name) {
  const job = CLIP_JOBS[name];
  const { title, clip, options, graph, encoding, seconds = CLIPS[clip].seconds } = job;
  prepareClip(clip);
  await checkAgreement(job);
  const theirOutput = encoding ? `${encoding} theirs.mp4` : '-f null -';
  const [ours, theirs, codecs] = await bestOf(ROUNDS, [
    () =>
      command(
        `${clip} ${encoding ? 'ours.mp4' : devNull} --end ${seconds} ${options}`,
        ...(encoding ? ['--encoder-options', encoding] : []),
      ),
    () => ffmpeg(`-i ${clip} -t ${seconds} -vf ${graph} ${theirOutput}`),
    () => ffmpeg(`-i ${clip} -t ${seconds} ${theirOutput}`, KEEP_MEMORY),
  ]);
  const frames = RATE * seconds;
  const floor = codecs + frames * (await kernelSeconds(context, job));
  const [oursMs, ffmpegMs, floorMs] = [ours, theirs, floor].map((time) => (1000 * time) / frames);
  return {
    name,
    work: title,
    frames,
    oursMs,
    ffmpegMs,
    floorMs,
    ratio: theirs / ours,
    least: job.target,
  };
}

/** Seconds for a process to make an image of the first frame, and of late ones. */
async function measureOneFrame() {
  prepareClip('hd.mp4');
  const ours = (frame) => () => command(`hd.mp4 one.jpg --frame ${frame}`);
  const theirs = () => ffmpeg('-i hd.mp4 -frames:v 1 -q:v 2 one.jpg');
  const [ffmpegFirst, first, ...times] = await bestOf(ROUNDS, [
    theirs,
    ...[0, ...LATE_FRAMES].map(ours),
  ]);
  const late = LATE_FRAMES.map((frame, at) => ({ frame, seconds: times[at], most: 1.5 }));
  return { first, late, ffmpegFirst };
}

const clipsTable = (clips) =>
  table(
    [
      'Job',
      'Frames a second',
      'nodencl',
      'FFmpeg',
      'Times as fast',
      'Codecs and kernel alone',
      'nodencl over that',
    ],
    clips.map(({ work, oursMs, ffmpegMs, floorMs, ratio }) => [
      work,
      Math.round(1000 / oursMs),
      ...[oursMs, ffmpegMs].map((ms) => `${three(ms)} ms`),
      ratio.toFixed(2),
      `${three(floorMs)} ms`,
      (oursMs / floorMs).toFixed(2),
    ]),
  );

const oneFrameTable = ({ first, late, ffmpegFirst }) =>
  table(
    ['A JPEG of an HD H.264 clip', 'Seconds'],
    [
      ['nodencl, the first frame', first.toFixed(2)],
      ...late.map(({ frame, seconds }) => [`nodencl, frame ${frame}`, seconds.toFixed(2)]),
      ['FFmpeg, the first frame', ffmpegFirst.toFixed(2)],
    ],
  );

async function measure(names) {
  const wanted = picked(names, [...Object.keys(CLIP_JOBS), 'one-frame']);
  const context = new clContext({ overlapping: true }, { warn() {} });
  const clips = [];
  for (const name of wanted.filter((each) => each in CLIP_JOBS))
    clips.push(await raceOnClip(context, name));
  await context.close();
  const oneFrame = wanted.includes('one-frame') ? await measureOneFrame() : undefined;
  return {
    data: { clips, oneFrame },
    tables: { clips: clipsTable(clips), ...(oneFrame && { oneFrame: oneFrameTable(oneFrame) }) },
    targets: [
      ...clips.flatMap(({ work, ratio, least, oursMs, floorMs }) => [
        atLeast(`${work}: speed over FFmpeg's`, ratio, least),
        atMost(`${work}: time over the codecs' and the kernel's`, oursMs / floorMs, OVER_FLOOR),
      ]),
      ...(oneFrame?.late ?? []).map(({ frame, seconds, most }) =>
        atMost(`frame ${frame}: time over the first's`, seconds / oneFrame.first, most),
      ),
    ],
  };
}

module.exports = { measure };
