const { mkdtempSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

/** Writes each kernel that a chain asks for to a file under `folder`. Nothing is built. */
async function kernelFilesOf(context, chain, output, folder) {
  const files = [];
  context.createProgram = async (text, { defines }) => {
    const lines = Object.entries(defines).map(([name, value]) => `#define ${name} ${value}`);
    files.push(join(mkdtempSync(join(folder, 'kernel-')), 'kernel.cl'));
    writeFileSync(files.at(-1), [...lines, text].join('\n'));
  };
  try {
    (await chain.compile(context, { vectorWidth: 1, ...output })).dispose();
  } finally {
    delete context.createProgram;
  }
  return files;
}

module.exports = { kernelFilesOf };
