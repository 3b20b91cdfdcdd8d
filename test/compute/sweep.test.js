// What is too long to run on every driver: every type of key, and 20 million floats.
const { expect } = require('chai');
const { reduce, scan, sort } = require('nodencl/compute');
const { openContext } = require('../support');
const { expectSame, itInBothShapes, randomArray, stableOrder, SUM } = require('./support');
const { checkStableSort, KEY_TYPES } = require('./support/sorting');

const MANY = 20_000_000;
/** The gap between floats near 1. */
const EPSILON = 2 ** -23;

describe('compute: sort, of each type', () => {
  for (const type of Object.keys(KEY_TYPES).filter((name) => !['char', 'float'].includes(name)))
    itInBothShapes(type, (context, shape) => checkStableSort(context, shape, type, 40_001));

  for (const [type, size] of [
    ['uchar', 1],
    ['float3', 16],
    ['double16', 128],
  ]) {
    it(`with values of ${type}`, async () => {
      const keys = randomArray(Int16Array, 3001, 1);
      const values = randomArray(Uint8Array, size * keys.length, 2);
      const order = stableOrder(keys);
      const expected = values.map(
        (_, at) => values[size * order[Math.floor(at / size)] + (at % size)],
      );
      await (
        await sort(await openContext(), { type: 'short', values: type })
      ).run({ keys, values });
      expectSame(values, expected);
    });
  }
});

describe('compute: a struct of 64 KiB', () => {
  it("is reduced within a CPU's stack", async () => {
    const counts = await reduce(await openContext(), {
      preamble: `
        typedef struct { uint bins[16384]; } Counts;
        Counts one(int bin) { Counts counts = { 0 }; counts.bins[bin] = 1; return counts; }
        Counts add(Counts a, Counts b) {
          for (int bin = 0; bin < 16384; bin++) a.bins[bin] += b.bins[bin];
          return a;
        }`,
      parameters: '',
      type: 'Counts',
      map: 'one(i % 3)',
      reduce: 'add(a, b)',
      identity: '{ 0 }',
    });
    expect((await counts.run({ length: 1000 })).bins.slice(0, 4)).to.deep.equal([334, 333, 333, 0]);
  });
});

describe('compute: 20 million floats', () => {
  itInBothShapes('keep their digits in a sum, which never varies', async (context, shape) => {
    const options = { type: 'float', ...SUM, shape };
    const [sum, sums] = [await reduce(context, options), await scan(context, options)];
    const create = async () => await context.createBuffer(4 * MANY, 'readwrite');
    const [input, output] = [await create(), await create()];
    const [values, totals] = [input.as(Float32Array), output.as(Float32Array)];
    // Equal values round the same way each time, which is the worst case.
    for (const valueAt of [() => 0.1, (at) => (Math.imul(at, 0x9e3779b1) >>> 0) / 2 ** 32]) {
      await input.hostAccess('writeonly');
      for (let at = 0; at < MANY; at++) values[at] = valueAt(at + 1);
      const results = [];
      for (let round = 0; round < 3; round++) results.push(await sum.run({ input }));
      await sums.run({ input, output });
      await Promise.all([input, output].map((buffer) => buffer.hostAccess('readonly')));

      let [exact, worst] = [0, 0];
      for (let at = 0; at < MANY; at++) {
        exact += values[at];
        worst = Math.max(worst, Math.abs(totals[at] / exact - 1));
      }
      expect(new Set(results).size).to.equal(1);
      expect(results[0] / exact).to.be.closeTo(1, 4 * EPSILON);
      expect(worst, 'the error of a running total').to.be.below(16 * EPSILON);
    }
  });
});
