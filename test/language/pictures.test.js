// pixelAt and sampleAt, against the same reads in JavaScript.
const { expect } = require('chai');
const { suiteContext } = require('../video/support/context');
const { NARROW, WIDE } = require('../video/support/converting');
const { assertPlanesClose } = require('../video/support/compare');
const { makePlane } = require('../video/support/pictures');
const { given } = require('../video/support/recipes');
const { GAIN, SAME } = require('../video/support/shades');
const { floatPicture, isByPixel, pixelsOf } = require('./support/floats');

const within = (at, size) => (at > 0 ? Math.min(at, size - 1) : 0);
const pixelAt = ({ at, width, height }, x, y) => at(within(x, width), within(y, height));

function sampleAt(picture, givenX, givenY) {
  const [x, y] = [within(givenX, picture.width), within(givenY, picture.height)];
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const mix = (first, second, way) => first.map((value, c) => value + (second[c] - value) * way);
  const row = (at) => mix(pixelAt(picture, left, at), pixelAt(picture, left + 1, at), x - left);
  return mix(row(top), row(top + 1), y - top);
}

const speckled = (x, y) => [3, 5, 7, 11].map((k) => ((k * x * x + 13 * y + k * x * y) % 32) / 32);

function expectPixels(pixels, { width }, expected) {
  for (const [n, pixel] of pixels.entries()) {
    const [x, y] = [n % width, Math.floor(n / width)];
    expected(x, y).forEach((value, c) => expect(pixel[c], `${x}, ${y}`).to.be.closeTo(value, 1e-4));
  }
}

describe('the language: reading pictures', function () {
  const context = suiteContext();
  const [input, other] = [
    floatPicture('in', 131, 5, speckled),
    floatPicture('other', 37, 9, speckled),
  ];
  const frames = { ...input.frames, ...other.frames };

  for (const [how, vectorWidth, extra] of [
    ['wide', WIDE, ''],
    ["the device's own", undefined, ''],
    ['narrow', NARROW, ''],
    ['no', undefined, 'goto on; on:;'],
  ]) {
    it(`reads any place of several pictures, in ${how} vectors`, async function () {
      const text = `Pixel f(Pixel p, Picture input, Picture other, float2 by, int2 far) { ${extra}
        Pixel near = pixelAt(input, p.x - 2, p.y + 1), away = pixelAt(other, far.x - p.x, p.y * far.y);
        Pixel moved = sampleAt(other, p.x * by.x - 3, p.y + by.y);
        p.rgba = (near.rgba + 2 * away.rgba + 4 * moved.rgba + pixelAt(other, p.x, p.y).rgba) / 8;
        p.r += input.width + 2 * other.height;
        return p;
      }`;
      const chain = input.chain.shade(text, { pictures: { other: other.chain } });
      for (const [by, far] of [
        [
          [0.375, -1.25],
          [50, 3],
        ],
        [
          [NaN, Infinity],
          [2 ** 31 - 1, -(2 ** 28)],
        ],
        [
          [-1e30, NaN],
          [-(2 ** 30), 2 ** 28],
        ],
      ]) {
        const { pixels, effect } = await pixelsOf(
          context,
          chain,
          { ...frames, by, far },
          { vectorWidth },
        );
        expect(isByPixel(effect.passes)).to.equal(extra !== '');
        expectPixels(pixels, input, (x, y) => {
          const [near, away] = [
            pixelAt(input, x - 2, y + 1),
            pixelAt(other, far[0] - x, y * far[1]),
          ];
          const [moved, same] = [sampleAt(other, x * by[0] - 3, y + by[1]), pixelAt(other, x, y)];
          return near.map(
            (v, c) => (v + 2 * away[c] + 4 * moved[c] + same[c]) / 8 + (c ? 0 : 131 + 18),
          );
        });
      }
    });
  }

  for (const vectorWidth of [undefined, WIDE, NARROW]) {
    it(`reads at an offset that a row shares, with a vector width of ${vectorWidth ?? 'its own'}`, async function () {
      const thin = floatPicture('other', 3, 2, speckled);
      const text = `Pixel f(Pixel p, Picture input, Picture other, int by, int taps) {
        p.rgba = pixelAt(other, by + p.x, p.y).rgba;
        for (int n = 0; n < taps; n++) p.rgba += pixelAt(input, p.x - n + by, 2 * p.y - n).rgba;
        p.rgba /= 4;
        return p;
      }`;
      const chain = input.chain.shade(text, { pictures: { other: thin.chain } });
      for (const by of [0, 7, -120, 129, 2 ** 30, -(2 ** 30)]) {
        const values = { ...input.frames, ...thin.frames, by, taps: 3 };
        const { pixels } = await pixelsOf(context, chain, values, { vectorWidth });
        expectPixels(pixels, input, (x, y) =>
          [0, 1, 2].reduce(
            (sum, n) => sum.map((v, c) => v + pixelAt(input, x - n + by, 2 * y - n)[c] / 4),
            pixelAt(thin, x + by, y).map((v) => v / 4),
          ),
        );
      }
    });
  }

  it('samples a picture of one pixel, and one that a helper is given', async function () {
    const dot = floatPicture('other', 1, 1, () => [0.25, 0.5, 2, 1]);
    const text = `Pixel from(Picture picture, Pixel p) { return sampleAt(picture, p.x + 0.5f, p.y - 0.25f); }
      Pixel f(Pixel p, Picture input, Picture other) { return from(p.x % 3 ? input : other, p); }`;
    const chain = input.chain.shade(text, { pictures: { other: dot.chain } });
    const { pixels } = await pixelsOf(context, chain, { ...input.frames, ...dot.frames });
    expectPixels(pixels, input, (x, y) => sampleAt(x % 3 ? input : dot, x + 0.5, y - 0.25));
  });

  const MIRROR =
    'Pixel f(Pixel p, Picture other) { return pixelAt(other, other.width - 1 - p.x, p.y); }';
  const mirrored = ({ width, values }) =>
    makePlane(width, values.length / width, (x, y) => values[y * width + width - 1 - x]);

  for (const domain of ['light', 'signal']) {
    it(`converts another picture to the chain's colour, and to ${domain}`, async function () {
      const [clip, old] = [
        given('clip', 'yuv444p10le', 50, 6),
        given('old', 'yuv420p bt601', 50, 6),
      ];
      const chain = clip.chain.shade(MIRROR, { in: domain, pictures: { other: old.chain } });
      const recipe = Object.assign(clip.shade(SAME), {
        chain,
        frames: { ...clip.frames, ...old.frames },
      });
      const expected = old.exactly({ format: 'yuv444p10le', colour: 'bt709' }).map(mirrored);
      assertPlanesClose(await recipe.render(context), expected, 0.8);
    });
  }

  it('takes a fork of its own chain as another picture', async function () {
    const clip = given('clip', 'gbrp10le', 50, 6);
    const fork = clip.shade(GAIN);
    const chain = clip.chain.shade(MIRROR, { pictures: { other: fork.chain } });
    const made = await Object.assign(clip.shade(SAME), { chain }).render(
      context,
      {},
      { gain: 0.5 },
    );
    assertPlanesClose(made, fork.exactly({}, { gain: 0.5 }).map(mirrored), 0.8);
  });
});
