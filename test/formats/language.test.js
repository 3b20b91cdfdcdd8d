// GLSL's features, against a real GL. One shader has them all, since each build takes seconds.
const { expect } = require('chai');
const { suiteContext } = require('../video/support/context');
const { LANGUAGES } = require('./support/features');
const { isfJob, runGl, shadertoyJob } = require('./support/gl');
const { compileShade, expectAlike, scene, SIZE } = require('./support/pictures');

for (const [language, { features, textOf }] of Object.entries(LANGUAGES)) {
  for (const vectorWidth of [undefined, 1]) {
    describe(`${language}, ${vectorWidth ? 'a pixel in each work-item' : "in the device's shape"}`, () => {
      const context = suiteContext();
      const [names, text] = [Object.keys(features), textOf(features)];
      const picture = scene(0, { width: SIZE.width, height: names.length });
      let made, expected;

      before(async () => {
        const job = text.includes('mainImage')
          ? shadertoyJob(text, { iChannel0: picture }, {})
          : isfJob(text, { inputImage: picture }, {}, { size: picture });
        [expected] = runGl(job).made;
        made = await (await compileShade(context, text, { picture }, { vectorWidth })).run();
      });

      for (const [at, name] of names.entries()) {
        it(`has ${name}`, () => {
          const [start, bytes] = [names.length - 1 - at, 4 * picture.width];
          const rowOf = (pixels) => pixels.subarray(start * bytes, (start + 1) * bytes);
          expect(new Set(rowOf(expected)).size, 'codes in the row').to.be.above(4);
          expectAlike(rowOf(made), rowOf(expected), 1);
        });
      }
    });
  }
}
