// Results as Markdown tables, for users. Each function takes one part of the results.
const { duration } = require('./chart');

const table = (heading, rows) =>
  [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
const three = (value) => Number(value.toPrecision(3));

const machineText = ({ processor, device, node, ffmpeg, stolenPercent }) =>
  `${processor}; ${device}; Node ${node}; FFmpeg ${ffmpeg}. The hypervisor withheld ${stolenPercent}% of the processor time during the run.`;

const clipsTable = (clips) =>
  table(
    [
      'Job',
      'Frames a second',
      'nodencl',
      'FFmpeg',
      'Times as fast',
      'Codecs and kernel alone',
      'nodencl over that',
    ],
    clips.map(({ work, oursMs, ffmpegMs, floorMs, ratio }) => [
      work,
      Math.round(1000 / oursMs),
      ...[oursMs, ffmpegMs].map((ms) => `${three(ms)} ms`),
      ratio.toFixed(2),
      `${three(floorMs)} ms`,
      (oursMs / floorMs).toFixed(2),
    ]),
  );

const oneFrameTable = ({ first, late, ffmpegFirst }) =>
  table(
    ['A JPEG of an HD H.264 clip', 'Seconds'],
    [
      ['nodencl, the first frame', first.toFixed(2)],
      ...late.map(({ frame, seconds }) => [`nodencl, frame ${frame}`, seconds.toFixed(2)]),
      ['FFmpeg, the first frame', ffmpegFirst.toFixed(2)],
    ],
  );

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

const streamsTable = (rows) =>
  table(
    ['Work', 'ms a frame', 'The other, ms a frame', 'Ratio'],
    rows.map(({ work, oursMs, otherMs, ratio }) => [
      work,
      three(oursMs),
      three(otherMs),
      ratio.toFixed(2),
    ]),
  );

const pacedTable = ({ work, median, p99, max, late, frames, deadline }) =>
  table(
    ['Work', 'Median', 'p99', 'Slowest', `Frames later than ${deadline} ms`],
    [[work, ...[median, p99, max].map((ms) => `${three(ms)} ms`), `${late} of ${frames}`]],
  );

function comparisonTable(comparison) {
  const times = ({ median, p99, processor }) => [median, p99, processor].map(duration).join(' / ');
  return table(
    ['Work', ...Object.keys(comparison[0].microseconds)],
    comparison.map(({ work, microseconds }) => [work, ...Object.values(microseconds).map(times)]),
  );
}

const overheadsTable = (overheads) =>
  table(
    ['Work', 'Median', 'p99'],
    overheads.map(({ work, unit, median, p99 }) => [
      work,
      `${three(median)} ${unit}`,
      `${three(p99)} ${unit}`,
    ]),
  );

const WRITERS = {
  machine: machineText,
  clips: clipsTable,
  oneFrame: oneFrameTable,
  jobs: jobsTable,
  costs: costsTable,
  coldStarts: coldStartsTable,
  streams: streamsTable,
  paced: pacedTable,
  comparison: comparisonTable,
  overheads: overheadsTable,
};

/** `[name, text]` for each part that was measured. */
const tablesOf = (results) =>
  Object.entries(WRITERS)
    .filter(([name]) => results[name] && results[name].length !== 0)
    .map(([name, write]) => [name, write(results[name])]);

module.exports = { table, tablesOf, three };
