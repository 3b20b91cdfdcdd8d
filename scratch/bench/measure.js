// The processor time of measuring a clip, against FFmpeg's
// signalstats. Whole process against whole process, on the same file, with nothing subtracted.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const { openClip, source } = require('nodencl/video');
const { ROOT } = require('../../scripts/files');
const { rawVideo } = require('../../test/video/support/ffmpeg');
const { rounded } = require('../statistics');
const { atMost, table, three } = require('./tables');

const [FORMAT, SIZE] = ['yuv422p10le', { width: 1920, height: 1080 }];
const [FRAMES, DISTINCT_FRAMES, ROUNDS] = [300, 4, 2];
const MS_A_TICK = 10;
/** Moving shapes with grain, since flat areas and noise each flatter one way of counting. */
const PICTURE = 'testsrc2=s=1920x1080,hue=s=0.5,noise=alls=6:allf=t';

/** A user's program. */
async function levelsAndHistograms(file) {
  const clip = await openClip(file, { format: FORMAT, size: SIZE, colour: 'bt709' });
  const context = new clContext();
  const options = { levels: true, histogram: true };
  const meter = await source('frame', clip.picture).measure(context, options);
  const frame = Buffer.alloc(clip.frameBytes);
  while (await clip.readInto(frame)) await meter.run({ frame });
  await Promise.all([clip.close(), context.close()]);
}

/** The user and system time of the children that have ended. */
function childrenMs() {
  const fields = fs.readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ');
  return MS_A_TICK * (Number(fields[13]) + Number(fields[14]));
}

/** The best round, which also leaves out the first one's build. */
function msAFrame([file, ...args]) {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const before = childrenMs();
    execFileSync(file, args, { stdio: 'pipe' });
    return (childrenMs() - before) / FRAMES;
  });
  return rounded(Math.min(...rounds));
}

function measureMeters() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'nodencl-bench-'));
  const file = join(folder, 'clip.yuv');
  const size = `${SIZE.width}x${SIZE.height}`;
  const raw = ['-f', 'rawvideo', '-pix_fmt', FORMAT];
  try {
    const drawn = rawVideo(['-filter_complex', PICTURE, '-frames:v', `${DISTINCT_FRAMES}`, ...raw]);
    for (let count = 0; count < FRAMES; count += DISTINCT_FRAMES) fs.appendFileSync(file, drawn);
    const signalstats = [...raw, '-s', size, '-i', file, '-vf', 'signalstats', '-f', 'null', '-'];
    const ffmpegMs = msAFrame(['ffmpeg', '-nostdin', '-v', 'error', ...signalstats]);
    const command = [join(ROOT, 'dist', 'cli', 'main.js'), 'measure', file];
    return [
      ['Levels and histograms', [__filename, file]],
      [
        '`nodencl measure`, with light and bars too',
        [...command, '--input-size', size, '--input-format', FORMAT],
      ],
    ].map(([work, args]) => {
      const oursMs = msAFrame([process.execPath, ...args]);
      return { work, oursMs, ffmpegMs, share: rounded(oursMs / ffmpegMs) };
    });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function measure() {
  const data = measureMeters();
  const rows = data.map(({ work, oursMs, ffmpegMs, share }) => [
    work,
    three(oursMs),
    three(ffmpegMs),
    share.toFixed(2),
  ]);
  return {
    data,
    tables: { measure: table(['Job', 'ms a frame', '`signalstats`', 'Share of that'], rows) },
    targets: [atMost(`${data[0].work}: processor time over signalstats`, data[0].share, 1 / 3)],
  };
}

module.exports = { measure };

if (require.main === module) levelsAndHistograms(process.argv[2]);
