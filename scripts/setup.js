// Makes a fresh clone ready to run: npm dependencies, the build, and an OpenCL device.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { buildAddon, buildTypeScript } = require('./build');
const { isStale, ROOT } = require('./files');
const system = require('./system-packages');

function installDependencies() {
  if (!isStale(join(ROOT, 'node_modules', '.package-lock.json'), ['package-lock.json'])) return;
  console.error('nodencl: installing npm dependencies');
  const command = 'npm ci --ignore-scripts --include=dev --no-audit --no-fund';
  const options = { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] };
  if (spawnSync(command, options).status !== 0) process.exit(1);
}

function installCompiler() {
  // On Windows, node-gyp finds Visual Studio by itself and explains when it cannot.
  if (process.platform === 'win32' || ['c++', 'make', 'python3'].every(system.hasCommand)) return;
  system.installTool('compiler', 'the build', ['g++', 'make', 'python3']);
}

/** What is wrong, or nothing. In a process of its own, as a loader looks for drivers only once. */
function findDeviceProblem() {
  const probe = `try { new (require('nodencl').clContext)().device; }
    catch (error) { if (error.code === 'ERR_NO_DEVICE') console.log(error.message); }`;
  return spawnSync(process.execPath, ['-e', probe], { cwd: ROOT, encoding: 'utf8' }).stdout.trim();
}

function installDriver() {
  if (!findDeviceProblem()) return;
  if (system.hasApt()) system.installPackages('an OpenCL device', system.POCL_PACKAGES);
  const problem = findDeviceProblem();
  if (!problem) return;
  console.error(problem);
  process.exit(1);
}

if (require.main === module) {
  installDependencies();
  installCompiler();
  buildAddon();
  buildTypeScript();
  installDriver();
}

module.exports = { installDependencies };
