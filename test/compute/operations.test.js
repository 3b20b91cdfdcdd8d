// Each operation in both shapes, against JavaScript. These run on every driver.
const { expect } = require('chai');
const { filter, map, reduce, scan, sort } = require('nodencl/compute');
const support = require('./support');
const { checkStableSort } = require('./support/sorting');

const { AFFINE, expectSame, forAllLengths, isOclgrind, itInBothShapes, randomWords } = support;

describe('compute: map', () => {
  itInBothShapes('runs its body once for each index, with a table', async (context, shape) => {
    const step = await map(
      context,
      'uint a, const uint* x, uint* y, const uint* lut',
      'y[i] += a * x[i] + lut[x[i] % 3] + i',
      { tables: ['lut'], shape },
    );
    expect(step.shape).to.equal(shape);
    const lut = Uint32Array.of(10, 200, 3000);
    await forAllLengths(async (length, seed) => {
      const [x, y] = [randomWords(length, seed), randomWords(length, seed + 7)];
      const expected = y.map((old, i) => old + Math.imul(seed, x[i]) + lut[x[i] % 3] + i);
      await step.run({ a: seed, x, y, lut });
      expectSame(y, expected);
    });
  });
});

describe('compute: reduce', () => {
  itInBothShapes('keeps the order of an operator that does not commute', async (context, shape) => {
    const compose = await reduce(context, { ...AFFINE.options, shape });
    await forAllLengths(async (length, seed) => {
      const input = AFFINE.random(length, seed);
      expect(await compose.run({ input })).to.deep.equal([...AFFINE.prefixes(input).slice(-2)]);
    });
  });

  itInBothShapes('finds the first of the largest with a struct', async (context, shape) => {
    const argmax = await reduce(context, {
      preamble: 'typedef struct { float value; int index; } Best;',
      parameters: 'const short* x, float gain',
      type: 'Best',
      map: '(Best){ gain * x[i], i }',
      reduce: 'b.value > a.value ? b : a',
      identity: '{ -INFINITY, -1 }',
      shape,
    });
    await forAllLengths(async (length, seed) => {
      const x = support.randomArray(Int16Array, length, seed).map((value) => value >> 6);
      const most = x.reduce((a, b) => Math.max(a, b), -Infinity);
      const expected = { value: 2 * most, index: x.indexOf(most) };
      expect(await argmax.run({ x, gain: 2 })).to.deep.equal(expected);
    }, 5000);
  });
});

describe('compute: scan', () => {
  itInBothShapes(
    'keeps the order, inclusive or exclusive, in place too',
    async (context, shape) => {
      const compose = await scan(context, { ...AFFINE.options, shape });
      const leavingOut = await scan(context, { ...AFFINE.options, exclusive: true, shape });
      await forAllLengths(async (length, seed) => {
        const input = AFFINE.random(length, seed);
        const expected = AFFINE.prefixes(input);
        const output = new Uint32Array(input.length);
        await compose.run({ input, output });
        expectSame(output, expected.subarray(2));
        if (isOclgrind && length > 3000) return;
        await compose.run({ input, output, exclusive: true });
        expectSame(output, expected.subarray(0, -2));
        await leavingOut.run({ input, output: input });
        expectSame(input, expected.subarray(0, -2));
      });
    },
  );
});

describe('compute: filter', () => {
  itInBothShapes('keeps the order, and leaves the rest of the output', async (context, shape) => {
    const keep = 'x % 8 < share && i != 1';
    const some = await filter(context, { type: 'uint', parameters: 'uint share', keep, shape });
    await forAllLengths(async (length, seed) => {
      const input = randomWords(length, seed);
      for (const share of isOclgrind && length > 3000 ? [3] : [0, 1 + (seed % 7), 8]) {
        const kept = input.filter((x, i) => x % 8 < share && i !== 1);
        const output = new Uint32Array(length).fill(77);
        const expected = output.slice();
        expected.set(kept);
        expect(await some.run({ input, output, share })).to.equal(kept.length);
        expectSame(output, expected);
      }
    });
  });
});

describe('compute: sort', () => {
  itInBothShapes('is stable for chars', (context, shape) =>
    checkStableSort(context, shape, 'char'),
  );

  itInBothShapes('orders floats as typed arrays do', (context, shape) =>
    checkStableSort(context, shape, 'float', isOclgrind ? 3 : 70_001),
  );

  itInBothShapes('takes keys alone, of 64 bits', async (context, shape) => {
    const keys = support.randomArray(BigInt64Array, isOclgrind ? 300 : 40_001, 1);
    const expected = keys.toSorted();
    await (await sort(context, { type: 'long', shape })).run({ keys });
    expectSame(keys, expected);
  });
});
