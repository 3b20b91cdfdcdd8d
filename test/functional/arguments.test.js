const { expect } = require('chai');
const { device, openContext, read, refusal, sequence, skipUnless } = require('../support');
const { ADD, FOLD, fold } = require('../support/kernels');

const TYPES = {
  char: [Int8Array, [-128, 127], [-129, 128]],
  uchar: [Uint8Array, [0, 255], [-1, 256]],
  short: [Int16Array, [-32768, 32767], [-32769, 32768]],
  ushort: [Uint16Array, [0, 65535], [-1, 65536]],
  int: [Int32Array, [-2147483648, 2147483647], [-2147483649, 2147483648, 0.5, NaN, Infinity]],
  uint: [Uint32Array, [0, 4294967295], [-1, 4294967296, 2n ** 32n]],
  long: [BigInt64Array, [-(2n ** 63n), 2n ** 63n - 1n, -(2 ** 53 - 1)], [2n ** 63n, 2 ** 53, 0.5]],
  ulong: [BigUint64Array, [0, 2n ** 64n - 1n], [-1, 2n ** 64n]],
  float: [Float32Array, [0.1, -3e38, Infinity, NaN], [1e39, 1n, true]],
  double: [Float64Array, [Math.PI, -1e308], [1n]],
};
const LOOK_UP = 'kernel void k(global int* out, constant int* table) { *out = table[1]; }';
const WIDTHS = [2, 3, 4, 8, 16];

