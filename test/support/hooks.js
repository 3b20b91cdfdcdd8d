const { expect } = require('chai');
const { closeContexts } = require('.');

// Many tests leave calls unawaited on purpose, and none of those may fail.
const unhandled = [];
process.on('unhandledRejection', (reason) => unhandled.push(reason));

exports.mochaHooks = {
  async afterEach() {
    await closeContexts();
    expect(unhandled.splice(0), 'unhandled rejections').to.deep.equal([]);
    if (process.env.TEST_DRIVER_STRICT || process.env.TEST_DRIVER_PERSONALITY) {
      expect(require(process.env.NODENCL_LIBRARY).report().violations).to.deep.equal([]);
    }
  },
};
