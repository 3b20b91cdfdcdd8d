const { expect } = require('chai');
const { CHAINS } = require('./support/chains');
const { countWork } = require('./support/counting');

describe("gpu: operations for each pixel, by Oclgrind's count", function () {
  for (const [title, { most }] of Object.entries(CHAINS).filter(([, { most }]) => most)) {
    it(`${title}: at most ${most}`, async function () {
      // A count that missed most of the listing must fail too.
      expect((await countWork(title)).operations).to.be.within(100, most);
    });
  }
});
