// Memory, order and refusals. These run on every driver, in its usual shape.
const { expect } = require('chai');
const { filter, map, reduce, scan, sort } = require('nodencl/compute');
const { device, openContext, read, refusal, rejection, skipUnless } = require('../support');
const { expectSame, indexes, isOclgrind, randomWords, SUM } = require('./support');

const UINT_SUM = { type: 'uint', ...SUM };
const SAXPY = ['float a, const float* x, float* y', 'y[i] += a * x[i];'];
const ODD = { type: 'uint', keep: 'x & 1' };
const PAIRS = { type: 'uint', values: 'uint' };

function runningSums(words) {
  let sum = 0;
  return words.map((word) => (sum = (sum + word) >>> 0));
}

describe('compute: a run', () => {
  for (const memory of ['unified', 'staged']) {
    it(`is ordered by its call, across queues and while scratch grows [${memory}]`, async () => {
      const context = await openContext({ overlapping: true, memory });
      const sorter = await sort(context, { ...PAIRS, capacity: 0 });
      const [sums, sum] = [await scan(context, UINT_SUM), await reduce(context, UINT_SUM)];
      const odd = await filter(context, ODD);
      const length = isOclgrind ? 200 : 20_000;
      const create = (contents = 4 * length) => context.createBuffer(contents, 'readwrite');
      for (const round of [1, 2]) {
        const jobs = [];
        for (const queue of [0, 1, 2]) {
          const words = randomWords(length, 3 * round + queue);
          const [keys, values] = [await create(words.slice()), await create(indexes(length))];
          jobs.push({ queue, words, keys, values, output: await create() });
        }
        const results = jobs.map(({ queue, keys, values, output }) =>
          Promise.all([
            sorter.run({ keys, values }, queue),
            sums.run({ input: keys, output }, (queue + 1) % 3),
            context.fillBuffer(values, 0, queue),
            odd.run({ input: output, output: values }, { queue: (queue + 2) % 3 }),
            sum.run({ input: values }, queue),
          ]),
        );
        for (const [at, { words, output }] of jobs.entries()) {
          const expected = runningSums(words.toSorted());
          const kept = expected.filter((word) => word & 1);
          expect((await results[at]).slice(3)).to.deep.equal([
            kept.length,
            runningSums(kept).at(-1),
          ]);
          expectSame(Uint32Array.from(await read(output)), expected);
        }
      }
    });
  }

  it('takes regions at any offset, and a length, and touches nothing else', async () => {
    const context = await openContext();
    const words = randomWords(700, 1);
    const buffer = await context.createBuffer(words.slice(), 'readwrite');
    const all = buffer.as(Uint32Array);
    const [keys, values] = [all.subarray(1, 301), all.subarray(333, 600)];
    await (await sort(context, PAIRS)).run({ keys, values, length: 250 });
    const order = indexes(250).sort((a, b) => words[1 + a] - words[1 + b]);
    const expected = words.slice();
    for (const start of [1, 333])
      order.forEach((from, to) => (expected[start + to] = words[start + from]));

    const sums = await scan(context, UINT_SUM);
    await sums.run({ input: values, output: all.subarray(601), length: 50 });
    expected.set(runningSums(expected.subarray(333, 383)), 601);
    expect(await read(buffer)).to.deep.equal([...expected]);
  });

  it('takes plain arrays at any address, even for code that casts them', async () => {
    const context = await openContext();
    const wide = '((global uint16*)x)[i] += 1;';
    const adders = [
      [await map(context, 'uint* x', 'x[i] += 1;'), 32],
      [await map(context, 'uint* x', wide), 2],
      [await map(context, 'uint* x', '*(global uint16*)&x[16 * i] += 1;'), 2],
      [await map(context, 'uint* x', 'ADD', { preamble: `#define ADD ${wide}` }), 2],
    ];
    const sorter = await sort(context, { type: 'int', values: 'uint4', capacity: 0 });
    const bytes = Buffer.alloc(2048);
    const wordsOf = (view) => new Uint32Array(Uint8Array.from(view).buffer);
    for (const start of [0, 1, 4, 20]) {
      const [x, values] = [bytes.subarray(start, start + 128), bytes.subarray(1024 + start)];
      const words = indexes(32).reverse();
      x.set(new Uint8Array(words.buffer));
      values.set(new Uint8Array(indexes(128).buffer));
      for (const [adder, length] of adders) await adder.run({ x, length });
      await sorter.run({ keys: x, values, length: 32 });
      expectSame(
        wordsOf(x),
        indexes(32).map((at) => at + adders.length),
      );
      expectSame(
        wordsOf(values.subarray(0, 512)),
        indexes(128).map((at) => 4 * (31 - (at >> 2)) + (at % 4)),
      );
    }
  });

  it('reuses its scratch memory, until dispose frees it', async () => {
    const context = await openContext();
    const sorter = await sort(context, { ...PAIRS, capacity: 10 });
    const run = (length) => sorter.run({ keys: randomWords(length, 1), values: indexes(length) });
    await run(100);
    const made = context.bufIndex;
    for (const length of [100, 3, 101]) expect((await run(length)).totalTime).to.be.above(0);
    expect(context.bufIndex).to.equal(made);

    const keys = randomWords(200, 1);
    const last = sorter.run({ keys, values: indexes(200) });
    sorter.dispose();
    await last;
    expectSame(keys, randomWords(200, 1).sort());
    expect(context.memoryStats().liveBytes).to.equal(0);
    expect((await rejection(run(1))).code).to.equal('ERR_OPERATION_DISPOSED');
  });

  it('refuses arrays that do not fit, and leaves them as they were', async () => {
    const context = await openContext();
    const saxpy = await map(context, ...SAXPY);
    const [x, y] = [Float32Array.of(1, 2, 3), Float32Array.of(10, 20)];
    await refusal(saxpy.run({ a: 2, x, y }), 'y', '3 elements as x has', '2 of float');
    await refusal(saxpy.run({ a: 2, x, y, length: 3 }), 'y', 'at least the length of 3');
    await refusal(saxpy.run({ a: 2, x, y, length: -1 }), 'length');
    await refusal(saxpy.run({ a: 2, x: Buffer.alloc(9), y }), 'x', 'whole elements of 4 bytes');
    await refusal(saxpy.run({ a: 2, x: new Float64Array(1), y }), 'x', 'Float32Array');
    await refusal(saxpy.run({ a: 2, x: null, y }), 'x');
    await refusal(saxpy.run({ a: 2, x: [1, 2], y }), 'x');
    await refusal(saxpy.run({ a: 2, x, y: { unaligned: y }, length: 3 }), 'y');
    await refusal(saxpy.run({ a: 'two', x: y, y }), 'a');
    await refusal(saxpy.run({ x: y, y }), 'params', "missing 'a'");
    await refusal(saxpy.run({ a: 2, x: y, y, z: 1 }), 'params', "unknown name 'z'");
    await refusal(saxpy.run({ a: 2, x: y, y }, 5), 'queue');
    const freed = await context.createBuffer(8, 'readwrite');
    freed.freeAllocation();
    await rejection(saxpy.run({ a: 2, x: freed, y: freed }), 'freed');
    expect([...y]).to.deep.equal([10, 20]);
    await saxpy.run({ a: 2, x, y, length: 1 });
    expect([...y]).to.deep.equal([12, 20]);

    const words = Uint32Array.of(3, 2, 1);
    const [odd, sorter] = [await filter(context, ODD), await sort(context, PAIRS)];
    await refusal(odd.run({ input: words, output: words }), 'output', 'apart');
    await refusal(sorter.run({ keys: words, values: words }), 'values', 'apart');
    await refusal(sorter.run({ keys: x, values: words }), 'keys', 'Uint32Array');
    expect([...words]).to.deep.equal([3, 2, 1]);
    expect(context.logger.lines.warn).to.deep.equal([]);
  });

  it("takes names that the library's kernels use, and needs no array", async () => {
    const context = await openContext();
    const sum = await reduce(context, {
      preamble: '#define T gap\n#define gap 2\nint map(int x) { return x * T; }',
      parameters: 'int first, int end /* a comment, with a comma */,\r\n int span, int a',
      type: 'long',
      map: 'map(first * i + end * span + a)',
      ...SUM,
    });
    const values = { first: 3, end: 5, span: 7, a: -1 };
    expect(await sum.run({ ...values, length: 1000 })).to.equal(2n * (3n * 499_500n + 34_000n));
    await refusal(sum.run(values), 'length');
  });

  it('scans arrays of structs, which it can pack', async () => {
    const context = await openContext();
    const segmented = await scan(context, {
      preamble: 'typedef struct { uint starts; float2 sum; } Part;',
      type: 'Part',
      reduce: '{ a.starts | b.starts, b.starts ? b.sum : a.sum + b.sum }',
      identity: '{ 0, (float2)(0) }',
    });
    const Part = await segmented.struct('Part');
    const parts = Array.from(indexes(300), (at) => ({ starts: at % 70 === 0, sum: [1, 2] }));
    const input = Part.pack(parts);
    await segmented.run({ input, output: input });
    expect(Part.unpack(input).map(({ sum }) => sum)).to.deep.equal(
      parts.map(({ sum }, at) => sum.map((step) => step * (1 + (at % 70)))),
    );
  });

  it("refuses a length that an int, or llvmpipe's loops, cannot count", async () => {
    const context = await openContext();
    const count = await reduce(context, { ...UINT_SUM, parameters: '', map: '1', shape: 'cpu' });
    const most = device.name.startsWith('llvmpipe') ? 2 ** 20 : 2 ** 31 - 1;
    await refusal(count.run({ length: most + 1 }), 'length', `${most}`);
    const length = isOclgrind ? 1000 : most;
    expect(await count.run({ length })).to.equal(length);
  });

  it('sums doubles', async function () {
    skipUnless(this, device.doubleFPConfig.length > 0, 'double');
    const sum = await reduce(await openContext(), { type: 'double', ...SUM });
    expect(await sum.run({ input: Float64Array.of(2 ** 40, 0.25, 1) })).to.equal(2 ** 40 + 1.25);
  });
});

