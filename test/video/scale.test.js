const { expect } = require('chai');
const { assertPlanesClose } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { NARROW, WIDE } = require('./support/converting');
const { makePicture } = require('./support/pictures');
const { given } = require('./support/recipes');
const { checkScaling } = require('./support/zscale');

describe('video: scale', function () {
  const context = suiteContext();

  for (const [format, chromaLocation, vectorWidth] of [
    ['v210', 'left', WIDE],
    ['yuv420p10le', 'center', NARROW],
  ]) {
    for (const filter of ['bilinear', 'bicubic', 'lanczos']) {
      it(`is within a code of zscale: ${format}, ${chromaLocation}, ${filter}, in vectors of ${vectorWidth}`, async function () {
        const clip = given('clip', format, 212, 44, { chromaLocation });
        for (const [width, height] of [
          [106, 22],
          [334, 58],
        ]) {
          await checkScaling(context, clip, { width, height, filter }, { vectorWidth });
        }
      });
    }
  }

  for (const format of ['yuv420p', 'p010le', 'yuv444p10le']) {
    it(`has every tap, in the middle of a row and at its end: ${format}, in vectors of 8`, async function () {
      // Six taps and eight lie near enough to be picked from vectors, and ten do not.
      for (const width of [140, 106, 86]) {
        const scaled = given('clip', format, 210, 24).scale({ width, height: 16 });
        await scaled.check(context, { vectorWidth: 8 });
      }
    });
  }

  it('has chroma for the rows of 4:2:0 that an odd crop moves onto the grid', async function () {
    const ramp = (row) => 200 + 8 * row;
    const codes = makePicture('yuv420p10le', 192, 64, (c, x, y) => (c ? ramp(2 * y + 0.5) : 500));
    const cropped = given('clip', 'yuv420p10le', 192, 64, { codes })
      .scale({ width: 96, height: 32 })
      .crop({ y: 7, width: 96, height: 16 });
    // Row n of the scaled picture lies at 2n + 0.5 in the source.
    const expected = makePicture('yuv420p10le', 96, 16, (c, x, y) =>
      c ? ramp(2 * (7 + 2 * y + 0.5) + 0.5) : 500,
    );
    assertPlanesClose(await cropped.render(context, { vectorWidth: 8 }), expected, 0);
  });

  it('keeps the fields of an interlaced picture apart, and in their places', async function () {
    const options = { interlaced: true };
    await given('clip', 'v210', 96, 48, options).scale({ width: 64, height: 20 }).check(context);
    const combed = (format, width, height) =>
      makePicture(format, width, height, (c, x, y) => (y % 2 ? 800 : 200));
    const scaled = given('clip', 'v210', 96, 48, { ...options, codes: combed }).scale({
      width: 64,
      height: 20,
    });
    assertPlanesClose(await scaled.render(context), combed('v210', 64, 20), 0);
  });

  it('leaves no fringe of the colour that transparent pixels hide', async function () {
    const isInside = (x, y) => Math.hypot(x - 20, y - 20) < 13;
    const codes = makePicture(
      'rgba',
      41,
      41,
      (c, x, y) => (isInside(x, y) ? [200, 30, 60, 255] : [0, 255, 0, 0])[c],
    );
    const scaled = given('logo', 'rgba srgb', 41, 41, { codes }).scale({ width: 67, height: 29 });
    const planes = await scaled.render(context);
    const alphas = planes[3].values;
    expect(alphas.filter((alpha) => alpha > 0 && alpha < 255).length).to.be.above(50);
    alphas.forEach((alpha, n) => {
      if (alpha === 0) return;
      [200, 30, 60].forEach((code, c) =>
        expect(planes[c].values[n], `alpha ${alpha}`).to.be.closeTo(code, 1),
      );
    });
  });

  it('averages light, not signal, when asked to', async function () {
    const codes = makePicture('v210', 96, 16, (c, x, y) => (c > 0 ? 512 : y % 2 ? 940 : 64));
    const halved = given('clip', 'v210', 96, 16, { codes }).scale({
      width: 96,
      height: 8,
      filter: 'bilinear',
      in: 'light',
    });
    const [luma] = await halved.render(context);
    expect(luma.values[4 * 96]).to.equal(Math.round(64 + 876 * 0.5 ** (1 / 2.4)));
  });
});
