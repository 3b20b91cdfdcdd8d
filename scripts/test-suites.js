// Which tests run where. `prepare` builds what a suite needs, and returns its environment.
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { filesUnder, ROOT } = require('./files');
const { linkNpmTool } = require('./npm-tools');
const { inDebian13, prepareDebian13 } = require('./platforms/debian13');
const { INSTALLED, installRelease } = require('./platforms/installed-release');
const { intelEnvironment } = require('./platforms/intel');
const { preparePoclRemote } = require('./platforms/pocl-remote');
const { prepareQemu } = require('./platforms/qemu');
const { prepareWine, underWine } = require('./platforms/wine');
const { installPackages } = require('./system-packages');
const {
  buildLibrary,
  buildTestDriver,
  buildWithLibcxx,
  LIBCXX_PACKAGES,
  onlyDrivers,
  raceChecks,
} = require('./test-builds');

const PORTABLE_VIDEO = 'test/video/portable*.test.js';
const FUNCTIONAL = ['test/functional', PORTABLE_VIDEO];
const COMPUTE = ['operations', 'runs', 'random'].map((name) => `test/compute/${name}.test.js`);
const CORE = ['test/functional', 'test/unit'];
const ARRAYS = [...COMPUTE, 'test/compute/film-grain.test.js'];
const FOR_ANY_DEVICE = [...CORE, 'test/video', 'test/examples', ...ARRAYS];
const VIDEO_EXAMPLES = 'test/examples/video-examples.test.js';
const FAULT_SWEEP = 'test/faults/sweep.test.js';
/** The video tests that build the most kernels. */
const EFFECT_STEPS = [
  'accuracy',
  'compositing',
  'deinterlace',
  'every-step',
  'extremes',
  'frames',
  'lut',
  'maths',
  'scale',
  'tone-map',
].map((name) => `test/video/${name}.test.js`);
const FOR_SANITIZERS = ['test/functional', 'test/process/lifecycle.test.js'];

const without = (...files) => files.map((file) => `--ignore=${file}`);

const pocl = () => onlyDrivers('pocl');

/** The video tests and examples take frames from a real decoder. */
async function withDecoder(env) {
  await linkNpmTool('node-av');
  return env;
}

function withGpuCompiler() {
  installPackages('compiling for amdgcn', ['clang', 'rocm-device-libs']);
  return pocl();
}

const release = async () => ({ ...pocl(), NODENCL_TARBALL: await installRelease() });

async function libcxx() {
  installPackages('the build with libc++', LIBCXX_PACKAGES);
  return { ...pocl(), NODENCL_ADDON: await buildWithLibcxx() };
}

const onDebian13 = (driver, settings) => ({
  onDemand: true,
  files: FUNCTIONAL,
  launch: inDebian13,
  async prepare() {
    await prepareDebian13();
    return { OCL_ICD_VENDORS: `/etc/OpenCL/vendors/${driver}.icd`, ...settings };
  },
});

async function strictDriver() {
  return { ...pocl(), NODENCL_LIBRARY: await buildTestDriver(), TEST_DRIVER_STRICT: '1' };
}

/** The simulated GPU with a vendor's figures and habits. */
const personality = (name) => ({
  slow: true,
  files: [...FUNCTIONAL, `test/vendors/${name}.test.js`],
  prepare: async () => ({ ...(await strictDriver()), TEST_DRIVER_PERSONALITY: name }),
});

const racesIn = (...files) => ({
  slow: true,
  files,
  prepare: raceChecks,
  complaint:
    /data race|divergence|Invalid (read|write)|runtime error detected\s+Function: (?!clBuildProgram)/,
});

async function sanitized(name, sanitizers, settings) {
  // Node is built without the type information that the vptr check reads.
  const flags = [
    '-O1',
    '-g1',
    `-fsanitize=${sanitizers}`,
    '-fno-sanitize=vptr',
    '-fno-sanitize-recover=all',
    '-fno-omit-frame-pointer',
  ];
  const pathOf = (library) =>
    execFileSync('g++', [`-print-file-name=${library}`], { encoding: 'utf8' }).trim();
  return {
    ...pocl(),
    NODENCL_ADDON: await buildLibrary(name, 'src', flags),
    LD_PRELOAD: `${pathOf(`lib${name}.so`)} ${pathOf('libstdc++.so')}`,
    EXIT_ROUNDS: '10',
    ...settings,
  };
}

const addressSanitizer = () =>
  sanitized('asan', 'address,undefined', {
    ASAN_OPTIONS: 'detect_leaks=0:handle_segv=0:use_sigaltstack=0',
  });

const suppressions = (name) => `suppressions='${join(ROOT, 'test', 'support', `${name}.supp`)}'`;

/**
 * A `slow` suite runs when it is named or with --all, and one `onDemand` only when it is named.
 * `launch` wraps mocha's command line. The longest come first. One runs on each core, so a suite
 * that is much longer than the others leaves a core idle.
 */
