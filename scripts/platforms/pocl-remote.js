// PoCL-Remote's client and server, which Debian's binaries leave out, built in the Debian 13 system.
const fs = require('node:fs');
const { availableParallelism } = require('node:os');
const { join } = require('node:path');
const { CACHE } = require('../files');
const { runTool } = require('../test-builds');
const { inDebian13, prepareDebian13 } = require('./debian13');

const FOLDER = join(CACHE, 'pocl-remote');
const PREFIX = join(FOLDER, 'installed');
const STAMP = join(FOLDER, 'made');

const PACKAGES = ['pocl-source', 'cmake', 'g++', 'make', 'patch', 'pkg-config', 'xz-utils'];
const ON = ['REMOTE_CLIENT', 'REMOTE_SERVER', 'ICD'];
const OFF = [
  'LLVM',
  'HOST_CPU_DEVICES',
  'HWLOC',
  'LOADABLE_DRIVERS',
  'TESTS',
  'EXAMPLES',
  'POCLCC',
];
const OPTIONS = [
  ...ON.map((name) => `-DENABLE_${name}=ON`),
  ...OFF.map((name) => `-DENABLE_${name}=OFF`),
  '-DCMAKE_BUILD_TYPE=Release',
  '-DCMAKE_POSITION_INDEPENDENT_CODE=ON',
  `-DCMAKE_INSTALL_PREFIX=${PREFIX}`,
  // The server forgets this header, which GCC 14 no longer brings in by itself.
  '-DCMAKE_CXX_FLAGS=-include algorithm',
];

function run(...command) {
  const [tool, ...args] = inDebian13(command);
  return runTool(tool, args);
}

const CLIENT = 'lib/CL/devices/remote/communication.c';

/** Each is a file, a pattern and its replacement for sed. docs/remote.md gives users the same. */
const CORRECTIONS = [
  // Whatever address it is given, the server listens for other servers on every interface.
  ['pocld/daemon.cc', 'inet_addr("0.0.0.0")', 'inet_addr("127.0.0.1")'],
  // The client stores a time in a request after sending it. A synchronous one is on its caller's
  // stack, and if the reply has come by then, the store lands in another function's frame.
  [CLIENT, 'uint32_t msg_size = request_size (cmd', 'int timed = !cmd->synchronous; &'],
  [CLIENT, 'POCL_ATOMIC_STORE (cmd->client_write_end', 'if (timed) &'],
  // Servers that are linked to each other all fall silent when one dies. Only a context of several
  // devices would use the links.
  [CLIENT, 'tgt_base = src->next', 'tgt_base = NULL'],
];

async function correct(file, pattern, replacement) {
  const path = join(FOLDER, 'pocl', file);
  await run('grep', '-qF', pattern, path);
  await run('sed', '-i', `s/${pattern}/${replacement}/`, path);
}

/** Builds both if need be. Returns the variables through which test/remote finds them. */
async function preparePoclRemote() {
  await prepareDebian13([...PACKAGES, 'ocl-icd-opencl-dev']);
  if (!fs.existsSync(STAMP)) {
    console.error('nodencl: building PoCL-Remote under .cache, which takes about a minute');
    const build = join(FOLDER, 'build');
    fs.mkdirSync(FOLDER, { recursive: true });
    await run('tar', '-xf', '/usr/src/pocl.tar.xz', '-C', FOLDER);
    for (const correction of CORRECTIONS) await correct(...correction);
    await run('cmake', '-S', join(FOLDER, 'pocl'), '-B', build, ...OPTIONS);
    await run('make', '-C', build, `-j${availableParallelism()}`, 'install');
    fs.writeFileSync(STAMP, '');
  }
  return {
    OCL_ICD_VENDORS: '/etc/OpenCL/vendors/pocl.icd',
    POCLD: join(PREFIX, 'bin', 'pocld'),
    POCL_REMOTE_ICD: join(PREFIX, 'etc', 'OpenCL', 'vendors', 'pocl.icd'),
  };
}

module.exports = { preparePoclRemote };
