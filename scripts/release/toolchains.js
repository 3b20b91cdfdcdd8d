// How each shipped binary is compiled. Every compiler is Debian's.
const { join } = require('node:path');
const { symbols } = require('node-api-headers');
const { unpackDebian } = require('../platforms/debian-archive');
const { installPackages } = require('../system-packages');
const { buildLibrary, WARNINGS } = require('../test-builds');

const FLAGS = [
  '-O3',
  '-DNDEBUG',
  '-fvisibility=hidden',
  '-ffunction-sections',
  '-fdata-sections',
  ...WARNINGS,
];
const LINK_FLAGS = ['-s', '-Wl,--gc-sections'];

const MINGW = 'x86_64-w64-mingw32-g++-posix';

/** Debian's names for Node's architectures. */
const LINUX = {
  x64: { architecture: 'amd64', triple: 'x86_64-linux-gnu' },
  arm64: { architecture: 'arm64', triple: 'aarch64-linux-gnu' },
};

/** Debian 11's GCC 10, native and cross, whose C library is old enough. Returns its folder. */
function unpackDebian11() {
  const host = LINUX[process.arch];
  const packages = Object.values(LINUX).map((each) =>
    each === host ? 'g++-10' : `g++-10-${each.triple.replace('_', '-')}`,
  );
  return unpackDebian('debian11', {
    release: 'bullseye',
    architecture: host.architecture,
    packages,
  });
}

async function buildForLinux(arch) {
  const root = await unpackDebian11();
  const flags = [...FLAGS, `--sysroot=${root}`, '-fstack-protector-strong'];
  return buildLibrary(`linux-${arch}`, ['src', 'scripts/release/linux'], flags, {
    compiler: join(root, 'usr', 'bin', `${LINUX[arch].triple}-g++-10`),
    linkFlags: [
      ...LINK_FLAGS,
      '-static-libstdc++',
      '-static-libgcc',
      '-Wl,--version-script=scripts/release/linux/exports.map',
      '-Wl,--wrap=pthread_cond_clockwait',
      '-Wl,-z,relro',
      '-ldl',
    ],
    env: {
      PATH: `${join(root, 'usr', 'bin')}:${process.env.PATH}`,
      // The compiler's own libraries. The C library is in another folder, and stays this machine's.
      LD_LIBRARY_PATH: join(root, 'usr', 'lib', LINUX[process.arch].triple),
    },
  });
}

/** A macro that applies its argument to each name, for C++ that treats them all alike. */
const listMacro = (macro, names) => `-D${macro}(X)=${names.map((name) => `X(${name})`).join(' ')}`;

function installMingw() {
  installPackages('the Windows binary', ['g++-mingw-w64-x86-64-posix']);
  return MINGW;
}

function buildForWindows() {
  const functions = Object.values(symbols.v8).flat();
  const flags = [
    ...FLAGS,
    '-DNOMINMAX',
    '-DWIN32_LEAN_AND_MEAN',
    '-DNAPI_EXTERN=__declspec(dllimport)',
    listMacro('FOR_EACH_NODE_API_FUNCTION', functions),
  ];
  return buildLibrary('win32-x64', ['src', 'scripts/release/windows'], flags, {
    compiler: installMingw(),
    linkFlags: [...LINK_FLAGS, '-static', '-Wl,--no-insert-timestamp'],
  });
}

const BUILDS = {
  'linux-x64': () => buildForLinux('x64'),
  'linux-arm64': () => buildForLinux('arm64'),
  'win32-x64': buildForWindows,
};

/** Installs the target's toolchain, and returns the path of its binary. */
const buildFor = (target) => BUILDS[target]();

module.exports = {
  buildFor,
  installMingw,
  listMacro,
  TARGETS: Object.keys(BUILDS),
  unpackDebian11,
};
