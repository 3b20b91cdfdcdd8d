// Kernels read and write the members by name, so the device itself is the reference for layouts.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const {
  device,
  openContext,
  refusal,
  sequence,
  skipUnless,
  temporaryFolder,
} = require('../support');

const SCENE = `
  typedef enum { NORMAL, SCREEN = 5, LAST } Blend;
  struct Light { uchar on; short2 at; float3 colour; };
  typedef short Row[3];
  typedef struct Scene Scene;
  struct Scene {
    char tag;
    long frame;
    struct Light lights[2];
    Blend blend, other;
    enum { BACK = -1, FRONT = 1 } side;
    Row row;
    struct { unsigned int length; ulong step; } inner;
    uchar flag;
  };
  #define EACH_MEMBER(DO) DO(tag) DO(frame) DO(lights[0].on) DO(lights[0].colour.z) \\
    DO(lights[1].colour.x) DO(lights[1].at.y) DO(blend) DO(other) DO(side) DO(row[2]) \\
    DO(row[0]) DO(inner.length) DO(inner.step) DO(flag)
  #define SHOW(member) *out++ = scene.member;
  #define BUMP(member) scenes[get_global_id(0)].member += 1;
  kernel void show(global long* out, uchar before, Scene scene, int after) {
    EACH_MEMBER(SHOW)
    *out = before + after;
  }
  kernel void bump(global Scene* scenes) { EACH_MEMBER(BUMP) }`;

/** With `n` added to each member that the kernels touch. */
const scene = (n = 0) => ({
  tag: -3 + n,
  frame: -(2n ** 60n) + BigInt(n),
  lights: [
    { on: 1 + n, colour: [2, 3, 4 + n], at: [5, 6] },
    { on: 0, colour: [7 + n, 8, 9], at: [10, -11 + n] },
  ],
  blend: 5 + n,
  other: n,
  side: -1 + n,
  row: [-15 + n, 13, 14 + n],
  inner: { length: 4e9 + n, step: 2n ** 62n + BigInt(n) },
  flag: 200 + n,
});
const SHOWN = [-3, -(2n ** 60n), 1, 4, 7, -11, 5, 0, -1, 14, -15, 4e9, 2n ** 62n, 200, 3].map(
  BigInt,
);

