// `node scratch/bench/waiting.js`: what it costs to wait for a kernel, on the test driver. Its
// NVIDIA personality spins in a blocking wait, as the real driver does, and its AMD one sleeps.
const { execFileSync } = require('node:child_process');
const { buildTestDriver, onlyDrivers } = require('../../scripts/test-builds');
const { rounded, summarise } = require('../statistics');

const KERNEL_MS = [2, 20, 500];
const MS_FOR_EACH = 1500;

async function measure(personality) {
  const { clContext } = require('nodencl');
  const { configure } = require(process.env.NODENCL_LIBRARY);
  const context = new clContext();
  const program = await context.createProgram('kernel void idle() {}', { globalWorkItems: 1 });
  await program.run({});
  for (const delayMs of KERNEL_MS) {
    configure({ delayMs });
    const times = [];
    const before = process.cpuUsage();
    while (times.length * delayMs < MS_FOR_EACH) {
      const began = performance.now();
      await program.run({});
      times.push(performance.now() - began);
    }
    const { user, system } = process.cpuUsage(before);
    const percent = rounded((user + system) / 10 / times.reduce((sum, time) => sum + time));
    const { median } = summarise(times);
    console.log(`${personality}, a kernel of ${delayMs} ms: ${median} ms, ${percent}% of a core`);
  }
  await context.close();
}

async function main() {
  const env = { ...process.env, ...onlyDrivers('pocl'), NODENCL_LIBRARY: await buildTestDriver() };
  for (const TEST_DRIVER_PERSONALITY of ['nvidia', 'amd']) {
    const options = { env: { ...env, TEST_DRIVER_PERSONALITY }, stdio: 'inherit' };
    execFileSync(process.execPath, [__filename], options);
  }
}

if (process.env.TEST_DRIVER_PERSONALITY) measure(process.env.TEST_DRIVER_PERSONALITY);
else main();
