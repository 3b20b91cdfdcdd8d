// Prints results with their targets, and publishes them as data, charts and the manual's tables.
const fs = require('node:fs');
const { join } = require('node:path');
const prettier = require('prettier');
const { ROOT } = require('../../scripts/files');
const { rounded } = require('../statistics');
const { comparisonChart, videoChart } = require('./chart');
const { table, tablesOf, three } = require('./tables');

const PAGE = join(ROOT, 'docs', 'performance.md');
const LIVE_RATE = 50;
const OVER_FLOOR = 1.25;
const CHARTS = {
  jobs: "![Each job's time beside FFmpeg's](../results/video.svg)",
  comparison: '![The median time of each binding](../results/comparison.svg)',
};

const atLeast = (work, value, least) => [
  work,
  three(value),
  `at least ${three(least)}`,
  value >= least,
];
const atMost = (work, value, most) => [work, three(value), `at most ${three(most)}`, value <= most];

/** Rows of work, value, target and whether it is met. */
function targetsOf({
  clips = [],
  oneFrame,
  jobs = [],
  costs = [],
  coldStarts = [],
  streams = [],
  paced,
  comparison = [],
  overheads = [],
}) {
  return [
    ...[...clips, ...jobs].map(({ work, ratio, least }) =>
      atLeast(`${work}: speed over FFmpeg's`, ratio, least),
    ),
    ...clips.map(({ work, oursMs, floorMs }) =>
      atMost(`${work}: time over the codecs' and the kernel's`, oursMs / floorMs, OVER_FLOOR),
    ),
    ...(oneFrame?.late ?? []).map(({ frame, seconds, most }) =>
      atMost(`frame ${frame}: time over the first's`, seconds / oneFrame.first, most),
    ),
    ...jobs
      .filter(({ name }) => name === 'uhd-chain')
      .map(({ work, oursMs }) => atLeast(`${work}: frames a second`, 1000 / oursMs, LIVE_RATE)),
    ...costs.map(({ work, beside, ratio, most }) =>
      atMost(`${work}: time over ${beside}`, ratio, most),
    ),
    ...coldStarts.map(({ work, seconds, most }) => atMost(`${work}: seconds, cold`, seconds, most)),
    ...streams.map(({ work, ratio, target, met }) => [work, three(ratio), target, met]),
    ...(paced ? [atMost(`${paced.work}: late frames`, paced.late, 0)] : []),
    ...comparison.flatMap(({ work, targets }) =>
      targets.map(({ over, speedUp, least }) =>
        atLeast(`${work}: speed over ${over}`, speedUp, least),
      ),
    ),
    ...comparison.flatMap(({ work, tailTargets }) =>
      tailTargets.map(({ over, ratio, most }) => atMost(`${work}: p99 over ${over}`, ratio, most)),
    ),
    ...overheads
      .filter(({ target }) => target)
      .map(({ work, target, met }) => [work, '', target, met]),
  ];
}

async function print(results) {
  const rows = targetsOf(results).map((row) => row.with(-1, row.at(-1) ? 'met' : 'MISSED'));
  const tables = [
    ...tablesOf(results).map(([, text]) => text),
    table(['Work', 'Value', 'Target', 'Verdict'], rows),
  ];
  console.log(await prettier.format(tables.join('\n\n'), { parser: 'markdown' }));
}

async function publish(results, folder) {
  const json = JSON.stringify(
    results,
    (_, value) => (typeof value === 'number' ? rounded(value) : value),
    2,
  );
  fs.writeFileSync(join(folder, 'comparison.json'), `${json}\n`);
  fs.writeFileSync(join(folder, 'comparison.svg'), comparisonChart(results));
  fs.writeFileSync(join(folder, 'video.svg'), videoChart(results));
  const page = tablesOf(results).reduce(
    (text, [name, figures]) => {
      const place = new RegExp(`(?<=<!-- npm run bench: ${name} -->)[^]*?(?=<!-- end -->)`);
      if (!place.test(text)) throw new Error(`${PAGE} has no place for the figures of ${name}`);
      return text.replace(place, () => `\n\n${figures}\n\n${CHARTS[name] ?? ''}\n\n`);
    },
    fs.readFileSync(PAGE, 'utf8'),
  );
  fs.writeFileSync(PAGE, await prettier.format(page, { parser: 'markdown' }));
}

module.exports = { print, publish };
