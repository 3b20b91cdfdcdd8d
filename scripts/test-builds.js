// Native builds that only tests and benchmarks need. They go to .cache/, and need Linux.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const { availableParallelism } = require('node:os');
const { dirname, join } = require('node:path');
const { promisify } = require('node:util');
const { NODE_HEADERS } = require('./compile-addon');
const { CACHE, filesUnder, isStale, ROOT } = require('./files');

const sourcesUnder = (folder) => filesUnder(folder).filter((file) => file.endsWith('.cpp'));

/** As in binding.gyp. */
const ADDON_FLAGS = [
  '-std=c++17',
  '-Isrc',
  ...['-isystem', NODE_HEADERS],
  ...['-isystem', dirname(require.resolve('node-addon-api'))],
  '-DNAPI_VERSION=8',
  '-DNAPI_CPP_EXCEPTIONS',
  '-DNODE_ADDON_API_DISABLE_DEPRECATED',
  '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
];

const runTool = (command, args) =>
  promisify(execFile)(command, args, { cwd: ROOT, maxBuffer: 2 ** 26 });

/** Calls `task` for each item, as many at a time as there are cores. */
async function inParallel(items, task) {
  const left = [...items];
  const work = async () => {
    while (left.length > 0) await task(left.shift());
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

async function buildLibrary(name, folder, flags) {
  const library = join(CACHE, `${name}.node`);
  if (!isStale(library, [folder])) return library;
  fs.mkdirSync(join(CACHE, name), { recursive: true });
  const objectOf = (source) => join(CACHE, name, `${source.replaceAll('/', '-')}.o`);
  const sources = sourcesUnder(folder);
  await inParallel(sources, (source) =>
    runTool('g++', [...ADDON_FLAGS, ...flags, '-fPIC', '-c', source, '-o', objectOf(source)]),
  );
  await runTool('g++', [
    ...flags,
    '-shared',
    '-pthread',
    ...sources.map(objectOf),
    '-ldl',
    '-o',
    library,
  ]);
  return library;
}

const buildTestDriver = () =>
  buildLibrary('test-driver', 'test/driver', ['-O1', '-g', '-Wall', '-Wl,-z,nodelete']);

const ICD_FILES = {
  pocl: () => fs.readFileSync('/etc/OpenCL/vendors/pocl.icd', 'utf8'),
  rusticl: () => fs.readFileSync('/etc/OpenCL/vendors/rusticl.icd', 'utf8'),
  oclgrind: () => '/usr/lib/oclgrind/liboclgrind-rt-icd.so\n',
};

/** Environment variables that show the loader these drivers and no others. */
function onlyDrivers(...names) {
  const folder = join(CACHE, 'vendors', names.join('-') || 'none');
  fs.mkdirSync(folder, { recursive: true });
  for (const name of names) {
    // Another suite's loader may be reading the file, and must never find it empty.
    const draft = join(CACHE, `${process.pid}.draft`);
    fs.writeFileSync(draft, ICD_FILES[name]());
    fs.renameSync(draft, join(folder, `${name}.icd`));
  }
  return { OCL_ICD_VENDORS: folder, RUSTICL_ENABLE: 'llvmpipe' };
}

module.exports = {
  ADDON_FLAGS,
  CACHE,
  buildLibrary,
  buildTestDriver,
  inParallel,
  onlyDrivers,
  runTool,
  sourcesUnder,
};
