// What the vendors' compilers make of effects, for GPUs that are not here.
const { expect } = require('chai');
const {
  compileForAmd,
  compileForIntel,
  compileForNvidia,
} = require('../../scripts/platforms/gpu-compilers');
const { openContext, temporaryFolder } = require('../support');
const { CHAINS } = require('./support/chains');
const { compileYardstick, kernelFilesOf, MOST_BUILD_SHARE } = require('./support/kernels');

const IN_REGISTERS = { scratchBytes: 0, spills: 0 };
const LEAST_WAVES = 8;
/** A busy host lengthens builds by half for many seconds on end, so a slow one is timed again. */
const TIMINGS = 12;

describe("gpu: the vendors' compilers", function () {
  const folder = temporaryFolder();
  let yardstick;
  before(async () => (yardstick = await compileYardstick(folder)));

  it('report the scratch memory and spills of a kernel that has them', function () {
    expect(yardstick.scratchBytes).to.be.above(0);
    expect(yardstick.spills).to.be.above(0);
  });

  async function checkOnIntel(file, product) {
    const most = MOST_BUILD_SHARE * yardstick.seconds;
    let built = await compileForIntel(file, product);
    expect(built, product).to.include(IN_REGISTERS);
    for (let n = 1; n < TIMINGS && built.seconds > most; n++)
      built = await compileForIntel(file, product);
    expect(built.seconds, `processor time for ${product}`).to.be.above(0).and.at.most(most);
  }

  for (const [title, chain] of Object.entries(CHAINS)) {
    it(`keep in registers, and build quickly: ${title}`, async function () {
      const files = await kernelFilesOf(await openContext(), chain, folder);
      expect(files).to.not.have.length(0);
      for (const file of files) {
        const amd = await compileForAmd(file);
        expect(amd, 'gfx1030').to.include(IN_REGISTERS);
        expect(amd.waves, 'waves on gfx1030').to.be.at.least(LEAST_WAVES);
        expect(await compileForNvidia(file), 'nvptx').to.deep.equal({ scratchBytes: 0, calls: [] });
        await checkOnIntel(file, 'tgllp');
        await checkOnIntel(file, 'dg2');
      }
    });
  }
});
