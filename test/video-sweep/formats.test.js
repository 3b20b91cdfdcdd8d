const { expect } = require('chai');
const { formatNames } = require('nodencl/video');
const { assertPlanesClose, assertSameBytes } = require('../video/support/compare');
const { suiteContext } = require('../video/support/context');
const {
  NARROW,
  WIDE,
  checkAgainstReference,
  conversion,
  convert,
} = require('../video/support/converting');
const { ffmpegConvert, filtered, zscale } = require('../video/support/ffmpeg');
const { FORMATS, mildNoise, noise, pack, unpack } = require('../video/support/pictures');

describe('video: every format', function () {
  const context = suiteContext();
  const names = Object.keys(FORMATS);

  it('has a packer in the tests', function () {
    expect(formatNames.filter((name) => !name.startsWith('yuvj'))).to.have.members(names);
  });

  // Each is read once and written once, and the shapes take turns.
  names.forEach((from, n) => {
    const [to, vectorWidth] = [names[(n + 13) % names.length], n % 2 ? NARROW : WIDE];
    it(`${from} > ${to} matches the reference, in vectors of ${vectorWidth}`, async function () {
      for (const width of [from, to].includes('v210') ? [2, 214] : [1, 96, 215]) {
        await checkAgainstReference(
          context,
          conversion(`${from} > ${to}`, width, 5, { vectorWidth }),
        );
      }
    });
  });

  // FFmpeg 5.1 itself moves these with no loss. It leaves the spare luma of an odd row undefined.
  [
    'rgba > bgra',
    'bgra > rgb24',
    'rgb24 > rgba',
    'gbrp10le > r210',
    'yuv422p > yuyv422',
    'yuyv422 > uyvy422',
    'uyvy422 > yuv422p',
    'yuv422p10le > p210le',
    'p210le > v210',
    'yuv422p12le > p216le',
    'yuv420p10le > yuv420p12le',
    'yuv444p > yuv444p10le',
    'yuv444p10le > yuva444p12le',
    'yuva444p10le > yuv444p10le',
  ].forEach((description, n) => {
    it(`${description} is bit-exact with FFmpeg`, async function () {
      for (const width of /uyvy|yuyv|v210/.test(description) ? [718] : [718, 719]) {
        const options = conversion(description, width, 5, { vectorWidth: n % 2 ? WIDE : NARROW });
        const input = pack(options.from.format, noise(options.from.format, width, 5));
        assertSameBytes(await convert(context, input, options), ffmpegConvert(input, options));
      }
    });
  });

  const tags = (primaries, transfer, matrix) => ({ primaries, transfer, matrix });
  for (const [from, to] of [
    [{ format: 'yuv420p10le', chromaLocation: 'center' }, { format: 'yuv444p10le' }],
    [{ format: 'yuv420p10le', chromaLocation: 'topleft' }, { format: 'gbrp10le' }],
    [{ format: 'gbrp12le' }, { format: 'yuv420p10le', chromaLocation: 'center' }],
    [
      { format: 'yuv422p10le', colour: tags('bt709', 'bt709', 'smpte170m') },
      { format: 'yuv422p10le' },
    ],
    [
      { format: 'yuv444p', colour: tags('smpte432', 'iec61966-2-1', 'bt470bg'), range: 'full' },
      { format: 'yuv444p10le' },
    ],
    [
      { format: 'gbrp12le', colour: tags('bt709', 'linear', 'gbr') },
      { format: 'yuv444p10le', colour: tags('bt470bg', 'gamma28', 'bt470bg') },
    ],
    [
      { format: 'yuv444p12le', colour: tags('smpte170m', 'gamma22', 'bt709') },
      { format: 'gbrp10le', colour: tags('bt2020', 'linear', 'gbr') },
    ],
  ]) {
    it(`${JSON.stringify(from)} > ${JSON.stringify(to)} is within a code of zscale`, async function () {
      const options = {
        width: 214,
        height: 12,
        from: { colour: 'bt709', ...from },
        to: { colour: 'bt709', ...to },
      };
      const picture = mildNoise(from.format, 214, 12);
      const input = pack(from.format, picture);
      const theirs = ffmpegConvert(input, options, filtered(`${zscale(options)}:agamma=0`));
      const [actual, expected] = [await convert(context, input, options), theirs].map((frame) =>
        unpack(to.format, frame, 214, 12),
      );
      assertPlanesClose(actual, expected, 1);
      await checkAgainstReference(context, options, picture);
    });
  }
});
