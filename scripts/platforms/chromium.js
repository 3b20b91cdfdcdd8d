// Debian's Chromium, in which `nodencl preview` is tested and timed.
const { join } = require('node:path');
const { installNpmTools } = require('../npm-tools');
const { installPackages } = require('../system-packages');

/** Installs what test/preview/support/browser.js needs, and returns the variable that finds it. */
async function prepareBrowser() {
  installPackages('the tests of the preview', ['chromium', 'fonts-dejavu-core']);
  const modules = await installNpmTools('playwright-core@1.64.1');
  return { NODENCL_PLAYWRIGHT: join(modules, 'playwright-core') };
}

module.exports = { prepareBrowser };
