const { expect } = require('chai');
const { source } = require('nodencl/video');
const { assertSameBytes } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { inputArguments, rawVideo } = require('./support/ffmpeg');
const { noise, pack, unpack } = require('./support/pictures');

const [width, height] = [320, 180];

/** Progressive originals, as FFmpeg's generators draw them. */
const SCENES = {
  'moving graphics': 'testsrc2=s=320x180:r=50',
  'a zoom into fine detail': 'mandelbrot=s=640x360:r=50:end_pts=60:maxiter=200,scale=320:180',
  'a slow diagonal pan':
    'mandelbrot=s=1400x800:r=50:start_scale=0.02:maxiter=300,loop=-1:1,crop=1280:720:3*n:2*n,scale=320:180',
  'a fast turn': 'testsrc=s=640x360:r=50,rotate=n/25,scale=320:180',
};

function split(video, count) {
  const bytes = video.length / count;
  return Array.from({ length: count }, (_, n) => video.subarray(n * bytes, (n + 1) * bytes));
}

/** In dB, for each plane. */
function psnr(format, frames, originals) {
  const errors = [0, 0, 0];
  frames.forEach((frame, n) => {
    const [actual, wanted] = [frame, originals[n]].map((each) =>
      unpack(format, each, width, height),
    );
    actual.forEach(({ values }, c) => {
      errors[c] +=
        values.reduce((sum, v, at) => sum + (v - wanted[c].values[at]) ** 2, 0) / values.length;
    });
  });
  return errors.map((error) => 10 * Math.log10((1023 ** 2 * frames.length) / error));
}

describe('video: deinterlace', function () {
  const context = suiteContext();

  async function deinterlacer(description, order) {
    const [current, previous, next] = ['current', 'previous', 'next'].map((name) =>
      source(name, { ...description, colour: 'bt709', interlaced: true }),
    );
    const effect = await current
      .deinterlace({ previous, next, order, field: 'field' })
      .compile(context);
    expect(effect.output.interlaced).to.equal(false);
    return async (frames, n, field) => {
      const output = Buffer.alloc(effect.outputBytes);
      await effect.run({
        previous: frames[n - 1],
        current: frames[n],
        next: frames[n + 1],
        field,
        output,
      });
      return output;
    };
  }

  for (const format of ['yuv422p10le', 'yuv420p10le']) {
    it(`leaves a still ${format} picture as it was`, async function () {
      const frame = pack(format, noise(format, 203, 22));
      for (const order of ['tff', 'bff']) {
        const run = await deinterlacer({ format, width: 203, height: 22 }, order);
        for (const field of [0, 1])
          assertSameBytes(await run([frame, frame, frame], 1, field), frame);
      }
    });
  }

  for (const [index, [scene, graph]] of Object.entries(SCENES).entries()) {
    const [format, order] = [index < 3 ? 'yuv422p10le' : 'yuv420p10le', index % 2 ? 'bff' : 'tff'];
    it(`is within 0.3 dB of bwdif or better on ${scene}, ${format}, ${order}`, async function () {
      const through = (video, filter) =>
        rawVideo([...inputArguments(format, width, height), '-i', '-', '-vf', filter], video);
      const original = rawVideo([
        '-f',
        'lavfi',
        '-i',
        graph,
        '-frames:v',
        '12',
        '-pix_fmt',
        format,
      ]);
      const woven = through(original, `interlace=scan=${order}:lowpass=off`);
      const theirs = split(through(woven, `bwdif=mode=send_field:parity=${order}`), 12).slice(
        2,
        10,
      );
      const run = await deinterlacer({ format, width, height }, order);
      const ours = await Promise.all(
        theirs.map((_, n) => run(split(woven, 6), 1 + (n >> 1), n % 2)),
      );
      const [mine, bwdif] = [ours, theirs].map((frames) =>
        psnr(format, frames, split(original, 12).slice(2)),
      );
      mine.forEach((decibels, c) =>
        expect(decibels, `${mine} against ${bwdif}`).to.be.above(bwdif[c] - 0.3),
      );
    });
  }
});
