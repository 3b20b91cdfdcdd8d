// nodencl/compute beside its peers, and beside a plain copy.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const { randomFillSync } = require('node:crypto');
const { join } = require('node:path');
const { clContext } = require('nodencl');
const { filter, map, reduce, scan, sort } = require('nodencl/compute');
const { installPackages } = require('../../scripts/system-packages');
const { quantile } = require('../statistics');
const { atLeast, table, three } = require('./tables');

const LENGTH = 2 ** 24;
const REPEATS = 9;
const SUM = { reduce: 'a + b', identity: '0' };

/** After one run to warm up. `prepare` is not timed. */
async function medianMs(work, prepare, repeats = REPEATS) {
  const times = [];
  for (let round = 0; round <= repeats; round++) {
    await prepare?.();
    const began = performance.now();
    await work();
    times.push(performance.now() - began);
  }
  return quantile(times.slice(1), 0.5);
}

function measurePyOpenCL() {
  installPackages('the benchmark', ['python3-pyopencl']);
  const args = [join(__dirname, 'compute.py'), LENGTH, REPEATS];
  const times = JSON.parse(execFileSync('/usr/bin/python3', args, { stdio: 'pipe' }));
  return { sum: quantile(times.sum, 0.5), scan: quantile(times.scan, 0.5) };
}

async function measureSorts(context, words, { input, output: keys, spare: values }) {
  const copy = new Uint32Array(LENGTH);
  const peerMs = await medianMs(
    () => copy.sort(),
    () => copy.set(words),
    3,
  );
  const peer = { peer: '`Uint32Array.sort`', peerMs };
  const shuffle = () => context.copyBuffer(input, keys);
  const sorter = await sort(context, { type: 'uint' });
  const oursMs = await medianMs(() => sorter.run({ keys }), shuffle);
  await keys.hostAccess('readonly');
  assert(keys.equals(Buffer.from(copy.buffer)), 'the sort differs from JavaScript');

  const pairs = await sort(context, { type: 'uint', values: 'uint' });
  const pairsMs = await medianMs(() => pairs.run({ keys, values }), shuffle, 3);
  const plain = () => sorter.run({ keys: copy });
  const plainMs = await medianMs(plain, () => copy.set(words), 3);
  const freshRun = async () => {
    const fresh = await sort(context, { type: 'uint' });
    await fresh.run({ keys });
    fresh.dispose();
  };
  return [
    { work: 'sort', oursMs, ...peer, least: 6 },
    { work: 'sort, with values', oursMs: pairsMs },
    { work: 'sort, of a plain array', oursMs: plainMs, ...peer },
    { work: 'sort, outgrowing its scratch', oursMs: await medianMs(freshRun, shuffle, 3), ...peer },
  ];
}

/** Rows of `{ work, oursMs, copyMs, peer?, peerMs?, least? }`, where `least` is a target. */
async function measureCompute() {
  const python = measurePyOpenCL();
  const context = new clContext({ warn() {} });
  const words = randomFillSync(new Uint32Array(LENGTH));
  const fractions = Float32Array.from(words).map((word) => word / 2 ** 32);
  const create = (contents) => context.createBuffer(contents, 'readwrite');
  const [input, floats] = [await create(words.slice()), await create(fractions)];
  const [output, spare] = [await create(4 * LENGTH), await create(4 * LENGTH)];
  const time = (operation, params) => medianMs(() => operation.run(params));

  const copyMs = await medianMs(() => context.copyBuffer(input, output));
  const saxpy = await map(context, 'float a, const float* x, float* y', 'y[i] += a * x[i];');
  const sum = await reduce(context, { type: 'float', ...SUM });
  const sums = await scan(context, { type: 'uint', ...SUM });
  const half = await filter(context, { type: 'float', keep: 'x > 0.5f' });
  const beside = (work, least) => ({ work, peer: 'PyOpenCL', peerMs: python[work], least });
  const rows = [
    { work: 'map, saxpy', oursMs: await time(saxpy, { a: 2, x: floats, y: spare }) },
    { ...beside('sum', 3), oursMs: await time(sum, { input: floats }) },
    { ...beside('scan', 8), oursMs: await time(sums, { input, output }) },
    { work: 'filter, keeping half', oursMs: await time(half, { input: floats, output }) },
    ...(await measureSorts(context, words, { input, output, spare })),
  ];
  await context.close();
  return rows.map((row) => ({ ...row, copyMs }));
}

const computeTable = (rows) =>
  table(
    [
      'Work',
      'ms',
      `Copies of ${three(rows[0].copyMs)} ms`,
      'Peer',
      'ms',
      'Times as fast',
      'Target',
    ],
    rows.map(({ work, oursMs, copyMs, peer, peerMs, least }) => [
      work,
      three(oursMs),
      (oursMs / copyMs).toFixed(1),
      ...(peer ? [peer, three(peerMs), (peerMs / oursMs).toFixed(1)] : ['', '', '']),
      least ?? '',
    ]),
  );

async function measure() {
  const data = await measureCompute();
  const targets = data
    .filter(({ least }) => least)
    .map(({ work, peer, peerMs, oursMs, least }) =>
      atLeast(`${work}: speed over ${peer}`, peerMs / oursMs, least),
    );
  return { data, tables: { compute: computeTable(data) }, targets };
}

module.exports = { measure };
