// Native builds without node-gyp, for tests, benchmarks and releases. They go to .cache/, and need Linux.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const { availableParallelism } = require('node:os');
const { dirname, join, resolve } = require('node:path');
const { promisify } = require('node:util');
const { CACHE, filesUnder, isStale, ROOT } = require('./files');

const sourcesUnder = (folder) => filesUnder(folder).filter((file) => file.endsWith('.cpp'));

/** As in binding.gyp, but with the headers of Node-API alone: no uv.h and no v8.h. */
const ADDON_FLAGS = [
  '-std=c++17',
  '-Isrc',
  ...['-isystem', require('node-api-headers').include_dir],
  ...['-isystem', dirname(require.resolve('node-addon-api'))],
  '-DNAPI_VERSION=8',
  '-DNAPI_CPP_EXCEPTIONS',
  '-DNODE_ADDON_API_DISABLE_DEPRECATED',
  '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
];

const runTool = (command, args, { env, cwd = ROOT } = {}) =>
  promisify(execFile)(command, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 });

/** Calls `task` for each item, as many at a time as there are cores. */
async function inParallel(items, task) {
  const left = [...items];
  const work = async () => {
    while (left.length > 0) await task(left.shift());
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

/** By the list of headers that the compiler left beside it. */
function isObjectStale(object) {
  const list = object.replace(/\.o$/, '.d');
  if (!fs.existsSync(list)) return true;
  const inputs = fs.readFileSync(list, 'utf8').match(/\S+\.(cpp|h)\b/g);
  return inputs.some((file) => !fs.existsSync(resolve(ROOT, file))) || isStale(object, inputs);
}

/** Compiles and links the C++ below `folders` as .cache/NAME.node, unless that is up to date. */
async function buildLibrary(name, folders, flags, toolchain = {}) {
  const { compiler = 'g++', linkFlags = ['-ldl'], env } = toolchain;
  const library = join(CACHE, `${name}.node`);
  const recipeFile = join(CACHE, name, 'recipe.json');
  const sources = [folders].flat().flatMap(sourcesUnder);
  const recipe = JSON.stringify([compiler, flags, linkFlags, sources]);
  const isSameRecipe = fs.existsSync(recipeFile) && fs.readFileSync(recipeFile, 'utf8') === recipe;
  if (isSameRecipe && !isStale(library, [folders].flat())) return library;

  fs.rmSync(library, { force: true });
  if (!isSameRecipe) fs.rmSync(join(CACHE, name), { recursive: true, force: true });
  fs.mkdirSync(join(CACHE, name), { recursive: true });
  // Now, so that a build that is interrupted keeps its objects.
  fs.writeFileSync(recipeFile, recipe);
  const objectOf = (source) => join(CACHE, name, `${source.replaceAll('/', '-')}.o`);
  const compile = (...args) => runTool(compiler, [...flags, '-pthread', ...args], { env });
  const changed = sources.filter((source) => isObjectStale(objectOf(source)));
  await inParallel(changed, (source) =>
    compile(...ADDON_FLAGS, '-fPIC', '-MMD', '-c', source, '-o', objectOf(source)),
  );
  await compile('-shared', ...sources.map(objectOf), ...linkFlags, '-o', library);
  return library;
}

const WARNINGS = ['-Wall', '-Wextra', '-Werror'];

const LIBCXX_PACKAGES = ['clang', 'libc++-dev', 'libc++abi-dev'];

/** With the compiler and C++ library of macOS. Lint compiles it, and a suite runs it. */
const buildWithLibcxx = () =>
  buildLibrary('libcxx', 'src', ['-stdlib=libc++', '-fvisibility=hidden', ...WARNINGS], {
    compiler: 'clang++',
  });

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

/** The same for Oclgrind, with its checks of calls and of races. */
const raceChecks = () => ({
  ...onlyDrivers('oclgrind'),
  OCLGRIND_CHECK_API: '1',
  OCLGRIND_DATA_RACES: '1',
  OCLGRIND_UNIFORM_WRITES: '1',
});

module.exports = {
  ADDON_FLAGS,
  CACHE,
  buildLibrary,
  buildTestDriver,
  buildWithLibcxx,
  LIBCXX_PACKAGES,
  inParallel,
  onlyDrivers,
  raceChecks,
  runTool,
  sourcesUnder,
  WARNINGS,
};
