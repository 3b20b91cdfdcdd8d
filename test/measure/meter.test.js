const { expect } = require('chai');
const { source } = require('nodencl/video');
const { rejection } = require('../support');
const { suiteContext } = require('../video/support/context');
const { makePicture, mildNoise, noise, pack, unpack } = require('../video/support/pictures');
const { countsOf, lightLevelsOf } = require('./reference');

const SIZES = { columns: 37, levels: 100, size: 64 };
const SCOPES = {
  levels: true,
  histogram: true,
  waveform: { columns: SIZES.columns, levels: SIZES.levels },
  vectorscope: { size: SIZES.size },
};
const GAIN = 'Pixel f(Pixel p, float gain) { p.r *= gain; p.g *= gain; p.b *= gain; return p; }';

function expectLight(light, expected) {
  for (const key of ['peak', 'mean'])
    expect(light[key], key).to.be.closeTo(expected[key], 2e-4 * expected[key]);
}

describe('a meter', () => {
  const context = suiteContext();

  for (const [shape, vectorWidth] of [
    ["the device's shape", undefined],
    ["a GPU's shape", 1],
  ]) {
    describe(`in ${shape}`, () => {
      for (const picture of [
        { format: 'v210', width: 410, height: 23, colour: 'bt2100-pq' },
        { format: 'yuv420p', width: 203, height: 21, colour: 'bt709', interlaced: true },
        { format: 'rgba64le', width: 101, height: 9, colour: 'bt2100-hlg' },
      ]) {
        it(`counts every sample of ${picture.format} once, and finds its light`, async () => {
          const { format, width, height } = picture;
          const planes = noise(format, width, height);
          planes[0].values[width] = 1;
          const options = { ...SCOPES, light: true, vectorWidth };
          const meter = await source('clip', picture).measure(context, options);
          const reading = await meter.run({ clip: pack(format, planes) });
          expect(meter.passes).to.have.length(1);
          expect(reading).to.deep.include(countsOf(planes, picture, SIZES));
          expectLight(reading.light, lightLevelsOf(planes, picture));
        });
      }

      it('is fused with a chain, and counts the codes that its effect writes', async () => {
        const picture = { format: 'yuv422p10le', width: 210, height: 45, colour: 'bt709' };
        const chain = source('clip', picture).shade(GAIN);
        const output = { dither: true, vectorWidth };
        const [meter, effect] = await Promise.all([
          chain.measure(context, { ...output, histogram: true }),
          chain.compile(context, output),
        ]);
        expect(meter.passes).to.have.length(1);
        expect(meter.parameters).to.deep.equal(effect.parameters);
        const clip = pack(picture.format, mildNoise(picture.format, 210, 45));
        const gains = [0.5, 3];
        const readings = await Promise.all(gains.map((gain) => meter.run({ clip, gain })));
        for (const [at, gain] of gains.entries()) {
          const frame = Buffer.alloc(effect.outputBytes);
          await effect.run({ clip, gain, output: frame });
          const { histogram } = countsOf(unpack(picture.format, frame, 210, 45), picture, SIZES);
          expect(readings[at]).to.deep.equal({ histogram });
        }
      });

      it('finds black bars through noise, but not through a subtitle', async () => {
        const picture = { format: 'yuv420p10le', width: 200, height: 60, colour: 'bt709' };
        const meter = await source('clip', picture).measure(context, { bars: true, vectorWidth });
        const barsOf = async (lumaAt) => {
          const codeAt = (c, x, y) => (c > 0 ? 512 : (lumaAt(x, y) ?? 56 + ((x + y) % 3) * 10));
          const clip = pack(picture.format, makePicture(picture.format, 200, 60, codeAt));
          return (await meter.run({ clip })).bars;
        };
        const dim = (x, y) => (x >= 7 && x < 190 && y >= 5 && y < 48 ? 110 : undefined);
        expect(await barsOf(dim)).to.deep.equal({ top: 5, bottom: 12, left: 7, right: 10 });
        const titled = (x, y) => (y === 55 && x > 90 && x < 94 ? 940 : dim(x, y));
        expect(await barsOf(titled)).to.include({ bottom: 4 });
        expect(await barsOf(() => 64)).to.eql({ top: 60, bottom: 60, left: 200, right: 200 });
      });
    });
  }

  it('makes the frame first where chroma is filtered down to 4:2:0', async () => {
    const from = { format: 'rgb24', width: 50, height: 11, colour: 'srgb' };
    const to = { format: 'yuv420p', colour: 'bt709' };
    const chain = source('clip', from);
    const meter = await chain.measure(context, { ...to, ...SCOPES, light: true });
    const effect = await chain.compile(context, to);
    const [clip, output] = [
      pack('rgb24', noise('rgb24', 50, 11)),
      Buffer.alloc(effect.outputBytes),
    ];
    await effect.run({ clip, output });
    const [reading, planes] = [await meter.run({ clip }), unpack(to.format, output, 50, 11)];
    expect(meter.passes).to.have.length(2);
    expect(reading).to.deep.include(countsOf(planes, to, SIZES));
    expectLight(reading.light, lightLevelsOf(planes, to));
  });

  it("puts an RGB picture's colours at their Cb and Cr", async () => {
    const picture = { format: 'rgb24', width: 2, height: 1, colour: 'bt709', range: 'limited' };
    const meter = await source('clip', picture).measure(context, { vectorscope: true });
    const { counts } = (await meter.run({ clip: Buffer.of(180, 16, 16, 16, 16, 180) })).vectorscope;
    // 75% red and blue, from SMPTE RP 219.
    expect([counts[212 * 256 + 109], counts[120 * 256 + 212]]).to.deep.equal([1, 1]);
  });

  it('finds the light of floats, with NaN and negative values as none', async () => {
    const picture = { format: 'rgbaf32', width: 4, height: 1, colour: 'bt709' };
    const meter = await source('clip', picture).measure(context, { light: true });
    const floats = Float32Array.of(1, 99, 2, 1, NaN, NaN, NaN, 1, -5, -5, -5, 1, 0, 0, 1, 1);
    const clip = Buffer.from(floats.buffer);
    expectLight((await meter.run({ clip })).light, { peak: 99 * 203, mean: 25 * 203 });
    meter.dispose();
    expect((await rejection(meter.run({ clip }))).code).to.equal('ERR_EFFECT_DISPOSED');
  });

  it('refuses bad options, by name', async () => {
    const chain = source('clip', { format: 'yuv420p', width: 64, height: 8, colour: 'bt709' });
    for (const [options, said] of [
      [undefined, 'Invalid options: expected an object'],
      [{}, 'at least one of levels, light'],
      [{ histogramme: true }, 'histogramme'],
      [{ levels: 1 }, 'Invalid levels'],
      [{ waveform: { columns: 65 } }, 'waveform.columns: expected an integer from 1 to 64'],
      [{ vectorscope: { size: 512 } }, 'vectorscope.size: expected an integer from 1 to 256'],
      [{ levels: true, format: 'rgbaf32' }, 'one that has codes for levels'],
    ])
      expect((await rejection(chain.measure(context, options))).message).to.include(said);
  });
});
