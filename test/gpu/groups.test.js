// What work-items share in a GPU's shape, at sizes that take several groups and end within one.
const { expect } = require('chai');
const { suiteContext } = require('../video/support/context');
const { given } = require('../video/support/recipes');
const { GAIN } = require('../video/support/shades');

const OUTPUT = { vectorWidth: 1 };

describe('gpu: groups', function () {
  const context = suiteContext();

  /** `kernels` shows that the case takes the way that its title says. */
  function check(recipe, kernels, output, values) {
    expect(recipe.chain.plan({ ...OUTPUT, ...output })).to.have.length(kernels);
    return recipe.check(context, { ...OUTPUT, ...output }, values);
  }

  it('share tiles of 4:2:0 chroma', () =>
    check(given('a', 'nv12', 139, 35).shade(GAIN), 1, {}, { gain: 0.9 }));

  it('share tiles of each field, with centred chroma', () =>
    check(given('a', 'yuv444p10le', 131, 66, { interlaced: true }), 1, {
      chromaLocation: 'center',
      format: 'yuv420p10le',
    }));

  it("share a tile of a logo's alpha, whose frame is read past its edges", () =>
    check(
      given('a', 'yuv420p', 41, 9).overlay(given('logo', 'rgba srgb', 21, 7), { x: 3, y: 1 }),
      2,
    ));

  it('share the row that a scale reduces', () =>
    check(given('a', 'yuv420p10le', 1201, 7).scale({ width: 531, height: 4 }), 1));

  it('share the row that a scale enlarges, with alpha', () =>
    check(given('a', 'rgba64le', 97, 2).scale({ width: 523, height: 2, filter: 'bilinear' }), 1));

  it('share a row for v210, and lay a logo over it', () =>
    check(
      given('a', 'v210', 700, 3)
        .scale({ width: 530, height: 2 })
        .overlay(given('logo', 'v210', 12, 2), { x: 504, y: 0 }),
      1,
      { format: 'v210' },
    ));

  it('end a pass after a scale whose pixels a later step moves', () =>
    check(
      given('a', 'gbrp10le', 90, 4)
        .scale({ width: 61, height: 3 })
        .crop({ x: 5, y: 1, width: 50, height: 2 }),
      2,
    ));

  it('end a pass before a scale whose row does not fit in local memory', () =>
    check(given('a', 'yuv444p10le', 2500, 2).scale({ width: 401, height: 2 }), 2));

  it('end a pass before a scale of subsampled chroma that is then moved', () =>
    check(
      given('a', 'yuv422p10le', 90, 4)
        .scale({ width: 62, height: 3 })
        .pad({ width: 70, height: 4, x: 4, y: 1 }),
      2,
    ));
});
