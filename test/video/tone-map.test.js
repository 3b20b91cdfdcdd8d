const { expect } = require('chai');
const { TRANSFERS, gamutChange } = require('./support/colorimetry');
const { suiteContext } = require('./support/context');
const { NARROW } = require('./support/converting');
const { inputArguments, rawVideo } = require('./support/ffmpeg');
const { makePicture, noise, pack, unpack } = require('./support/pictures');
const { given } = require('./support/recipes');

const toSdr = (recipe) => recipe.toneMap({ to: 'bt709', peak: 'peak' });
const greys = (format, width, height) =>
  makePicture(format, width, height, (c, x) => (c ? 512 : x));
const pqCode = (nits) => 64 + 876 * TRANSFERS.smpte2084.toSignal([nits])[0];

describe('video: toneMap', function () {
  const context = suiteContext();

  for (const [colour, output] of [
    ['bt2100-pq', {}],
    ['bt2100-hlg', {}],
    ['bt2100-pq', { vectorWidth: NARROW }],
  ]) {
    it(`follows BT.2390 from ${colour}, ${JSON.stringify(output)}`, async function () {
      for (const codes of [greys, undefined, noise]) {
        for (const peak of [203, 1000, 4000]) {
          await toSdr(given('clip', `v210 ${colour}`, 1024, 2, { codes })).check(context, output, {
            peak,
          });
        }
      }
    });
  }

  for (const [colour, peak, peakCode] of [
    ['bt2100-pq', 1000, pqCode(1000)],
    ['bt2100-pq', 10000, 940],
    ['bt2100-hlg', 1000, 940],
  ]) {
    it(`keeps a ${colour} ramp grey and rising, and puts ${peak} cd/m2 on white`, async function () {
      const ramp = toSdr(given('clip', `v210 ${colour}`, 1024, 1, { codes: greys }));
      const [luma, cb, cr] = (await ramp.render(context, {}, { peak })).map(({ values }) => [
        ...values,
      ]);
      expect(new Set([...cb, ...cr])).to.eql(new Set([512]));
      expect(luma).to.eql(luma.toSorted((a, b) => a - b));
      expect([luma[64], luma[Math.round(peakCode)], luma[1019]]).to.eql([64, 940, 940]);
      expect(luma[Math.round(0.85 * peakCode)]).to.be.below(939);
    });
  }

  it('keeps the hue of colours outside the new gamut', async function () {
    const colours = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [0, 1, 1],
      [1, 0, 1],
      [1, 0.6, 0],
      [0.1, 1, 0.3],
    ];
    const pixels = colours.flatMap((rgb) =>
      [0.05, 0.5, 4].map((level) => rgb.map((v) => v * level)),
    );
    const codes = makePicture('rgbaf32', pixels.length, 1, (c, x) => pixels[x][c] ?? 1);
    const mapped = given('light', 'rgbaf32 bt2100-pq', pixels.length, 1, { codes }).toneMap({
      to: 'bt709',
    });
    const planes = await mapped.render(context);
    const hueOf = ([r, g, b]) => Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b);
    pixels.forEach((rgb, x) => {
      const result = [0, 1, 2].map((c) => planes[c].values[x]);
      result.forEach((value) => expect(value).to.be.within(0, 1));
      expect(hueOf(result), String(rgb)).to.be.closeTo(
        hueOf(gamutChange('bt2020', 'bt709')(rgb)),
        1e-3,
      );
    });
  });

  // libplacebo lifts black to a thousandth of white, so the two part in the shadows.
  it("is within 1.5% of libplacebo's BT.2390 above half of the signal", async function () {
    const ramp = given('clip', 'v210 bt2100-pq', 1024, 2, { codes: greys });
    const graph = [
      'setparams=range=tv:color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc',
      'hwupload',
      'libplacebo=format=yuv444p10le:colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv' +
        ':tonemapping=bt.2390:tonemapping_param=0.5:peak_detect=0:dithering=none',
      'hwdownload,format=yuv444p10le',
    ];
    const args = [
      '-init_hw_device',
      'vulkan',
      ...inputArguments('yuv444p10le', 1024, 4),
      '-i',
      '-',
      '-vf',
      graph.join(),
    ];
    const planar = pack('yuv444p10le', greys('yuv444p10le', 1024, 4));
    const [theirs] = unpack('yuv444p10le', rawVideo(args, planar), 1024, 4);
    const [ours] = await toSdr(ramp).render(context, {}, { peak: 10000 });
    for (let code = ours.values.findIndex((luma) => luma > 502); code <= 940; code++) {
      expect(ours.values[code], `code ${code}`).to.be.closeTo(theirs.values[code], 0.015 * 876);
    }
  });
});
