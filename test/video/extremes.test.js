const { expect } = require('chai');
const { source } = require('nodencl/video');
const { suiteContext } = require('./support/context');

describe('video: scaling at the limits of size', function () {
  const context = suiteContext();
  const grey = 77;

  for (const [from, to] of [
    [
      [16384, 2],
      [1, 1],
    ],
    [
      [1, 1],
      [16384, 2],
    ],
    [
      [2, 16384],
      [3, 1],
    ],
  ]) {
    it(`keeps a flat picture from ${from.join('x')} to ${to.join('x')}`, async function () {
      const [width, height] = from;
      const effect = await source('flat', { format: 'yuv444p', width, height, colour: 'bt709' })
        .scale({ width: to[0], height: to[1], filter: 'lanczos' })
        .compile(context);
      const output = Buffer.alloc(effect.outputBytes);
      await effect.run({ flat: Buffer.alloc(3 * width * height, grey), output });
      expect([...new Set(output)]).to.eql([grey]);
    });
  }
});
