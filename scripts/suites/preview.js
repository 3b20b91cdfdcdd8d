const { prepareBrowser } = require('../platforms/chromium');
const { onlyDrivers } = require('../test-builds');

module.exports = {
  measure: { slow: true, files: ['test/measure'], prepare: () => onlyDrivers('pocl') },
  preview: {
    slow: true,
    files: ['test/preview'],
    prepare: async () => ({ ...onlyDrivers('pocl'), ...(await prepareBrowser()) }),
  },
};