describe('kernel arguments', () => {
  let context;
  beforeEach(async () => (context = await openContext()));
  const compile = (source, globalWorkItems = 1) =>
    context.createProgram(source, { globalWorkItems });

  for (const [type, [View, good, bad]] of Object.entries(TYPES)) {
    const stored = (values) => View.from(values, View.name.startsWith('Big') ? BigInt : Number);

    it(`take ${type} to its limits and no further, and its vectors`, async function () {
      skipUnless(this, type !== 'double' || device.doubleFPConfig.length > 0, 'double');
      const program =
        await compile(`kernel void k(global ${type}* out, ${type} value, ${WIDTHS.map((width) => `${type}${width} v${width}`)}) {
        out[0] = value;
        ${WIDTHS.map((width, row) => `vstore${width}(v${width}, 0, out + ${16 * row + 16});`).join('\n')}
      }`);
      const vectors = WIDTHS.map((width) => sequence(width, (index) => index + width));
      const named = Object.fromEntries(
        vectors.map((vector, row) => [`v${vector.length}`, row % 2 ? stored(vector) : vector]),
      );
      const out = new View(96);
      for (const value of good) {
        await program.run({ out, value, ...named });
        expect(out[0]).to.deep.equal(stored([value])[0]);
      }
      vectors.forEach((vector, row) =>
        expect(out.slice(16 * row + 16, 16 * row + 16 + vector.length)).to.deep.equal(
          stored(vector),
        ),
      );
      for (const value of [...bad, '1', null, undefined, [1], out]) {
        await refusal(program.run({ out, value, ...named }), 'value', `${type} value`);
      }
      for (const v2 of [1, [1], [1, 2, 3], [1, bad[0]]])
        await refusal(program.run({ out, value: 1, ...named, v2 }), 'v2');
    });
  }

  it('take half', async function () {
    skipUnless(this, device.extensions.includes('cl_khr_fp16'), 'cl_khr_fp16');
    const program = await compile(`#pragma OPENCL EXTENSION cl_khr_fp16 : enable
      kernel void k(global float* out, half a, half2 b) { out[0] = a; out[1] = b.x; out[2] = b.y; }`);
    const out = new Float32Array(3);
    await program.run({ out, a: 0.1, b: [-2, 65504] });
    expect([...out]).to.deep.equal([0.0999755859375, -2, 65504]);
  });

  it('take booleans for integers', async () => {
    const program = await compile(
      'kernel void k(global int* out, int on, uchar off) { out[0] = on; out[1] = off; }',
    );
    const out = Int32Array.of(9, 9);
    await program.run({ out, on: true, off: false });
    expect([...out]).to.deep.equal([1, 0]);
  });

  it('suggest >>> 0 for a uint that a bitwise operator made negative', async () => {
    const program = await compile('kernel void k(uint colour, uint2 pair, uchar small) {}');
    const good = { colour: (255 << 24) >>> 0, pair: [0, 0], small: 0 };
    await refusal(program.run({ ...good, colour: 255 << 24 }), 'colour', '>>> 0');
    await refusal(program.run({ ...good, pair: [0, ~0] }), 'pair', '>>> 0');
    for (const bad of [{ small: -1 }, { colour: -0.5 }, { colour: 2 ** 32 }]) {
      const error = await refusal(program.run({ ...good, ...bad }), Object.keys(bad)[0]);
      expect(error.message).not.to.include('>>>');
    }
  });

  it('can be checked without a run', async () => {
    const program = await compile(ADD);
    const params = { input: Uint32Array.of(1), output: new Uint32Array(1), amount: 2 };
    program.check(params);
    expect(params.output[0]).to.equal(0);
    expect(() => program.check({ ...params, amount: -1 })).to.throw(/Invalid amount/);
  });

  it('see through typedefs, enums and macros', async () => {
    const program = await compile(`
      typedef float real; typedef real scale; typedef int Point; typedef ushort3 triple;
      typedef global const float* Input; typedef signed char tiny;
      enum Mode { FIRST, SECOND };
      #define COUNT unsigned int
      kernel void k(global float* out, Input in, scale a, Point b, triple c, enum Mode d, COUNT e, tiny f) {
        out[0] = *in; out[1] = a; out[2] = b; out[3] = c.z; out[4] = d; out[5] = e; out[6] = f;
      }`);
    const params = {
      out: new Float32Array(7),
      in: Float32Array.of(8),
      a: 1.5,
      b: -2,
      c: [1, 2, 3],
      d: 1,
      e: 5,
      f: -6,
    };
    await program.run(params);
    expect([...params.out]).to.deep.equal([8, 1.5, -2, 3, 1, 5, -6]);
    await refusal(program.run({ ...params, b: 1.5 }), 'b', 'integer');
  });

  it('take structs as bytes of their real size', async () => {
    const program = await compile(`
      typedef struct { char tag; float x; } Point;
      struct Pair { int a; int b; };
      kernel void k(global float* out, Point p, struct Pair q, global const Point* list) {
        out[0] = p.tag; out[1] = p.x; out[2] = q.b; out[3] = list[0].x;
      }`);
    const p = Buffer.alloc(8);
    p.writeInt8(-3, 0);
    p.writeFloatLE(2.5, 4);
    const params = { out: new Float32Array(4), p, q: Int32Array.of(1, 7), list: p };
    await program.run(params);
    expect([...params.out]).to.deep.equal([-3, 2.5, 7, 2.5]);
    for (const bad of [p.subarray(0, 5), 1, { tag: 1 }])
      await refusal(program.run({ ...params, p: bad }), 'p', '8 bytes');
    await refusal(program.run({ ...params, list: 1 }), 'list');
  });

  it('take local memory', async () => {
    const program = await context.createProgram(
      `kernel void reverse(global int* data, local int* tile) {
      size_t i = get_local_id(0);
      tile[i] = data[get_global_id(0)];
      barrier(CLK_LOCAL_MEM_FENCE);
      data[get_global_id(0)] = tile[get_local_size(0) - 1 - i];
    }`,
      { globalWorkItems: 8, workItemsPerGroup: 4 },
    );
    const data = Int32Array.from(sequence(8));
    await program.run({ data, tile: { localBytes: 16 } });
    expect([...data]).to.deep.equal([3, 2, 1, 0, 7, 6, 5, 4]);
    await refusal(program.run({ data, tile: 16 }), 'tile', 'localBytes');
    await refusal(program.run({ data, tile: { localBytes: 0 } }), 'tile.localBytes');
    await refusal(
      program.run({ data, tile: { localBytes: device.localMemSize + 1 } }),
      'tile',
      'limit',
    );
  });

  it('take null for a pointer, between buffers', async () => {
    const program = await compile(
      'kernel void k(global int* out, global const int* maybe) { *out = maybe ? *maybe : -1; }',
    );
    const buffer = await context.createBuffer(Int32Array.of(4), 'readonly');
    const out = new Int32Array(1);
    for (const maybe of [null, buffer, null, buffer]) {
      await program.run({ out, maybe });
      expect(out[0]).to.equal(maybe ? 4 : -1);
    }
  });

  it('take a constant buffer within the limit', async () => {
    const program = await compile(LOOK_UP);
    const out = new Int32Array(1);
    await program.run({ out, table: await context.createBuffer(Int32Array.of(1, 2), 'readonly') });
    expect(out[0]).to.equal(2);
  });

  it('refuse a constant buffer past the limit', async function () {
    const isLower = device.maxConstantBufferSize < Math.min(device.maxMemAllocSize, 2 ** 31);
    skipUnless(this, isLower, 'limit on constant buffers below that of any buffer');
    const program = await compile(LOOK_UP);
    const out = new Int32Array(1);
    await refusal(
      program.run({ out, table: new Uint8Array(device.maxConstantBufferSize + 4) }),
      'table',
      `${device.maxConstantBufferSize}`,
    );
  });

  it('are bound by name, and a wrong name gets the signature', async () => {
    const program = await compile(ADD);
    const [input, output] = [Uint32Array.of(1), new Uint32Array(1)];
    await program.run({ amount: 2, output, input });
    expect(output[0]).to.equal(3);
    const signature = 'add(global const uint* input, global uint* output, uint amount)';
    await refusal(program.run({ input, output }), 'params', signature, "missing 'amount'");
    await refusal(program.run({ input, output, ammount: 1 }), 'params', signature, "'ammount'");
    for (const params of [undefined, null, 5, [input]])
      await refusal(program.run(params), 'params', signature);
  });

  it('may have the names of built-in properties', async () => {
    const program =
      await compile(`kernel void mix(global int* length, int constructor, int toString, int __proto__) {
      *length = constructor + toString + __proto__;
    }`);
    expect(program.name).to.equal('mix');
    const length = new Int32Array(1);
    await context.runProgram(program, { length, constructor: 1, toString: 2, ['__proto__']: 4 });
    expect(length[0]).to.equal(7);
    await refusal(
      program.run({ length }),
      'params',
      "missing 'constructor', 'toString', '__proto__'",
    );
  });

  it('refuse what only looks like a buffer', async () => {
    const program = await compile(FOLD);
    const buffer = await context.createBuffer(4, 'readwrite');
    for (const data of [
      5,
      'abcd',
      [1],
      { length: 4, numBytes: 4, hostAccess() {} },
      Object.create(buffer),
      new Proxy(buffer, {}),
      new Uint8Array(0),
      undefined,
    ]) {
      await refusal(program.run({ data, value: 1 }), 'data');
    }
    await program.run({ data: buffer, value: 1 });
    expect(await read(buffer)).to.deep.equal([1]);
  });
});

