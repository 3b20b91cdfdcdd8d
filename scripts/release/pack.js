// Packs the release in a folder of its own, so that the checkout's prebuilds/ stays its own build.
const fs = require('node:fs');
const { join } = require('node:path');
const manifest = require('../../package.json');
const { buildTypeScript } = require('../build');
const { CACHE, ROOT } = require('../files');
const { runTool } = require('../test-builds');
const { checkBinary } = require('./check-binary');
const { buildFor, TARGETS } = require('./toolchains');

const STAGE = join(CACHE, 'release');

/** Builds, checks and packs. Returns the tarball's path; `report` gets a line for each binary. */
async function packRelease(destination, report = () => {}) {
  buildTypeScript();
  fs.rmSync(STAGE, { recursive: true, force: true });
  for (const target of TARGETS) {
    const binary = await buildFor(target);
    report(`${target}: ${await checkBinary(target, binary)}`);
    fs.cpSync(binary, join(STAGE, 'prebuilds', target, 'nodencl.node'));
  }
  for (const path of [...manifest.files, 'README.md', 'LICENSE']) {
    if (path !== 'prebuilds') fs.cpSync(join(ROOT, path), join(STAGE, path), { recursive: true });
  }
  // The other scripts need a checkout.
  const shipped = { ...manifest, scripts: { install: manifest.scripts.install } };
  fs.writeFileSync(join(STAGE, 'package.json'), `${JSON.stringify(shipped, null, 2)}\n`);
  await runTool('npm', ['pack', '--pack-destination', destination], { cwd: STAGE });
  return join(destination, `${manifest.name}-${manifest.version}.tgz`);
}

module.exports = { packRelease };
