const { suiteContext } = require('../video/support/context');
const { NARROW, WIDE } = require('../video/support/converting');
const { given } = require('../video/support/recipes');
const { checkScaling } = require('../video/support/zscale');

describe('video: scaling at many ratios', function () {
  const context = suiteContext();

  for (const [format, chromaLocation, vectorWidth, output] of [
    ['yuv420p10le', 'left', WIDE],
    ['yuv420p10le', 'topleft', NARROW],
    ['yuv420p', 'center', WIDE],
    ['yuv422p10le', 'left', NARROW],
    ['gbrp10le', 'left', 8],
    ['yuv420p10le', 'left', WIDE, { format: 'yuv444p10le' }],
  ]) {
    for (const filter of ['bilinear', 'bicubic', 'lanczos']) {
      it(`${format}, ${chromaLocation}, ${filter}, in vectors of ${vectorWidth}, to ${output?.format ?? format}`, async function () {
        const clip = given('clip', format, 428, 60, { chromaLocation });
        for (const [width, height] of [
          [214, 30],
          [302, 46],
          [58, 14],
          [1000, 134],
          [430, 58],
          [428, 24],
          [200, 60],
        ]) {
          await checkScaling(context, clip, { width, height, filter }, { ...output, vectorWidth });
        }
      });
    }
  }

  // zscale takes no odd size of 4:2:0, and no fields through FFmpeg.
  for (const interlaced of [false, true]) {
    it(`odd and extreme sizes of ${interlaced ? 'interlaced' : 'progressive'} 4:2:0 match the reference`, async function () {
      for (const [from, [width, height]] of [
        [
          [101, 37],
          [67, 55],
        ],
        [
          [3, 4],
          [301, 41],
        ],
        [
          [1001, 203],
          [5, 4],
        ],
      ]) {
        await given('clip', 'yuv420p10le', ...from, { interlaced })
          .scale({ width, height })
          .check(context);
      }
    });
  }
});
