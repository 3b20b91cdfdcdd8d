// The suite that drives `nodencl preview` in Debian's Chromium.
const { join } = require('node:path');
const { installNpmTools } = require('./npm-tools');
const { installPackages } = require('./system-packages');
const { onlyDrivers } = require('./test-builds');

/** Installs what test/preview/support/browser.js needs, and returns the variable that finds it. */
async function prepareBrowser() {
  installPackages('the tests of the preview', ['chromium', 'fonts-dejavu-core']);
  const modules = await installNpmTools('playwright-core@1.64.1');
  return { NODENCL_PLAYWRIGHT: join(modules, 'playwright-core') };
}

const PREVIEW_SUITE = {
  slow: true,
  files: ['test/preview'],
  prepare: async () => ({ ...onlyDrivers('pocl'), ...(await prepareBrowser()) }),
};

module.exports = { prepareBrowser, PREVIEW_SUITE };
