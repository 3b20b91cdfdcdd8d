// Installs system packages for work in a checkout. Installing nodencl itself never comes here.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

function hasCommand(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return (process.env.PATH ?? '').split(delimiter).some((path) => existsSync(join(path, file)));
}

const hasApt = () => existsSync('/etc/debian_version') && hasCommand('apt-get');

function isInstalled(name) {
  const query = spawnSync('dpkg-query', ['-W', '-f=${Status}', name], { encoding: 'utf8' });
  return query.stdout?.includes('install ok installed');
}

const asRoot = (command) => (process.getuid() === 0 ? command : ['sudo', ...command]);

function aptGet(...args) {
  const command = asRoot(['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args]);
  const stdio = ['inherit', 'ignore', 'inherit'];
  return spawnSync(command[0], command.slice(1), { stdio }).status === 0;
}

/** Installs those of Debian's packages that are missing, and says so first. Exits if it cannot. */
function installPackages(purpose, names) {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  if (hasApt()) {
    console.error(`nodencl: installing ${missing.join(', ')} with apt-get, for ${purpose}`);
    // One broken source fails the update, though the others may have all that is needed.
    aptGet('update');
    if (aptGet('install', '-y', '--no-install-recommends', ...missing)) return;
  }
  console.error(`nodencl: ${purpose} needs these packages of Debian or Ubuntu. Run:`);
  console.error(`  sudo apt-get install ${missing.join(' ')}`);
  process.exit(1);
}

const OTHER_SYSTEMS = {
  brew: { compiler: 'xcode-select --install', ffmpeg: 'brew install ffmpeg' },
  winget: {
    compiler: 'winget install Python.Python.3.12 Microsoft.VisualStudio.2022.BuildTools',
    ffmpeg: 'winget install Gyan.FFmpeg',
  },
  dnf: {
    compiler: 'sudo dnf install gcc-c++ make python3',
    ffmpeg: 'sudo dnf install ffmpeg-free',
  },
  pacman: { compiler: 'sudo pacman -S base-devel python', ffmpeg: 'sudo pacman -S ffmpeg' },
};

/** Installs a tool that is missing. Without apt, prints the command that would, and exits. */
function installTool(tool, purpose, debianPackages) {
  if (hasApt()) return installPackages(purpose, debianPackages);
  const manager =
    { darwin: 'brew', win32: 'winget' }[process.platform] ?? ['dnf', 'pacman'].find(hasCommand);
  const command = OTHER_SYSTEMS[manager]?.[tool] ?? `install ${debianPackages.join(', ')}`;
  console.error(`nodencl: ${purpose} needs a tool that is missing. Run:\n  ${command}`);
  process.exit(1);
}

const POCL_PACKAGES = ['ocl-icd-libopencl1', 'pocl-opencl-icd'];

module.exports = { asRoot, hasApt, hasCommand, installPackages, installTool, POCL_PACKAGES };
