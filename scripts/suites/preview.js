const { prepareBrowser } = require('../platforms/chromium');
const { onlyDrivers } = require('../test-builds');

module.exports = {
  preview: {
    slow: true,
    files: ['test/preview'],
    prepare: async () => ({ ...onlyDrivers('pocl'), ...(await prepareBrowser()) }),
  },
};
