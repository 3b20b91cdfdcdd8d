// `npm run bench [-- pattern]`. A full run rewrites results/ and the figures in the manual; with a
// pattern, it measures the comparisons whose titles match, and only prints them.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const { ROOT } = require('../../scripts/files');
const { onlyDrivers } = require('../../scripts/test-builds');
const { compare, FRAMES } = require('./comparison');
const { measureOverheads } = require('./overheads');
const { measurePaced, pacedCsv } = require('./paced');
const { setUpPeers } = require('./peers');
const { print, publish } = require('./report');
const { measureStreams } = require('./streams');
const { measureVideo } = require('./video');

/** The time that a hypervisor has kept from this machine, and all time, in ticks. */
function ticks() {
  const fields = fs
    .readFileSync('/proc/stat', 'utf8')
    .split('\n')[0]
    .split(/ +/)
    .slice(1, 9)
    .map(Number);
  return { stolen: fields[7], all: fields.reduce((sum, field) => sum + field) };
}

function describeMachine(before) {
  const after = ticks();
  const { name, driverVersion } = new clContext().device;
  return {
    processor: `${os.cpus()[0].model}, ${os.availableParallelism()} cores`,
    device: `${name}, PoCL ${driverVersion}`,
    node: process.version,
    ffmpeg: /version (\S+)/.exec(execFileSync('ffmpeg', ['-version']))[1],
    stolenPercent: Math.round((100 * (after.stolen - before.stolen)) / (after.all - before.all)),
  };
}

function writeRoundTrips(folder) {
  const script = join(ROOT, 'scratch', 'measureWriteExecRead.js');
  for (const { bytes } of FRAMES) {
    for (const type of ['none', 'coarse', 'fine']) {
      const csv = execFileSync(process.execPath, [script, bytes, type], { stdio: 'pipe' });
      fs.writeFileSync(join(folder, `write-exec-read-${bytes}-${type}.csv`), csv);
    }
  }
}

async function main(pattern) {
  await setUpPeers();
  // nodencl 1.4.2 fails on a platform that has no device.
  Object.assign(process.env, onlyDrivers('pocl'));
  const before = ticks();
  const video = pattern ? {} : await measureVideo();
  const comparison = [];
  for await (const result of compare(new RegExp(pattern ?? ''))) {
    console.error(`Measured ${result.work}`);
    comparison.push(result);
  }
  if (pattern) return print({ comparison });

  console.error('Measuring overheads, streams, latency and round trips');
  const overheads = await measureOverheads();
  const streams = await measureStreams();
  const { latencies, ...paced } = await measurePaced();
  const machine = describeMachine(before);
  const results = { machine, ...video, streams, paced, comparison, overheads };
  const folder = join(ROOT, 'results');
  fs.mkdirSync(folder, { recursive: true });
  await print(results);
  await publish(results, folder);
  fs.writeFileSync(join(folder, 'paced.csv'), pacedCsv({ ...paced, latencies }));
  writeRoundTrips(folder);
}

main(process.argv[2]);
