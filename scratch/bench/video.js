// `node scratch/bench/video.js [NAME...]` measures the named video benchmarks, or all of them.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const { print } = require('./report');
const { CLIP_JOBS, measureOneFrame, raceOnClip } = require('./video-clips');
const { COSTS, measureCost } = require('./video-costs');
const { JOBS } = require('./video-jobs');
const { coldStart, race } = require('./video-race');

const COLD_JOBS = ['shade', 'uhd-chain', 'multiview'];
const NAMES = [
  ...Object.keys(CLIP_JOBS),
  'one-frame',
  ...Object.keys(JOBS),
  ...new Set(COSTS.map(({ name }) => name)),
  'cold',
];

async function measureVideo(names = NAMES) {
  const unknown = names.find((name) => !NAMES.includes(name));
  if (unknown) throw new Error(`There is no benchmark ${unknown}. There are: ${NAMES.join(', ')}`);
  const folder = mkdtempSync(join(tmpdir(), 'nodencl-bench-'));
  const context = new clContext({ overlapping: true }, { warn() {} });
  const results = { clips: [], jobs: [], costs: [], coldStarts: [] };
  try {
    for (const name of names.filter((each) => each in CLIP_JOBS)) {
      results.clips.push(await raceOnClip(context, name));
      console.error(`Measured ${CLIP_JOBS[name].title}`);
    }
    if (names.includes('one-frame')) results.oneFrame = measureOneFrame();
    for (const name of names.filter((each) => each in JOBS)) {
      results.jobs.push(race(folder, name, JOBS[name]));
      console.error(`Measured ${JOBS[name].title}`);
    }
    for (const name of names.includes('cold') ? COLD_JOBS : []) {
      results.coldStarts.push({
        work: JOBS[name].title,
        seconds: coldStart(folder, name, JOBS[name]),
        most: 5,
      });
    }
    for (const cost of COSTS.filter(({ name }) => names.includes(name))) {
      const row = await measureCost(context, folder, cost);
      if (row) results.costs.push(row);
    }
  } finally {
    rmSync(folder, { recursive: true });
    await context.close();
  }
  return results;
}

module.exports = { measureVideo };

if (require.main === module) {
  const names = process.argv.slice(2);
  measureVideo(names.length > 0 ? names : undefined).then(print);
}
