// What the formats are compared with: Mesa's llvmpipe, and the transitions that people use.
const fs = require('node:fs');
const { join } = require('node:path');
const { CACHE, isStale } = require('../../../scripts/files');
const { installNpmTools } = require('../../../scripts/npm-tools');
const { installPackages } = require('../../../scripts/system-packages');
const { runTool, WARNINGS } = require('../../../scripts/test-builds');

const SOURCE = join(__dirname, 'gl.c');
const GL = join(CACHE, 'gl');
const PACKAGES = ['libegl-dev', 'libgles-dev', 'libegl-mesa0', 'libgl1-mesa-dri'];

/** Builds gl.c, and returns the variable that finds the transitions. */
async function prepareReferences() {
  installPackages('the tests of GLSL', PACKAGES);
  const modules = await installNpmTools('gl-transitions@1.71.0');
  if (isStale(GL, [SOURCE])) {
    // Another suite may be running it.
    const draft = `${GL}.${process.pid}`;
    await runTool('gcc', ['-O1', ...WARNINGS, SOURCE, '-lEGL', '-lGLESv2', '-o', draft]);
    fs.renameSync(draft, GL);
  }
  return { NODENCL_TRANSITIONS: join(modules, 'gl-transitions') };
}

module.exports = { GL, prepareReferences };
