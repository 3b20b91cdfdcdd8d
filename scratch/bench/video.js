// Video from raw frames: whole jobs against FFmpeg, what one thing adds, and cold starts.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const { videoChart } = require('./chart');
const { atLeast, atMost, picked, table, three } = require('./tables');
const { COSTS, measureCost } = require('./video-costs');
const { JOBS } = require('./video-jobs');
const { coldStart, race } = require('./video-race');

const LIVE_RATE = 50;
const CHART = "![Each job's time beside FFmpeg's](../results/video.svg)";
const COLD_JOBS = ['shade', 'uhd-chain', 'multiview'];
const NAMES = [...Object.keys(JOBS), ...new Set(COSTS.map(({ name }) => name)), 'cold'];

async function measureVideo(names) {
  const folder = mkdtempSync(join(tmpdir(), 'nodencl-bench-'));
  const context = new clContext({ overlapping: true }, { warn() {} });
  const results = { jobs: [], costs: [], coldStarts: [] };
  try {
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
    for (const cost of COSTS.filter(({ name }) => names.includes(name)))
      results.costs.push(await measureCost(context, cost));
  } finally {
    rmSync(folder, { recursive: true });
    await context.close();
  }
  return results;
}

const jobsTable = (jobs) =>
  table(
    [
      'Job',
      'Frames a second',
      'nodencl',
      'FFmpeg, tuned',
      'Times as fast',
      'FFmpeg, defaults',
      'Times as fast',
    ],
    jobs.map(({ work, oursMs, ffmpegMs, untunedMs }) => [
      work,
      Math.round(1000 / oursMs),
      `${three(oursMs)} ms`,
      ...[ffmpegMs, untunedMs].flatMap((ms) => [`${three(ms)} ms`, (ms / oursMs).toFixed(1)]),
    ]),
  );

const costsTable = (costs) =>
  table(
    ['Work', 'ms a frame', 'Beside', 'ms a frame', 'Ratio'],
    costs.map(({ work, oursMs, beside, otherMs, ratio }) => [
      work,
      three(oursMs),
      beside,
      three(otherMs),
      ratio.toFixed(2),
    ]),
  );

const coldStartsTable = (rows) =>
  table(
    ['Job', 'Seconds to the first frame'],
    rows.map(({ work, seconds }) => [work, seconds.toFixed(1)]),
  );

async function measure(names) {
  const data = await measureVideo(picked(names, NAMES));
  const { jobs, costs, coldStarts } = data;
  return {
    data,
    tables: {
      jobs: `${jobsTable(jobs)}\n\n${CHART}`,
      costs: costsTable(costs),
      coldStarts: coldStartsTable(coldStarts),
    },
    targets: [
      ...jobs.map(({ work, ratio, least }) =>
        atLeast(`${work}: speed over FFmpeg's`, ratio, least),
      ),
      ...jobs
        .filter(({ name }) => name === 'uhd-chain')
        .map(({ work, oursMs }) => atLeast(`${work}: frames a second`, 1000 / oursMs, LIVE_RATE)),
      ...costs.map(({ work, beside, ratio, most }) =>
        atMost(`${work}: time over ${beside}`, ratio, most),
      ),
      ...coldStarts.map(({ work, seconds, most }) =>
        atMost(`${work}: seconds, cold`, seconds, most),
      ),
    ],
    files: names ? {} : { 'video.svg': videoChart(jobs) },
  };
}

module.exports = { measure };
