// `npm run bench -- [--print] [PART[:NAME,...]...]` measures the parts, or all of them, and publishes
// each as it ends. With --print, or with names that pick some of a part's work, it only prints.
const { spawnSync } = require('node:child_process');
const { parseArgs } = require('node:util');
const { installPackages, POCL_PACKAGES } = require('../../scripts/system-packages');
const { onlyDrivers } = require('../../scripts/test-builds');
const { watchMachine } = require('./machine');
const PARTS = require('./parts');
const { print, publish } = require('./report');

async function runPart(request, isPrintOnly) {
  const [part, picked] = request.split(':');
  installPackages('the benchmark', [...POCL_PACKAGES, 'ffmpeg']);
  // nodencl 1.4.2 fails on a platform that has no device.
  if (!process.env.NODENCL_DEVICE) Object.assign(process.env, onlyDrivers('pocl'));
  const describeMachine = watchMachine();
  const began = performance.now();
  console.error(`Measuring ${request}`);
  const result = await require(PARTS[part]).measure(picked?.split(','));
  await print(result);
  console.error(`${request} took ${Math.round((performance.now() - began) / 1000)} s`);
  if (!isPrintOnly && !picked) await publish(part, result, describeMachine());
}

/** Each in a process of its own, so that none warms another up, and a failure costs one part. */
function runParts(requests, flags) {
  const failed = requests.filter((request) => {
    const run = spawnSync(process.execPath, [__filename, ...flags, request], { stdio: 'inherit' });
    return run.status !== 0;
  });
  if (failed.length > 0) throw new Error(`These parts failed: ${failed.join(', ')}`);
}

const { values, positionals } = parseArgs({
  options: { print: { type: 'boolean' } },
  allowPositionals: true,
});
const requests = positionals.length > 0 ? positionals : Object.keys(PARTS);
const unknown = requests.find((request) => !Object.hasOwn(PARTS, request.split(':')[0]));
if (unknown)
  throw new Error(`There is no part ${unknown}. There are: ${Object.keys(PARTS).join(', ')}`);
if (requests.length === 1) runPart(requests[0], values.print);
else runParts(requests, values.print ? ['--print'] : []);
