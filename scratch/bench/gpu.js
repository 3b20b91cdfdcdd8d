// Counts of the work in a GPU's shape, and what the vendors' compilers make of it. No GPU runs.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const compilers = require('../../scripts/platforms/gpu-compilers');
const { installPackages } = require('../../scripts/system-packages');
const { CHAINS } = require('../../test/gpu/support/chains');
const { countWork } = require('../../test/gpu/support/counting');
const kernels = require('../../test/gpu/support/kernels');
const { bestOf } = require('../statistics');
const { atLeast, atMost, table, three } = require('./tables');

const ROUNDS = 3;

async function measureChain(title, files, intel) {
  const { kernels: passes, operations, bytes } = await countWork(title);
  const amd = [];
  for (const file of files) amd.push(await compilers.compileForAmd(file));
  const most = (all, key) => Math.max(...all.map((each) => each[key]));
  return {
    work: title,
    passes,
    operations,
    bytes,
    registers: most(amd, 'registers'),
    waves: Math.min(...amd.map(({ waves }) => waves)),
    simd: Math.min(...intel.map(({ simd }) => simd)),
    seconds: most(intel, 'seconds'),
    scratchBytes: most([...amd, ...intel], 'scratchBytes'),
  };
}

async function measureChains(context, titles, folder) {
  const files = [];
  for (const title of titles)
    files.push(await kernels.kernelFilesOf(context, CHAINS[title], folder));
  const builds = [
    () => kernels.compileYardstick(folder),
    ...files.flat().map((file) => () => compilers.compileForIntel(file, 'tgllp')),
  ];
  const [yardstick, ...intel] = await bestOf(ROUNDS, builds, ({ seconds }) => seconds);
  const chains = [];
  for (const [at, title] of titles.entries())
    chains.push(await measureChain(title, files[at], intel.splice(0, files[at].length)));
  return { chains, yardstick: yardstick.seconds };
}

function targetsOf(chains, yardstick) {
  const all = (key) => chains.map((chain) => chain[key]);
  return [
    ...chains
      .filter(({ work }) => CHAINS[work].most)
      .map(({ work, operations }) => atMost(`${work}: operations`, operations, CHAINS[work].most)),
    atMost('bytes of scratch memory', Math.max(...all('scratchBytes')), 0),
    atLeast('waves on gfx1030', Math.min(...all('waves')), 8),
    atMost(
      "Intel's slowest build, over the yardstick's",
      Math.max(...all('seconds')) / yardstick,
      kernels.MOST_BUILD_SHARE,
    ),
  ];
}

/** `names` are words, each of which picks the chains that have it. */
async function measure(names) {
  const titles = Object.keys(CHAINS).filter(
    (title) => names?.some((name) => title.includes(name)) ?? true,
  );
  if (titles.length === 0)
    throw new Error(`No chain has those words. There are: ${Object.keys(CHAINS).join('; ')}`);
  installPackages('the counts for GPUs', [...compilers.GPU_COMPILER_PACKAGES, 'oclgrind']);
  const context = new clContext({}, { warn() {} });
  const folder = mkdtempSync(join(tmpdir(), 'nodencl-'));
  const { chains, yardstick } = await measureChains(context, titles, folder).finally(() => {
    rmSync(folder, { recursive: true });
    return context.close();
  });
  const counts = chains.map(({ work, passes, operations, bytes }) => [
    work,
    passes,
    Math.round(operations),
    three(bytes),
  ]);
  const built = chains.map(({ work, registers, waves, simd, seconds, scratchBytes }) => [
    ...[work, registers, waves, simd, scratchBytes],
    (seconds / yardstick).toFixed(2),
  ]);
  const heading = ['gfx1030 registers', 'Waves of 16', 'Tiger Lake SIMD', 'Scratch bytes', 'Build'];
  const note = `The yardstick took ${three(yardstick)} s.`;
  return {
    data: { yardstick, chains },
    tables: {
      'gpu-counts': table(['Chain', 'Kernels', 'Operations', 'Bytes'], counts),
      'gpu-compilers': `${table(['Chain', ...heading], built)}\n\n${note}`,
    },
    targets: targetsOf(chains, yardstick),
  };
}

module.exports = { measure };
