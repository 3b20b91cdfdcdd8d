// A build from source on Windows, as far as it can be followed without Visual Studio.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { node, outputOf, ROOT, temporaryFolder } = require('../support');
const { nodeOfVersion } = require('./support/project');

/** Configures as Node 26 for Windows does, which was built with Clang's link-time optimisation. */
async function optionsFor(bindingGyp) {
  const cwd = temporaryFolder();
  fs.writeFileSync(join(cwd, 'binding.gyp'), bindingGyp);
  for (const name of ['src', 'node_modules']) fs.symlinkSync(join(ROOT, name), join(cwd, name));
  const configure = [
    require.resolve('node-gyp/bin/node-gyp.js'),
    'configure',
    `--nodedir=${join(await nodeOfVersion(26), '..', '..')}`,
    '--enable-thin-lto=true',
    '--lto-jobs=2',
    '--',
    ...['-f', join(__dirname, 'support', 'msvs_options.py'), '-DOS=win'],
  ];
  const env = {
    GYP_MSVS_VERSION: '2022',
    GYP_MSVS_OVERRIDE_PATH: cwd,
    PYTHONDONTWRITEBYTECODE: '1',
    // The environment's settings win over the command line's.
    npm_config_nodedir: undefined,
  };
  return outputOf(node(configure, { cwd, env }));
}

describe('binding.gyp, for Visual Studio', () => {
  it("drops the options of Node 26's own build that MSVC refuses, and keeps the others", async () => {
    const words = async (text) => (await optionsFor(text)).trim().split(/\s+/);
    const inherited = await words("{ 'targets': [{ 'target_name': 'plain' }] }");
    const refused = ['-flto=thin', '/opt:lldltojobs=2'];
    expect(inherited).to.include.members(refused);
    expect(await words(fs.readFileSync(join(ROOT, 'binding.gyp')))).to.deep.equal(
      inherited.filter((option) => !refused.includes(option)),
    );
  });
});
