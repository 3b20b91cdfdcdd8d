// The release tarball as a user installs it, with this checkout's tests beside it.
const fs = require('node:fs');
const { join } = require('node:path');
const { CACHE, ROOT } = require('../files');
const { packRelease } = require('../release/pack');
const { runTool } = require('../test-builds');

const PROJECT = join(CACHE, 'installed');

/** Tests that run from here get the installed package for `require('nodencl')`. */
const INSTALLED = join(PROJECT, 'node_modules', 'nodencl');

async function install() {
  fs.rmSync(PROJECT, { recursive: true, force: true });
  fs.mkdirSync(PROJECT, { recursive: true });
  const tarball = await packRelease(PROJECT);
  fs.writeFileSync(join(PROJECT, 'package.json'), '{ "private": true }\n');
  await runTool('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', tarball], {
    cwd: PROJECT,
  });
  for (const path of ['test', 'examples', '.mocharc.json'])
    fs.cpSync(join(ROOT, path), join(INSTALLED, path), { recursive: true });
  return tarball;
}

let installing;

/** Builds and installs the release, once in a process. Returns the tarball's path. */
const installRelease = () => (installing ??= install());

module.exports = { INSTALLED, installRelease };
