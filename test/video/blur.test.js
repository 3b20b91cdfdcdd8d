const { expect } = require('chai');
const { source } = require('nodencl/video');
const { refusal, sequence } = require('../support');
const { assertPlanesClose } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { NARROW, WIDE } = require('./support/converting');
const { makePicture, makePlane, pack, unpack } = require('./support/pictures');

/** A whole Gaussian along one axis, over every `step`th sample. Those at the edges repeat. */
function gaussian(sampleAt, at, count, sigma, step = 1) {
  const reach = Math.ceil((6 * sigma) / step);
  const [first, last] = [at % step, count - 1 - ((count - 1 - at) % step)];
  let [sum, total] = [0, 0];
  for (let n = -reach; n <= reach; n++) {
    const weight = n === 0 ? 1 : Math.exp(-((n * step) ** 2) / (2 * sigma ** 2));
    sum += weight * sampleAt(Math.min(Math.max(at + n * step, first), last));
    total += weight;
  }
  return sum / total;
}

function blurred({ width, values }, sigma, frame) {
  const height = values.length / width;
  const [across, down] = [width / frame.width, height / frame.height].map((part) =>
    part < 1 ? sigma / 2 : sigma,
  );
  const rows = makePlane(width, height, (x, y) =>
    gaussian((n) => values[y * width + n], x, width, across),
  );
  return makePlane(width, height, (x, y) =>
    gaussian((n) => rows.values[n * width + x], y, height, down, frame.interlaced ? 2 : 1),
  );
}

/** Hard edges, single pixels and a ramp. */
const scene = (depth) => (c, x, y) =>
  Math.round(
    2 ** depth *
      (0.2 +
        0.4 * ((Math.floor(x / 23) + Math.floor(y / 11) + c) % 2) +
        0.15 * ((x * 7 + y * y) % 5 === 0) +
        x / 4000),
  );

describe('video: a blur', function () {
  const context = suiteContext();

  for (const [format, depth, width, height, others, vectorWidth] of [
    ['yuv422p10le', 10, 214, 70, {}, undefined],
    ['yuv420p', 8, 101, 37, {}, WIDE],
    ['gbrp10le', 10, 53, 40, { interlaced: true }, NARROW],
    ['yuv422p10le', 10, 3, 1, {}, undefined],
  ]) {
    it(`is a Gaussian of any sigma, on ${format} of ${width}x${height}`, async function () {
      const frame = { format, width, height, colour: 'bt709', ...others };
      const codes = makePicture(format, width, height, scene(depth));
      const effect = await source('in', frame)
        .blur({ sigma: 'sigma' })
        .compile(context, { vectorWidth });
      const output = Buffer.alloc(effect.outputBytes);
      for (const sigma of [0, 0.4, 1, 2, 3.3, 7, 20, width < 9 ? 1000 : 60]) {
        await effect.run({ in: pack(format, codes), sigma, output });
        const expected = codes.map((plane) => blurred(plane, sigma, frame));
        assertPlanesClose(
          unpack(format, output, width, height),
          expected,
          0.5 + 0.4 * 2 ** (depth - 10),
        );
      }
      await refusal(effect.run({ in: pack(format, codes), sigma: -1, output }), 'sigma');
    });
  }

  it('weighs colour by alpha, so that what is transparent leaves no fringe', async function () {
    const chain = source('in', { format: 'rgba', width: 40, height: 4, colour: 'srgb' }).blur({
      sigma: 3,
    });
    const effect = await chain.compile(context);
    const pixels = sequence(160, (n) => (n % 40 < 20 ? [200, 0, 0, 255] : [0, 255, 0, 0]));
    const output = Buffer.alloc(640);
    await effect.run({ in: Buffer.from(pixels.flat()), output });
    const alpha = gaussian((x) => pixels[x][3], 21, 40, 3);
    expect([...output.subarray(84, 88)]).to.eql([200, 0, 0, Math.round(alpha)]);
  });
});
