// Random OpenCL C with one right answer. Floats stay small multiples of 1/8, so that no sum or product
// is rounded however a compiler orders them, and nothing is undefined.
const { sequence } = require('../../support');
const { choices } = require('./choices');

const PREFACE = `
#define TIDY(v) (floor(clamp(v, -32.0f, 32.0f) * 8.0f) * 0.125f)
typedef struct { float f; int2 i; } Inner;
typedef struct { float3 v; Inner inner; float few[3]; uint u; } Outer;
constant float TABLE[8] = { 1, -2.5f, 0.125f, 7, 3.25f, -9, 0, 4.5f };
constant Inner INNERS[2] = { { 1.5f, (int2)(3, -4) }, { -2, (int2)(0, 9) } };
`;

const LOCALS = `
  float f0 = a, f1 = 0.5f; int i0 = n, i1 = -3; uint u0 = n * 2654435761u; uchar c0 = n;
  float3 v0 = (float3)(a, n % 5, 1), v1 = 2; float4 w0 = (float4)(v0, a);
  Outer s0 = { v0, { a, (int2)(n, 2) }, { 1, a }, 7u }; Inner t0 = INNERS[n & 1];
  float many[20]; for (int m = 0; m < 20; m++) many[m] = m;`;

function randomProgram(seed, count) {
  const { integer, pick } = choices(seed);
  const helpers = [];
  let [counters, loops] = [[], 0];

  const index = (depth, length) => `(uint)${int(depth - 1)} % ${length}`;
  const among = (depth, leaves, others) => pick(depth > 0 ? others : leaves)();
  const next = (make, depth) => () => make(depth - 1);

  function floatPlace(depth) {
    return pick([
      () => pick(['f0', 'f1', 'v0.y', 'w0.s3', 's0.inner.f', 't0.f', 's0.v.z', 's0.few[1]']),
      () => pick(['f0', 'f1']),
      () => `s0.few[${index(depth, 3)}]`,
      () => `many[${index(depth, 20)}]`,
    ])();
  }

  function float(depth) {
    const [f, v] = [next(float, depth), next(vector, depth)];
    return among(
      depth,
      [
        () => pick(['f0', 'f1', 'a', 'v1.x', 't0.f']),
        () => `(${(integer(-40, 40) / 8).toFixed(3)}f)`,
      ],
      [
        () => floatPlace(depth),
        () => `TIDY(${f()} ${pick('+-*')} ${f()})`,
        () => `TIDY(${f()} * ${f()} - ${f()})`,
        () => `${pick(['min', 'max', 'fmin', 'fmax', 'step'])}(${f()}, ${f()})`,
        () => `${pick(['fabs', 'floor', 'ceil', 'trunc', 'rint', 'round', '-'])}(${f()})`,
        () => `(${truth(depth - 1)} ? ${f()} : ${f()})`,
        () => `select(${f()}, ${f()}, ${int(depth - 1)})`,
        () => `(float)(${int(depth - 1)} % 32)`,
        () => `TABLE[${index(depth, 8)}]`,
        () => `TIDY(dot(${v()}, ${v()}))`,
        () => `fmod(${f()}, 1.5f)`,
        () => `(${v()}).${pick('xyz')}`,
      ],
    );
  }

  function vector(depth) {
    const [f, v] = [next(float, depth), next(vector, depth)];
    return among(
      depth,
      [() => pick(['v0', 'v1.zyx', 'w0.wxy', 's0.v', 'w0.s112'])],
      [
        () => `(float3)(${f()}, ${f()}, ${f()})`,
        () => `(float3)(w0.${pick(['lo', 'hi', 'even', 'odd'])}, ${f()})`,
        () => `TIDY(${v()} ${pick('+-*')} ${pick([f, v])()})`,
        () => `TIDY(cross(${v()}, ${v()}))`,
        () => `max(${v()}, ${pick([f, v])()})`,
        () => `select(${v()}, ${v()}, ${v()} < ${v()})`,
        () => `(${v()} >= ${f()} ? ${v()} : ${v()})`,
        () => `convert_float3(convert_int3${pick(['', '_rtn', '_rte'])}(${v()}))`,
      ],
    );
  }

  function int(depth) {
    const i = next(int, depth);
    return among(
      depth,
      [
        () => pick(['i0', 'i1', 'n', 't0.i.x', 's0.inner.i.y', '(int)c0', ...counters]),
        () => `(${integer(-9, 9)})`,
      ],
      [
        () => `((${i()} ${pick('+-*&|^')} ${i()}) % 1000)`,
        () => `(${i()} ${pick('/%')} (${i()} | 1))`,
        () => `(${i()} >> (${i()} & 3))`,
        () => `(int)${float(depth - 1)}`,
        () => `(int)${pick(['(char)', '(uchar)', 'abs'])}(${i()})`,
        () => `(int)(${unsigned(depth - 1)} >> 23)`,
        () => `clamp(${i()}, -5, 20)`,
        () => `(${truth(depth - 1)})`,
      ],
    );
  }

  function unsigned(depth) {
    const u = next(unsigned, depth);
    return among(
      depth,
      [() => pick(['u0', 's0.u', `${integer(0, 2 ** 32 - 1)}u`])],
      [
        () => `(${u()} ${pick(['+', '*', '^', '<<', '>>'])} ${u()})`,
        () => `${pick(['mul_hi', 'rotate', 'min'])}(${u()}, ${u()})`,
        () => `(uint)((ulong)${u()} * ${u()} >> 17)`,
        () => `(uint)${int(depth - 1)}`,
      ],
    );
  }

  function truth(depth) {
    const comparison = () => pick(['<', '<=', '>', '>=', '==', '!=']);
    const compared = (make) => () => `${make(depth - 1)} ${comparison()} ${make(depth - 1)}`;
    return among(
      depth,
      [compared(float), compared(int), () => `(n & ${integer(1, 7)}) != 0`],
      [
        compared(float),
        compared(int),
        () => `(${truth(depth - 1)} ${pick(['&&', '||'])} ${truth(depth - 1)})`,
        () => `!(${truth(depth - 1)})`,
        () => `${pick(['any', 'all'])}(${vector(depth - 1)} > ${vector(depth - 1)})`,
      ],
    );
  }

  const block = (depth) =>
    `{\n${sequence(integer(1, 3), () => statement(depth - 1)).join('\n')}\n}`;

  function loop(depth) {
    const counter = `k${counters.length}`;
    const bound = pick([() => integer(1, 4), () => `(${int(1)} & 7)`])();
    [counters, loops] = [[...counters, counter], loops + 1];
    const body = block(depth);
    [counters, loops] = [counters.slice(0, -1), loops - 1];
    return pick([
      `for (int ${counter} = 0; ${counter} < ${bound}; ${counter}++) ${body}`,
      `{ int ${counter} = ${bound}; while (${counter}-- > 0) ${body} }`,
      `{ int ${counter} = 0; do ${body} while (++${counter} < ${bound}); }`,
    ]);
  }

  function statement(depth) {
    const call = () =>
      `{ float got = ${pick(helpers)}(${float(1)}, ${int(1)}, &${pick(['v0', 'v1', 's0.v'])}); ${floatPlace(1)} = got; }`;
    const simple = [
      () => `${floatPlace(1)} = ${float(3)};`,
      () => `${pick(['v0', 'v1.yzx', 'w0.xzw', 's0.v'])} = ${vector(2)};`,
      () => `${pick(['i0', 'i1', 't0.i.x', 's0.inner.i.y'])} = ${int(2)};`,
      () => `${pick(['u0', 's0.u', 'c0'])} ${pick('+*^')}= ${unsigned(2)};`,
      () => pick(['t0 = s0.inner;', 's0.inner = t0;', `t0 = INNERS[${index(1, 2)}];`]),
      () => `if (${truth(1)} && (i1 = (i1 + 1) % 50) > 0) c0++;`,
      () => `if (${truth(1)}) ${pick(loops ? ['break', 'continue'] : ['return f0'])};`,
      () => `if (${truth(2)} && n % 3 == 0) return ${float(1)};`,
      ...(helpers.length > 0 ? [call] : []),
    ];
    const arm = (label) => `${label}: ${block(depth)} ${pick(['break;', 'break;', ''])}`;
    return among(depth, simple, [
      ...simple.slice(0, 3),
      () => `if (${truth(2)}) ${block(depth)}`,
      () => `if (${truth(2)}) ${block(depth)} else ${block(depth)}`,
      () => loop(depth),
      () => loop(depth),
      () => `switch (${int(1)} & 3) { ${['case 0', 'default', 'case 2'].map(arm).join('\n')} }`,
    ]);
  }

  const routine = (name, depth, length) => `
float ${name}(float a, int n, float3 *out) {${LOCALS}
${sequence(length, () => statement(depth)).join('\n')}
  *out = TIDY((v0 + v1 + w0.yzw + s0.v + (float3)(f1, s0.few[2], many[(uint)n % 20])) * 0.25f);
  return TIDY(f0 + (u0 + s0.u + c0 + i0 + i1 + t0.i.x) % 17 - t0.f);
}`;

  const text = [PREFACE];
  for (const name of ['helper0', 'helper1']) {
    text.push(routine(name, 1, 3));
    helpers.push(name);
  }
  const rows = sequence(count, (n) => `row${n}`);
  text.push(...rows.map((name) => routine(name, 3, 4)));
  text.push(`
Pixel random(Pixel p, int shift) {
  float3 v = 0;
  float f = 0;
  // Some are the same for every pixel of a row, so that their branches are jumps.
  ${rows.map((name, n) => `if (p.y == ${n}) f = ${name}(p.r, ${n % 2 ? 'shift' : 'p.x'}, &v);`).join('\n  ')}
  p.r = f; p.g = v.x + 64 * v.y; p.b = v.z;
  return p;
}`);
  return text.join('\n');
}

module.exports = { randomProgram };
