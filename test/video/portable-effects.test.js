// One short chain in both shapes, for every driver. Rusticl takes minutes to build a long one.
const { suiteContext } = require('./support/context');
const { NARROW } = require('./support/converting');
const { given } = require('./support/recipes');
const { GRADE, look } = require('./support/shades');

describe('video: an effect on any driver', function () {
  const context = suiteContext();

  for (const vectorWidth of [NARROW, 2]) {
    it(`scales, shades and looks up, in vectors of ${vectorWidth}`, () =>
      given('camera', 'yuv444p', 29, 9)
        .scale({ width: 20, height: 6 })
        .shade(GRADE, { in: 'signal' })
        .lut({ cube: { size: 3, at: look } })
        .check(context, { format: 'yuv422p', vectorWidth }));
  }
});
