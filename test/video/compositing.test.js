const { expect } = require('chai');
const { refusal } = require('../support');
const { assertPlanesClose } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { makePicture, noise } = require('./support/pictures');
const { given } = require('./support/recipes');
const { FADE } = require('./support/shades');

/** Every code that v210 can carry out again. */
const legalNoise = (...size) =>
  noise(...size).map((plane) => ({
    ...plane,
    values: plane.values.map((code) => 4 + (code % 1016)),
  }));

describe('video: overlay, mix, crop and pad', function () {
  const context = suiteContext();
  const clip = given('clip', 'v210', 214, 20, { codes: legalNoise });
  const logo = given('logo', 'rgba srgb', 37, 9);
  const moving = { x: 'x', y: 'y', opacity: 'opacity' };
  const PLACES = [
    [0, 0],
    [91, 3],
    [-10, -4],
    [200, 15],
    [-37, 0],
    [214, 20],
    [-5000, 5000],
  ];

  it('lays a logo anywhere, over any edge, by its alpha and in the colour of the picture', async function () {
    for (const [x, y] of PLACES)
      await clip.overlay(logo, moving).check(context, {}, { x, y, opacity: 0.8 });
  });

  it('leaves every code outside an overlay untouched, and under a clear one', async function () {
    for (const [x, y, opacity] of [...PLACES.map((place) => [...place, 1]), [50, 5, 0]]) {
      const planes = await clip.overlay(logo, moving).render(context, {}, { x, y, opacity });
      planes.forEach((plane, c) => {
        const isUnder = (n) => {
          const [left, top] = [
            (n % plane.width) * (c ? 2 : 1) - x,
            Math.floor(n / plane.width) - y,
          ];
          return opacity > 0 && left >= 0 && left < 37 && top >= 0 && top < 9;
        };
        assertPlanesClose([plane], [clip.codes[c]], (n) => (isUnder(n) ? Infinity : 0));
      });
    }
  });

  it('leaves 4:2:0 untouched away from an overlay too', async function () {
    const base = given('clip', 'yuv420p', 101, 21, { codes: noise });
    const planes = await base.overlay(logo, { x: 11, y: 5 }).render(context);
    planes.forEach((plane, c) => {
      const isNear = (n) => {
        const [x, y] = [n % plane.width, Math.floor(n / plane.width)].map(
          (place) => place * (c ? 2 : 1),
        );
        return x >= 10 && x < 48 && y >= 4 && y < 14;
      };
      assertPlanesClose([plane], [base.codes[c]], (n) => (isNear(n) ? Infinity : 0));
    });
    expect(planes[0].values).to.not.eql(base.codes[0].values);
  });

  it('blends in light under an overlay, and nowhere else', () =>
    clip.overlay(logo, { x: 91, y: 3, in: 'light' }).check(context));

  it('lays a picture by the alpha that a shade gave it, over one with alpha of its own', () =>
    given('base', 'yuva444p10le', 51, 8)
      .overlay(given('top', 'v210', 30, 6).shade(FADE), { x: 7, y: 1 })
      .check(context));

  it('dissolves, and is exactly one picture or the other at the ends', async function () {
    const next = given('next', 'v210', 214, 20);
    const dissolve = clip.mix(next, { amount: 'amount' });
    await dissolve.check(context, {}, { amount: 0.3 });
    assertPlanesClose(await dissolve.render(context, {}, { amount: 0 }), clip.codes, 0);
    assertPlanesClose(await dissolve.render(context, {}, { amount: 1 }), next.codes, 0);
    await refusal(dissolve.render(context, {}, { amount: 1.5 }), 'amount', /0 to 1.*1\.5/);
    await refusal(dissolve.render(context), 'amount', /undefined/);
  });

  it('dissolves in light, to a picture of another format and colour', () =>
    given('clip', 'v210', 100, 6)
      .mix(given('next', 'nv12 bt601', 100, 6), { amount: 0.4, in: 'light' })
      .check(context));

  it('crops and pads with no change to a code, and the padding is black', async function () {
    const framed = clip
      .crop({ x: 'x', y: 3, width: 120, height: 10 })
      .pad({ width: 200, height: 16, x: 'left', y: 5 });
    const expected = makePicture('v210', 200, 16, (c, column, y) => {
      const step = c ? 2 : 1;
      const x = column * step - 38;
      if (x < 0 || x >= 120 || y < 5 || y >= 15) return c ? 512 : 64;
      return clip.codes[c].values[((y - 5 + 3) * 214 + x + 94) / step];
    });
    assertPlanesClose(await framed.render(context, {}, { x: 94, left: 38 }), expected, 0);
    await framed.check(context, {}, { x: 93, left: 38 });
    await refusal(framed.render(context, {}, { x: 95, left: 0 }), 'x', /94.*95/);
  });
});