describe('plain arrays as arguments', () => {
  for (const overlapping of [false, true]) {
    it(`are copied back before run resolves, in the order of the calls [overlapping ${overlapping}]`, async () => {
      const context = await openContext({ overlapping });
      const [folding, adding] = [
        await context.createProgram(FOLD, { globalWorkItems: 2 }),
        await context.createProgram(ADD, { globalWorkItems: 2 }),
      ];
      const whole = Uint32Array.of(9, 1, 2, 9);
      const [data, output] = [whole.subarray(1, 3), new Uint32Array(2)];
      const queues = Object.values(context.queue);
      queues.forEach((queue, value) => folding.run({ data, value }, queue));
      await adding.run({ input: data, output, amount: 1 });
      const expected = [1, 2].map((start) => [0, 1, 2].reduce(fold, start));
      expect([...whole]).to.deep.equal([9, ...expected, 9]);
      expect([...output]).to.deep.equal(expected.map((value) => value + 1));
    });
  }

  it('are captured at the call when small and const', async () => {
    const program = await (await openContext()).createProgram(ADD, { globalWorkItems: 1 });
    const input = new Uint32Array(1);
    const outputs = sequence(5, () => new Uint32Array(1));
    await Promise.all(
      outputs.map((output, index) => program.run({ input: input.fill(index), output, amount: 0 })),
    );
    expect(outputs.map(([value]) => value)).to.deep.equal(sequence(5));
  });

  it('can be given twice, for work in place', async () => {
    const program = await (
      await openContext()
    ).createProgram('kernel void k(global int* out, global int* in) { *out = *in + 1; }');
    for (const array of [
      Int32Array.of(1),
      new Int32Array(new ArrayBuffer(4, { maxByteLength: 8 })).fill(1),
    ]) {
      await program.run({ out: array, in: array }, { globalWorkItems: 1 });
      expect(array[0]).to.equal(2);
    }
  });
});
