// The same work for each contender, in alternating rounds.
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { rounded, summarise } = require('../statistics');
const { comparisonChart, duration } = require('./chart');
const { CONTENDERS, setUpPeers, startContender } = require('./peers');
const { atLeast, atMost, table } = require('./tables');

const ROUNDS = 24;
const CHART = '![The median time of each binding](../results/comparison.svg)';
const [OURS, OLD, PYTHON, FLOOR] = CONTENDERS;

const TYPES = ['none', 'coarse', 'fine'];
const FRAMES = [
  { bytes: 2_457_600, repeats: 60, overOld: 1.25 },
  { bytes: 5_296_000, repeats: 40, overOld: 1.15 },
  { bytes: 21_184_000, repeats: 12, overOld: 1.05 },
];

/** V8 optimises a function, on a thread that competes for a core, after some thousand calls. */
const FRAMES_UNTIL_OPTIMISED = 8000;
const TAIL_TARGETS = { [OLD]: 1, [FLOOR]: 1.5 };

const roundTrip = ({ bytes, repeats, overOld }, type) => ({
  title: `write, run, read ${bytes.toLocaleString('en')} B, ${type}`,
  work: 'frame',
  bytes,
  type,
  repeats,
  targets: { [OLD]: overOld, [PYTHON]: 1, [FLOOR]: 1 / 1.1 },
  tailTargets: bytes === FRAMES[0].bytes ? TAIL_TARGETS : {},
});

const lateInAStream = (job) => ({
  ...job,
  title: `${job.title}, after ${FRAMES_UNTIL_OPTIMISED.toLocaleString('en')} frames`,
  warmUp: FRAMES_UNTIL_OPTIMISED,
});

/**
 * `targets` has the least speed-up of the median over each contender, and `tailTargets` the most
 * that the 99th percentile may be, as a multiple of theirs.
 */
const WORK = [
  {
    title: 'one tiny run, awaited',
    work: 'tiny',
    bytes: 64,
    type: 'none',
    repeats: 1000,
    targets: { [OLD]: 3, [PYTHON]: 1 },
  },
  {
    title: '1,000 tiny runs, one wait',
    work: 'burst',
    bytes: 64,
    type: 'none',
    repeats: 8,
    targets: { [OLD]: 10, [PYTHON]: 1 },
  },
  ...FRAMES.flatMap((size) => TYPES.map((type) => roundTrip(size, type))),
  lateInAStream(roundTrip(FRAMES[0], 'none')),
  {
    title: '1080p RGBA float image in and out',
    work: 'image',
    bytes: 1920 * 1080 * 16,
    type: 'none',
    repeats: 5,
    targets: { [FLOOR]: 1 / 1.05 },
  },
];

async function compareOn(job) {
  const entries = CONTENDERS.map((name) => ({
    contender: startContender(name),
    times: [],
    processorTime: 0,
  }));
  try {
    // Round 0 builds the kernels and warms the compilers.
    for (let round = 0; round <= ROUNDS; round++) {
      for (const place of entries.keys()) {
        const entry = entries[(place + round) % entries.length];
        const repeats = round === 0 ? (job.warmUp ?? job.repeats) : job.repeats;
        const { times, processorTime } = await entry.contender.measure({ ...job, repeats });
        if (round === 0) continue;
        entry.times.push(...times);
        entry.processorTime += processorTime;
      }
    }
  } finally {
    for (const { contender } of entries) contender.stop();
  }
  const microseconds = Object.fromEntries(
    entries.map(({ contender, times, processorTime }) => [
      contender.name,
      { ...summarise(times), processor: rounded(processorTime / times.length) },
    ]),
  );
  return { work: job.title, microseconds };
}

function targetsOf({ title, targets, tailTargets = {} }, times) {
  return [
    ...Object.entries(targets).map(([over, least]) =>
      atLeast(`${title}: speed over ${over}`, times[over].median / times[OURS].median, least),
    ),
    ...Object.entries(tailTargets).map(([over, most]) =>
      atMost(`${title}: p99 over ${over}`, times[OURS].p99 / times[over].p99, most),
    ),
  ];
}

/** Each round of write, run, read, as CSV, by file name. */
function roundTripFiles() {
  const script = join(__dirname, '..', 'measureWriteExecRead.js');
  const files = FRAMES.flatMap(({ bytes }) =>
    TYPES.map((type) => [
      `write-exec-read-${bytes}-${type}.csv`,
      execFileSync(process.execPath, [script, bytes, type], { stdio: 'pipe' }),
    ]),
  );
  return Object.fromEntries(files);
}

function comparisonTable(comparison) {
  const times = ({ median, p99, processor }) => [median, p99, processor].map(duration).join(' / ');
  return table(
    ['Work', ...Object.keys(comparison[0].microseconds)],
    comparison.map(({ work, microseconds }) => [work, ...Object.values(microseconds).map(times)]),
  );
}

/** `words` picks the work whose title has any of them. */
async function measure(words) {
  const jobs = WORK.filter(({ title }) => words?.some((word) => title.includes(word)) ?? true);
  if (jobs.length === 0) throw new Error(`No title has ${words.join(' or ')}`);
  await setUpPeers();
  const data = [];
  for (const job of jobs) data.push(await compareOn(job));
  return {
    data,
    tables: { comparison: `${comparisonTable(data)}\n\n${CHART}` },
    targets: jobs.flatMap((job, at) => targetsOf(job, data[at].microseconds)),
    files: words ? {} : { 'comparison.svg': comparisonChart(data), ...roundTripFiles() },
  };
}

module.exports = { measure };
