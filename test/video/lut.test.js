const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { source } = require('nodencl/video');
const { temporaryFolder } = require('../support');
const { assertPlanesClose } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { inputArguments, rawVideo } = require('./support/ffmpeg');
const { noise, unpack } = require('./support/pictures');
const { cubeText, given } = require('./support/recipes');
const { look } = require('./support/shades');

const bend = (rgb) => rgb.map((value, c) => 1.2 * value ** (0.6 + 0.2 * c) - 0.1);

function save(tables) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'look.cube'), cubeText(tables));
  return folder;
}

describe('video: lut', function () {
  const context = suiteContext();
  const picture = given('picture', 'gbrp12le', 201, 8, { codes: noise });

  for (const size of [2, 5, 33]) {
    it(`is within a code of FFmpeg's lut3d, with ${size} points`, async function () {
      const tables = { cube: { size, at: look } };
      const args = [
        ...inputArguments('gbrp12le', 201, 8),
        '-i',
        '-',
        '-vf',
        'lut3d=look.cube:interp=tetrahedral',
      ];
      const theirs = unpack(
        'gbrp12le',
        rawVideo(args, picture.frames.picture, save(tables)),
        201,
        8,
      );
      assertPlanesClose(await picture.lut(tables).render(context), theirs, 1);
    });
  }

  for (const [kind, tables] of Object.entries({
    'a 1D table': { shaper: { size: 9, low: 0.1, high: 0.9, at: bend } },
    'a negative domain': { cube: { size: 4, low: -0.5, high: 1.25, at: look } },
    'a shaper and a cube': {
      shaper: { size: 17, low: -0.25, high: 1.5, at: bend },
      cube: { size: 5, low: -0.1, high: 1.1, at: look },
    },
  })) {
    it(`agrees with OpenColorIO on ${kind}`, async function () {
      const file = join(save(tables), 'look.cube');
      const planes = await picture.lut(tables).render(context);
      for (let n = 0; n < 8; n++) {
        const rgb = picture.codes.map(({ values }) => String(values[n] / 4095));
        const printed = execFileSync('ociochecklut', [file, ...rgb], { encoding: 'utf8' });
        const theirs = printed.trim().split(/\s+/).map(Number);
        expect(theirs).to.have.length(3);
        theirs.forEach((value, c) => {
          expect(planes[c].values[n]).to.be.closeTo(4095 * Math.min(Math.max(value, 0), 1), 0.6);
        });
      }
      await picture.lut(tables).check(context);
    });
  }

  it('makes the colour that it is said to, from which later steps convert', async function () {
    // Whatever comes, it gives 58% of PQ, which is SDR white.
    const white = cubeText({ shaper: { size: 2, at: () => [0.5807, 0.5807, 0.5807] } });
    const grey = source('input', { format: 'yuv444p', width: 2, height: 1, colour: 'bt709' });
    const chain = grey.lut(white, { to: 'bt2100-pq' });
    expect(chain.picture.colour.transfer).to.equal('smpte2084');
    const effect = await chain.compile(context, { colour: 'bt709' });
    const output = Buffer.alloc(6);
    await effect.run({ input: Buffer.alloc(6, 128), output });
    expect([...output]).to.deep.equal([235, 235, 128, 128, 128, 128]);
    expect(() => grey.lut(white, { to: 'pink' })).to.throw('Invalid to');
  });

  it("works on the R'G'B' of a Y'CbCr picture, and holds illegal codes at the table's edge", () =>
    given('clip', 'v210', 214, 6, { codes: noise })
      .lut({ cube: { size: 33, at: look } })
      .check(context));
});