describe('a struct', () => {
  let context;
  beforeEach(async () => (context = await openContext()));
  const compile = (source, options) =>
    context.createProgram(source, { globalWorkItems: 1, ...options });

  const isRusticl = () => context.getPlatformInfo().name === 'rusticl';

  /** The values of `expressions` in a kernel that is given `value` as `s`. */
  async function seenAs(declarations, type, expressions, values, options) {
    const body = expressions.map((each) => `*out++ = ${each};`).join(' ');
    const source = `${declarations}\nkernel void k(global float* out, ${type} s) { ${body} }`;
    const program = await compile(source, options);
    const seen = [];
    for (const s of values) {
      const out = new Float32Array(expressions.length);
      await program.run({ out, s });
      seen.push(...out);
    }
    return seen;
  }

  it('is passed as an object, with nested structs, arrays, vectors, enums and longs', async () => {
    const program = await compile(SCENE, { name: 'show' });
    const type = await program.struct('Scene');
    const plain = scene();
    const mixed = {
      ...plain,
      blend: 'SCREEN',
      side: 'BACK',
      row: Int16Array.from(plain.row),
      lights: [
        { ...plain.lights[0], on: true, colour: Float32Array.of(2, 3, 4, 0) },
        (await program.struct('Light')).pack(plain.lights[1]),
      ],
    };
    for (const value of [plain, mixed, type.pack(plain)]) {
      const out = new BigInt64Array(SHOWN.length);
      await program.run({ out, before: 1, scene: value, after: 2 });
      expect([...out]).to.deep.equal(SHOWN);
    }

    const good = { out: new BigInt64Array(SHOWN.length), before: 1, after: 2 };
    const [light] = plain.lights;
    for (const [change, path, ...patterns] of [
      [{ tag: 128 }, 'scene.tag', '-128 to 127', '128'],
      [{ lights: [light, { ...light, colour: [1, '2', 3] }] }, 'scene.lights[1].colour[1]'],
      [{ lights: [light] }, 'scene.lights', 'an array of 2'],
      [{ row: [1, 2] }, 'scene.row', 'an array of 3'],
      [{ inner: { length: 1 } }, 'scene.inner', "missing 'scene.inner.step'"],
      [{ inner: { length: 1, stpe: 1 } }, 'scene.inner', 'length, step', "unknown name 'stpe'"],
      [{ inner: { length: 255 << 24, step: 0 } }, 'scene.inner.length', '>>> 0'],
      [{ inner: null }, 'scene.inner'],
      [{ frame: 2 ** 53 }, 'scene.frame', 'bigint'],
      [{ blend: 'toString' }, 'scene.blend', "'NORMAL', 'SCREEN', 'LAST'"],
    ]) {
      await refusal(program.run({ ...good, scene: { ...plain, ...change } }), path, ...patterns);
    }
  });

  it('is packed and unpacked in arrays, for a pointer', async () => {
    const program = await compile(SCENE, { name: 'bump', globalWorkItems: 3 });
    const type = await program.struct('struct Scene');
    const scenes = type.pack(sequence(3, scene));
    await program.run({ scenes });
    expect(type.unpack(scenes)).to.deep.equal([scene(1), scene(2), scene(3)]);

    const buffer = await context.createBuffer(4 * type.size, 'readwrite');
    buffer.fill(7);
    const written = type.pack(sequence(3, scene), buffer);
    await program.run({ scenes: buffer });
    await buffer.hostAccess('readwrite');
    expect(written).to.deep.equal(scenes);
    expect(buffer.subarray(written.length)).to.deep.equal(Buffer.alloc(type.size, 7));

    expect(() => type.pack([scene(9), { ...scene(), flag: -1 }], buffer)).to.throw(
      'Invalid items[1].flag',
    );
    expect(written).to.deep.equal(scenes);
    expect(() => type.pack(sequence(5, scene), buffer)).to.throw(/Invalid target.*5 of/);
    expect(() => type.unpack(scenes.subarray(1))).to.throw(/Invalid bytes.*multiple/);
    expect(type.unpack(type.pack([]))).to.deep.equal([]);
    await refusal(program.struct('Blend'), 'name', "'struct Light'", "'Scene'");
    await refusal(program.struct(), 'name');
    await context.close();
    expect((await program.struct('Scene').catch((error) => error)).code).to.equal(
      'ERR_CONTEXT_CLOSED',
    );
  });

  it('may end in padding, as an object or as bytes', async () => {
    const values = [{ width: 1920, flag: 3 }, Uint32Array.of(720, 1)];
    const declaration = 'typedef struct { int width; uchar flag; } Size;';
    expect(await seenAs(declaration, 'Size', ['s.width', 's.flag'], values)).to.deep.equal([
      1920, 3, 720, 1,
    ]);
  });

  const size = (width) => ({ width, flag: width + 1 });
  for (const [title, members, value, expected] of [
    [
      'structs that end in padding',
      'struct { int width; uchar flag; } first, rest[2]; uchar last;',
      { first: size(1), rest: [size(4), size(6)], last: 8 },
      { 's.first.flag': 2, 's.rest[1].width': 6, 's.rest[1].flag': 7, 's.last': 8 },
    ],
    [
      'an array of arrays',
      'float matrix[2][3];',
      { matrix: [[1, 2, 3], Float32Array.of(4, 5, 6)] },
      { 's.matrix[0][2]': 3, 's.matrix[1][0]': 4, 's.matrix[1][2]': 6 },
    ],
  ]) {
    it(`may hold ${title}`, async () => {
      const seeing = seenAs(`struct S { ${members} };`, 'struct S', Object.keys(expected), [value]);
      // Rusticl 22 would cut off the last members, which must not pass in silence.
      if (isRusticl() && device.driverVersion.startsWith('22.'))
        await refusal(seeing, 's', 'a pointer', 'bytes it takes');
      else expect(await seeing).to.deep.equal(Object.values(expected));
    });
  }

  it('may be aligned', async () => {
    const declaration = 'typedef struct { uchar a; int b __attribute__((aligned(32))); } S;';
    const seen = await seenAs(declaration, 'S', ['s.a', 's.b'], [{ a: 1, b: -2 }]);
    expect(seen).to.deep.equal([1, -2]);
  });

  it('may be packed', async () => {
    const program = await compile(`typedef struct __attribute__((packed)) { uchar a; int b; } S;
      kernel void byPointer(global int* out, global const S* s) { *out = s[1].a + s[1].b; }
      kernel void byValue(global int* out, S s) { *out = s.a - s.b; }`);
    const [out, s] = [new Int32Array(1), { a: 1, b: -300 }];
    await program.run({ out, s: (await program.struct('S')).pack([s, s]) });
    expect(out[0]).to.equal(-299);
    const running = program.kernel('byValue').run({ out, s });
    if (isRusticl()) return void (await refusal(running, 's', 'a pointer', 'unaligned'));
    await running;
    expect(out[0]).to.equal(301);
  });

  it('follows the preprocessor, into headers too', async () => {
    const folder = temporaryFolder();
    fs.writeFileSync(
      join(folder, 'types.h'),
      `#define DECLARE(name, members) typedef struct { members } name;\r
      #define FIELD(type, name) type name;\r
      DECLARE(Pair, FIELD(REAL, x) FIELD(REAL, y))\r
      #undef FIELD\r`,
    );
    const declarations = `#include "types.h"
      #if 0
      #include "absent.h"
      typedef struct { int it's not C; } Options;
      #endif
      int helper(int a,
      #ifdef EXTRA
        int b,
      #endif
        int c) { struct Options { int wrong; } local_one = { '}' }; return local_one.wrong; }
      typedef struct { // struct { int no; }
      #ifdef WITH_GAIN
        float gain;
      #else
        int level;
      #endif
        Pair pairs[COUNT * 2];
      } Options;`;
    const pairs = sequence(2, (index) => ({ x: index, y: index + 0.5 }));
    const seen = await seenAs(
      declarations,
      'Options',
      ['s.gain', 's.pairs[1].y'],
      [{ gain: 0.25, pairs }],
      { defines: { REAL: 'float', COUNT: 1 }, buildOptions: `-DWITH_GAIN -I ${folder}` },
    );
    expect(seen).to.deep.equal([0.25, 1.5]);
  });

  it('takes one member of a union, and unpacks them all', async () => {
    const program = await compile(`
      typedef struct {
        union { uint bits; float real; uchar low; };
        bool on;
        global int* next;
        int __proto__;
      } Cell;
      kernel void k(global Cell* cell) { cell->real *= 2; cell->on = !cell->on; cell->__proto__++; }`);
    const type = await program.struct('Cell');
    const rest = { on: false, next: Buffer.alloc(device.addressBits / 8), ['__proto__']: 1 };
    const cell = type.pack({ real: 0.5, ...rest });
    await program.run({ cell });
    expect(type.unpack(cell)).to.deep.equal([
      { bits: 0x3f800000, real: 1, low: 0, ...rest, on: true, ['__proto__']: 2 },
    ]);
    expect(() => type.pack({ bits: 1, low: 1, ...rest })).to.throw(/union.*bits and low/);
    expect(() => type.pack(rest)).to.throw("missing 'items.bits'");
  });

  it('packs what it unpacks, with unions and halves', async () => {
    const program = await compile(`
      typedef union { struct { float a; int b; } one; struct { int c; float d; } two; } Crossed;
      typedef struct { union { uint bits; float real; bool on; }; half level, pair[2]; ushort spare; Crossed crossed; } Cell;
      kernel void k(global Cell* cell) { cell->real = vload_half(0, &cell->level) + vload_half(1, cell->pair); }`);
    const type = await program.struct('Cell');
    const [nan, other] = [0x7fa00102, 0xffc12345];
    for (const words of [
      [nan, 0x3c00, 0xc000, other, nan],
      [2, 3, 4, 5, 6],
    ]) {
      const bytes = Buffer.from(Uint32Array.from(words).buffer);
      expect(type.pack(type.unpack(bytes))).to.deep.equal(bytes);
    }
    const [blank] = type.unpack(Buffer.alloc(type.size));
    const cell = type.pack({ ...blank, level: 1.5, pair: [0, -0.25] });
    await program.run({ cell });
    expect(type.unpack(cell)[0]).to.deep.include({ real: 1.25, level: 1.5, pair: [0, -0.25] });
    expect(() => type.pack({ ...blank, real: 1 })).to.throw(
      /union.*bits and real and on, which differ/,
    );
  });

  it('may have doubles', async function () {
    skipUnless(this, device.doubleFPConfig.length > 0, 'double');
    const program = await compile(`struct S { char a; double b; };
      kernel void k(global struct S* out, struct S s) { out->a = s.a; out->b = s.b * 2; }`);
    const type = await program.struct('S');
    const out = Buffer.alloc(type.size);
    await program.run({ out, s: { a: 1, b: Math.PI } });
    expect(type.unpack(out)).to.deep.equal([{ a: 1, b: 2 * Math.PI }]);
  });

  it('in a header that only the driver finds is passed as bytes, and an object is told why', async () => {
    const folder = temporaryFolder();
    fs.writeFileSync(join(folder, 'hidden.h'), 'typedef struct { int a; } Hidden;');
    const program = await compile(
      `#define HEADER "hidden.h"
      #include HEADER
      kernel void k(global int* out, Hidden s) { *out = s.a; }`,
      { includeDirs: [folder] },
    );
    const out = new Int32Array(1);
    await program.run({ out, s: Int32Array.of(6) });
    expect(out[0]).to.equal(6);
    await refusal(program.run({ out, s: { a: 1 } }), 's', '4 bytes', 'could not find');
    await refusal(program.struct('Hidden'), 'name', 'could not find');
  });
});
