// Effects in a GPU's shape, judged with no GPU.
const { GPU_COMPILER_PACKAGES } = require('../platforms/gpu-compilers');
const { intelEnvironment } = require('../platforms/intel');
const { installPackages } = require('../system-packages');
const { onlyDrivers, raceChecks } = require('../test-builds');

const onIntel = (product) => ({
  slow: true,
  files: ['test/gpu/intel.test.js'],
  prepare: () => intelEnvironment(product),
});

module.exports = {
  'gpu-compilers': {
    slow: true,
    files: ['test/gpu/compilers.test.js'],
    async prepare() {
      installPackages('compiling for GPUs', GPU_COMPILER_PACKAGES);
      await intelEnvironment('tgllp');
      return onlyDrivers('pocl');
    },
  },
  'gpu-shape': {
    slow: true,
    files: ['test/gpu/counts.test.js', 'test/gpu/groups.test.js'],
    prepare: () => onlyDrivers('pocl'),
  },
  'gpu-races': {
    slow: true,
    files: ['test/gpu/groups.test.js'],
    prepare: raceChecks,
    complaint: /data race|divergence|Invalid (read|write)|Unaligned|runtime error detected/,
  },
  'tiger-lake': onIntel('tgllp'),
  arc: onIntel('dg2'),
};
