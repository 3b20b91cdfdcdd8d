// What the vendors' compilers make of a chain's kernels.
const { mkdtempSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { gunzipSync } = require('node:zlib');
const { compileForIntel } = require('../../../scripts/platforms/gpu-compilers');

const HD = { width: 1920, height: 1080 };

/** The most of the yardstick's time that Intel's compiler may take for a kernel. */
const MOST_BUILD_SHARE = 1 / 3;

function kernelFile(folder, text) {
  const file = join(mkdtempSync(join(folder, 'kernel-')), 'kernel.cl');
  writeFileSync(file, text);
  return file;
}

/** Writes each kernel that one of CHAINS asks for to a file under `folder`. Nothing is built. */
async function kernelFilesOf(context, { make, output }, folder) {
  const files = [];
  context.createProgram = async (text, { defines }) => {
    const lines = Object.entries(defines).map(([name, value]) => `#define ${name} ${value}`);
    files.push(kernelFile(folder, [...lines, text].join('\n')));
  };
  try {
    (await make(HD).compile(context, { vectorWidth: 1, ...output })).dispose();
  } finally {
    delete context.createProgram;
  }
  return files;
}

/**
 * Builds the yardstick for Tiger Lake. It is the one kernel that commit 2827042 made for the chain
 * with a longer shade and a logo, which was the slowest to build, and which spills.
 */
function compileYardstick(folder) {
  const text = gunzipSync(readFileSync(join(__dirname, 'yardstick.cl.gz')));
  return compileForIntel(kernelFile(folder, text), 'tgllp');
}

module.exports = { compileYardstick, kernelFilesOf, MOST_BUILD_SHARE };