const SUITES = {
  pocl: { files: CORE, prepare: pocl },
  effects: { slow: true, files: EFFECT_STEPS, prepare: pocl },
  'video-sweep': { slow: true, files: ['test/video-sweep'], prepare: withGpuCompiler },
  package: { slow: true, files: ['test/package'], prepare: release },
  wine: {
    slow: true,
    files: [
      ...FUNCTIONAL,
      'test/cli/portable.test.js',
      'test/command/portable.test.js',
      'test/process/lifecycle.test.js',
      'test/platforms/windows.test.js',
    ],
    cwd: INSTALLED,
    launch: underWine,
    prepare: async () => ({ ...(await release()), ...(await prepareWine()), EXIT_ROUNDS: '20' }),
  },
  arm64: {
    slow: true,
    files: ['test/platforms/arm64.test.js'],
    cwd: INSTALLED,
    prepare: async () => ({ ...(await release()), ...(await prepareQemu()) }),
  },
  ...Object.assign({}, ...filesUnder('scripts/suites').map((file) => require(join(ROOT, file)))),
  process: { slow: true, files: ['test/process', 'test/cli'], prepare: pocl },
  examples: { files: ['test/examples', ...without(VIDEO_EXAMPLES)], prepare: pocl },
  video: { files: ['test/video', ...without(...EFFECT_STEPS)], prepare: () => withDecoder(pocl()) },
  'fault-sweep': { slow: true, files: [FAULT_SWEEP], prepare: strictDriver },
  'compute-sweep': {
    slow: true,
    files: ['test/compute/sweep.test.js', 'test/compute/vendors.test.js'],
    prepare: withGpuCompiler,
  },
  asan: { slow: true, files: FOR_SANITIZERS, prepare: addressSanitizer },
  // On PoCL itself nodencl makes no maps, and nothing fails.
  'asan-strict': {
    slow: true,
    files: [
      'test/faults/recovery.test.js',
      'test/functional/buffers.test.js',
      'test/functional/model.test.js',
    ],
    prepare: async () => ({ ...(await addressSanitizer()), ...(await strictDriver()) }),
  },
  tsan: {
    slow: true,
    files: FOR_SANITIZERS,
    prepare: () =>
      sanitized('tsan', 'thread', {
        TSAN_OPTIONS: `ignore_noninstrumented_modules=1 halt_on_error=1 ${suppressions('tsan')}`,
      }),
  },
  strict: { files: FUNCTIONAL, prepare: strictDriver },
  nvidia: personality('nvidia'),
  amd: personality('amd'),
  intel: personality('intel'),
  apple: personality('apple'),
  sandbox: { slow: true, files: FUNCTIONAL, prepare: () => ({ ...pocl(), NODENCL_SANDBOX: '1' }) },
  checks: { slow: true, files: FUNCTIONAL, prepare: () => ({ ...pocl(), NODENCL_CHECKS: '1' }) },
  oclgrind: {
    files: [...FUNCTIONAL, 'test/video/every-step.test.js'],
    prepare: () => ({ ...onlyDrivers('oclgrind'), OCLGRIND_CHECK_API: '1' }),
    // Oclgrind only prints what it finds. Some tests build bad source on purpose.
    complaint:
      /Oclgrind - OpenCL runtime error detected\s+Function: (?!clBuildProgram)|Invalid (read|write)/,
  },
  rusticl: { files: ['test/functional'], prepare: () => onlyDrivers('rusticl') },
  'rusticl-video': { slow: true, files: [PORTABLE_VIDEO], prepare: () => onlyDrivers('rusticl') },
  faults: { files: ['test/faults', ...without(FAULT_SWEEP)], prepare: strictDriver },
  compute: { files: ARRAYS, prepare: pocl },
  'compute-races': racesIn(...COMPUTE),
  'measure-races': racesIn('test/measure/meter.test.js', "--grep=GPU's shape"),
  'compute-rusticl': { slow: true, files: COMPUTE, prepare: () => onlyDrivers('rusticl') },
  'compute-strict': { slow: true, files: COMPUTE, prepare: strictDriver },
  'video-examples': { slow: true, files: [VIDEO_EXAMPLES], prepare: () => withDecoder(pocl()) },
  libcxx: { slow: true, files: ['test/functional/callers-memory.test.js'], prepare: libcxx },
  spirv: {
    slow: true,
    files: ['test/platforms/intel-spirv.test.js'],
    prepare: () => intelEnvironment('tgllp'),
  },
  remote: {
    onDemand: true,
    files: ['test/remote'],
    launch: inDebian13,
    prepare: preparePoclRemote,
  },
  pocl6: onDebian13('pocl'),
  rusticl25: onDebian13('rusticl', { RUSTICL_ENABLE: 'llvmpipe', RUSTICL_FEATURES: 'fp16,fp64' }),
};

/** For a GPU, or a system without Debian's drivers. */
const DEVICE_SUITE = { device: { files: FOR_ANY_DEVICE, prepare: () => withDecoder({}) } };

module.exports = { DEVICE_SUITE, SUITES };
