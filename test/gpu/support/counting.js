// Counts the work of a chain's kernels with Oclgrind, which prints every instruction that it ran.
// Run as a program, this file is what Oclgrind watches.
const { execFile } = require('node:child_process');
const { promisify } = require('node:util');
const { clContext } = require('nodencl');
const { onlyDrivers } = require('../../../scripts/test-builds');
const { runOnce } = require('./chains');

/** It has more edge for its area than HD has, so its counts are a little higher. */
const COUNTED_SIZE = { width: 384, height: 30 };

/** What a GPU's compiler turns into registers and addressing modes. */
const FREE =
  /^(phi|ret|bitcast|trunc|[sz]ext|[su]itofp|fpto[su]i|ptrtoint|inttoptr|addrspacecast|(extract|insert)(element|value)|shufflevector|getelementptr)$/;

/** For each output pixel. `bytes` is what loads and stores ask of global memory, before any cache. */
async function countWork(title) {
  const env = {
    ...process.env,
    ...onlyDrivers('oclgrind'),
    OCLGRIND_INST_COUNTS: '1',
    LC_ALL: 'C',
  };
  delete env.NODENCL_DEVICE;
  const args = [__filename, title];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { env });
  const kernels = stdout.match(/^Instructions executed for kernel/gm)?.length;
  if (!kernels || /Invalid|error/.test(stderr))
    throw new Error(`Oclgrind did not count ${title}:\n${stdout}${stderr}`);
  let [operations, bytes] = [0, 0];
  for (const [, count, name] of stdout.matchAll(/^ *(\d+) - (.*)$/gm)) {
    if (!FREE.test(name)) operations += Number(count);
    bytes += Number(/^(?:load|store) global \((\d+) bytes/.exec(name)?.[1] ?? 0);
  }
  const pixels = COUNTED_SIZE.width * COUNTED_SIZE.height;
  return { kernels, operations: operations / pixels, bytes: bytes / pixels };
}

async function main(title) {
  const context = new clContext();
  await runOnce(context, title, COUNTED_SIZE);
  await context.close();
}

if (require.main === module) void main(process.argv[2]);

module.exports = { countWork };