describe('compute: building', () => {
  it("points at the caller's own text", async () => {
    const context = await openContext();
    const dot = { parameters: 'const float* x', type: 'float', map: 'x[i]', ...SUM };
    for (const [building, file, line, column, shown] of [
      [() => map(context, SAXPY[0], 'y[i] = 1;\n\ty[i] += b;'), '<body>', 2, 10, '\ty[i] += b;'],
      [() => map(context, 'float a,\n int n, flaot* y', ';'), '<parameters>', 2, 9, 'flaot* y'],
      [() => reduce(context, { ...dot, map: 'x[j]' }), '<map>', 1, 3, 'x[j]\n    ^'],
      [() => reduce(context, { ...dot, reduce: 'a +' }), '<reduce>', 1, 4, 'a +\n     ^'],
      [() => reduce(context, { ...dot, preamble: '\nint f(;' }), '<preamble>', 2, 7, 'int f(;'],
      [() => scan(context, { ...UINT_SUM, identity: 'zero' }), '<identity>', 1, 1, 'zero'],
      [() => scan(context, { ...UINT_SUM, type: 'Nothing' }), '<type>', 1, 1, 'Nothing'],
      [() => filter(context, { ...ODD, keep: 'x > y' }), '<keep>', 1, 5, 'x > y'],
    ]) {
      const error = await rejection(building(), `${file}:${line}:${column}: error`, shown);
      expect(error.code).to.equal('CL_BUILD_PROGRAM_FAILURE');
      expect(error.diagnostics[0]).to.include({ file, line, column });
    }
  });

  it('refuses bad options by name', async () => {
    const context = await openContext();
    await refusal(map({}, ...SAXPY), 'context');
    await refusal(map(context, SAXPY[0]), 'body');
    for (const list of ['float', 'float x[]', 'float a,', 'local int* x', 'int i', 'void* x'])
      await refusal(map(context, list, ';'), 'parameters');
    await refusal(map(context, ...SAXPY, { tables: ['a'] }), 'tables', 'x, y');
    await refusal(map(context, ...SAXPY, { shape: 'fpga' }), 'shape');
    await refusal(reduce(context, { ...UINT_SUM, parameters: 'uint* x' }), 'map');
    await refusal(reduce(context, { ...UINT_SUM, identity: 0 }), 'identity');
    await refusal(reduce(context, { ...UINT_SUM, type: 'uint*' }), 'type');
    await refusal(scan(context, { ...UINT_SUM, exclusiv: true }), 'key of options');
    await refusal(filter(context, { ...ODD, parameters: 'uint x' }), 'parameters');
    await refusal(sort(context, { type: 'float4' }), 'type');
    await refusal(sort(context, { type: 'float', values: 'Pair' }), 'values');
  });
});
