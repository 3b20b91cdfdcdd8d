// A Debian 13 system under .cache/, for its PoCL 6 and Rusticl 25. Using it needs root.
// `node scripts/platforms/debian13.js COMMAND...` makes it, and runs a command in it.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const { CACHE, ROOT } = require('../files');
const { asRoot, POCL_PACKAGES } = require('../system-packages');
const { runTool } = require('../test-builds');
const { debianMirror, KEYRING } = require('./debian-archive');

const SYSTEM = join(CACHE, 'debian13');
const STAMP = join(CACHE, 'debian13.made');

// The mounts are private to the command, so none outlives it and the folder is safe to delete.
const ENTER = `set -e; system=$1 project=$2 node=$3; shift 3
  for path in /dev /proc /sys /tmp "$project"; do
    mkdir -p "$system$path"; mount --rbind "$path" "$system$path"
  done
  mkdir -p "$(dirname "$system$node")"; touch "$system$node"; mount --bind "$node" "$system$node"
  exec chroot "$system" env -C "$project" "$@"`;

// How this machine's apt reaches its mirror, such as through a proxy.
const COPY_APT_SETTINGS = `apt-config dump | grep -E '^Acquire::(https?::|Check-)' > "$1/etc/apt/apt.conf.d/99host" || true`;

/**
 * The command line that runs `command` in the system, with the variables of `env`. The project,
 * /tmp and this Node are at their usual paths there, and the network is shared.
 */
function inDebian13(command, env = {}) {
  const settings = Object.entries(env).map((pair) => pair.join('='));
  const enter = ['sh', '-c', ENTER, 'sh', SYSTEM, ROOT, process.execPath];
  return asRoot(['unshare', '--mount', ...enter, ...settings, ...command]);
}

const run = ([tool, ...args]) => runTool(tool, args);

/** Makes the system if it is not there, with its drivers and these further packages. */
async function prepareDebian13(packages = []) {
  if (!fs.existsSync(STAMP)) {
    console.error('nodencl: installing Debian 13 under .cache, which takes about two minutes');
    const options = ['--variant=minbase', `--keyring=${KEYRING}`];
    await run(asRoot(['rm', '-rf', '--one-file-system', SYSTEM]));
    fs.mkdirSync(CACHE, { recursive: true });
    await run(asRoot(['debootstrap', ...options, 'trixie', SYSTEM, await debianMirror()]));
    await run(asRoot(['sh', '-c', COPY_APT_SETTINGS, 'sh', SYSTEM]));
    await run(inDebian13(['apt-get', '-qq', 'update']));
    fs.writeFileSync(STAMP, '');
  }
  const install = ['apt-get', '-qq', 'install', '-y', '--no-install-recommends'];
  const wanted = [...POCL_PACKAGES, 'mesa-opencl-icd', 'libatomic1', ...packages];
  await run(inDebian13([...install, ...wanted], { DEBIAN_FRONTEND: 'noninteractive' }));
}

if (require.main === module) {
  prepareDebian13().then(() => {
    const [tool, ...args] = inDebian13(process.argv.length > 2 ? process.argv.slice(2) : ['bash']);
    process.exitCode = spawnSync(tool, args, { stdio: 'inherit' }).status ?? 1;
  });
}

module.exports = { inDebian13, prepareDebian13 };
