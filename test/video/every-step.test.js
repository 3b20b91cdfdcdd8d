// Every step in both shapes, on tiny frames, which is quick enough for a simulator. Oclgrind also
// reports any access outside a frame.
const { source } = require('nodencl/video');
const { assertSameBytes } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { NARROW } = require('./support/converting');
const { given } = require('./support/recipes');
const { GRADE, look } = require('./support/shades');
const { withStrides } = require('./support/strides');

describe('video: every step', function () {
  const context = suiteContext();

  for (const vectorWidth of [NARROW, 4]) {
    it(`every step with a reference, in vectors of ${vectorWidth}`, () =>
      given('camera', 'yuv422p10le bt2100-pq', 29, 9)
        .scale({ width: 20, height: 6 })
        .toneMap({ to: 'bt709' })
        .shade(GRADE)
        .lut({ cube: { size: 3, at: look } })
        .crop({ x: 2, y: 1, width: 16, height: 4 })
        .pad({ width: 22, height: 6, x: 4, y: 1 })
        .mix(given('other', 'v210', 22, 6), { amount: 0.25 })
        .overlay(given('logo', 'rgba srgb', 7, 3), { x: 17, y: -1 })
        .check(context, { format: 'v210', vectorWidth }));

    it(`deinterlacing a still picture between planes with strides, in vectors of ${vectorWidth}`, async function () {
      const { description, frames } = given('still', 'yuv420p', 21, 10, { interlaced: true });
      const still = source('still', description);
      const effect = await still
        .deinterlace({ previous: still, next: still, order: 'tff', field: 1 })
        .compile(context, { vectorWidth });
      const [input, output] = [frames.still, undefined].map((frame) =>
        withStrides(frame, description, { gap: 3, offset: 1 }),
      );
      await effect.run({ still: input.frame, output: output.frame });
      assertSameBytes(Buffer.concat(output.memory), Buffer.concat(input.memory));
    });
  }
});
