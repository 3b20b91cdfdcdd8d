// Packages from npm that only tests need. They are large, or have install scripts that download
// more, so they are not in devDependencies, which every install from git would fetch and run.
// `node scripts/npm-tools.js node-av` makes one importable in this checkout.
const { exec } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const { promisify } = require('node:util');
const { CACHE, ROOT } = require('./files');

const LINKABLE = { 'node-av': 'node-av@6.1.1' };

/** Installs packages, given as `name@version`, and returns the node_modules that holds them. */
async function installNpmTools(...specs) {
  const folder = join(CACHE, 'npm', specs.join('+').replace(/[^\w.@+-]/g, '_'));
  const modules = join(folder, 'node_modules');
  // npm writes this last.
  if (fs.existsSync(join(modules, '.package-lock.json'))) return modules;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  // --force admits the binaries of other platforms.
  const options = '--ignore-scripts --force --no-audit --no-fund';
  await promisify(exec)(`npm install ${options} ${specs.join(' ')}`, { cwd: folder });
  return modules;
}

/** Lets examples and tests import a package by its name, as users would. */
async function linkNpmTool(name) {
  const link = join(ROOT, 'node_modules', name);
  const target = join(await installNpmTools(LINKABLE[name]), name);
  // A suite that is running may be using it.
  if (fs.existsSync(link) && fs.realpathSync(link) === fs.realpathSync(target)) return;
  fs.rmSync(link, { recursive: true, force: true });
  fs.symlinkSync(target, link, 'junction');
}

if (require.main === module) process.argv.slice(2).forEach(linkNpmTool);

module.exports = { installNpmTools, linkNpmTool };
