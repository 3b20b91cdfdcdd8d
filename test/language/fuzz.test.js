// Whatever the text, the front end gives a plan or a refusal with a line. It needs no device.
// FUZZ_SEED and FUZZ_RUNS vary the mutations.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { OpenCLError } = require('nodencl');
const { sequence, temporaryFolder } = require('../support');
const { choices } = require('./support/choices');
const { floatPicture } = require('./support/floats');

const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 3000);

const { chain } = floatPicture('in', 2, 2, () => [0, 0, 0, 1]);

const SOURCES = [
  `#define SET(c, v) p.c = v
  #define JOIN(a, ...) a##__VA_ARGS__
  #if defined(SET) && 1 + 2 * 3 > (4 ? 5 : 6)
  typedef struct Tag { float3 v; int few[3]; union { float f; uint u; }; } Thing;
  #else
  #error no
  #endif
  enum { ONE = 1, TWO };
  constant float TABLE[] = { 1, [2] = 2.5e1f, 0x1p3f };
  float twice(float *v, const Thing t) { return *v *= 2 + t.few[sizeof(t) % 3] + "ab"[1]; }
  Pixel f(Pixel p, Picture input, [[range(0, 4)]] float by = 2, global const float *table) {
    Thing t = { .v = (float3)(p.rgb.xy, 1), { 1, 2 } };
    for (int n = 0; n < p.x; n++) { if (n == 3) continue; t.few[n % 3] += n << 1; }
    switch (p.y) { case ONE: SET(r, table[p.x]); break; default: p.g = -JOIN(TAB, LE)[p.x & 3]; }
    do p.b = twice(&p.r, t) > by ? as_float(t.u) : (float)convert_int_sat(p.a); while (0);
    p.rgba.wz = sampleAt(input, p.x, 0.5f).rgba.lo;
    return p;
  }`,
  `#version 300 es
  precision highp float;
  uniform vec2 centre; // = vec2(0.5)
  struct Ray { vec3 from; float far[2]; };
  const mat2 TURN = mat2(0., 1., -1., 0.);
  void swap(inout float a, out float b) { b = a; a = mod(a, 2.0); }
  vec4 transition(vec2 uv) {
    Ray ray = Ray(vec3(uv, 1), float[2](1., 2.));
    for (int n = 0; n < ray.far.length(); n++) swap(ray.far[n], uv.y);
    uv.yx = TURN * uv - centre;
    if (any(lessThan(uv, vec2(0))) ^^ progress > .5) discard;
    return mix(getFromColor(uv), getToColor(uv), TURN[1].x * ray.from.z);
  }`,
  `DEFINE_UI_PARAMS(gain, Gain, DCTLUI_SLIDER_FLOAT, 1.0, 0.0, 4.0, 0.1)
  DEFINE_UI_PARAMS(mode, Mode, DCTLUI_COMBO_BOX, 0, { PLAIN, BENT }, { Plain, Bent })
  __CONSTANT__ float3 WEIGHTS = { 0.2f, 0.7f, 0.1f };
  __DEVICE__ float3 transform(int p_Width, int p_Height, int p_X, int p_Y, float p_R, float p_G, float p_B) {
    float3 c = make_float3(p_R, p_G, p_B) * gain;
    if (mode == BENT) c.x = _powf(c.x, WEIGHTS.y);
    return c;
  }`,
  `/*{ "INPUTS": [{ "NAME": "inputImage", "TYPE": "image" }, { "NAME": "by", "TYPE": "float", "DEFAULT": 1 }],
    "PASSES": [{ "TARGET": "half", "WIDTH": "floor($WIDTH / 2)" }, {}] }*/
  void main() {
    gl_FragColor = PASSINDEX == 0 ? IMG_THIS_PIXEL(inputImage) * by : IMG_NORM_PIXEL(half, isf_FragNormCoord);
  }`,
];

const split = (text) => text.match(/\w+|\s+|[^]/g);
const WORDS = [
  ...new Set(SOURCES.flatMap(split)),
  'goto',
  'double',
  '\\\n',
  '\n#',
  '1e99',
  '99999999999',
];

function mutated(seed) {
  const { integer, pick } = choices(seed);
  const text = SOURCES[Math.max(integer(-2, SOURCES.length - 1), 0)];
  const words = split(text);
  const place = () => integer(0, words.length - 1);
  const isName = (word) => /^\w/.test(word);
  for (let count = integer(1, 2); count > 0; count--) {
    pick([
      () => words.splice(place(), integer(1, 3)),
      () => words.splice(place(), integer(0, 1), pick(WORDS)),
      () => words.splice(place(), 0, ...words.slice(place()).slice(0, integer(1, 9))),
      // A name for a name gets past the parser most often.
      ...sequence(3, () => () => {
        const names = [...words.keys()].filter((at) => isName(words[at]));
        words[pick(names)] = words[pick(names)];
      }),
    ])();
  }
  return words.join('');
}

/** The steps of its plan, or its refusal. */
function outcomeOf(text, options) {
  const pictures = /vec4\s+transition/.test(text) ? { to: chain } : {};
  try {
    return String(chain.shade(text, { pictures, ...options }).plan());
  } catch (error) {
    expect(error, `${error.stack}\nfor\n${text.slice(0, 2000)}`).to.be.instanceOf(OpenCLError);
    // Only a missing function or picture is nowhere in the text.
    if (/^(source|pictures\..*|key of pictures)$/.test(error.parameter) && !error.diagnostics)
      return error.message;
    expect(error.diagnostics[0].line, error.message).to.be.within(1, text.split('\n').length);
    return error.message;
  }
}

describe('the language: any text', function () {
  it('takes the sources that are mutated', function () {
    for (const text of SOURCES) expect(outcomeOf(text)).to.match(/^read in,.*write rgbaf32$/);
  });

  it(`plans or refuses ${RUNS} mutations of them`, function () {
    this.timeout(0);
    const outcomes = sequence(RUNS, (n) => outcomeOf(mutated(FIRST_SEED + n)));
    const planned = outcomes.filter((outcome) => outcome.endsWith('write rgbaf32'));
    expect(planned.length).to.be.within(RUNS / 50, RUNS / 2);
  });

  const MANY = 50_000;
  const within = (body, before = '') => `${before}\nPixel f(Pixel p) { ${body}; return p; }`;
  const nest = (open, middle, close = '', count = MANY) =>
    open.repeat(count) + middle + close.repeat(count);
  const series = (count, line) => sequence(count, (n) => line(n + 1, n)).join('\n');
  const DEEP = /nested more than|operators in a row/;

  for (const [what, text, outcome] of [
    ['brackets', within(`p.r = ${nest('(', '1', ')')}`), DEEP],
    ['blocks', within(nest('{', '', '}')), DEEP],
    ['ifs', within(nest('if (p.r) ', 'p.g = 1')), DEEP],
    ['else ifs', within(nest('if (p.r) p.b = 1; else ', 'p.g = 1')), DEEP],
    ['loops', within(nest('while (p.r) ', 'p.r = 0')), DEEP],
    ['labels', within(nest('a: ', 'p.r = 0')), DEEP],
    ['signs', within(`p.r = ${nest('- ', '1')}`), DEEP],
    ['casts', within(`p.r = ${nest('(float)', '1')}`), DEEP],
    ['sums', within(`p.r = ${nest('p.g + ', '1')}`), DEEP],
    ['choices', within(`p.r = ${nest('p.g ? 1 : ', '1')}`), DEEP],
    ['assignments', within(nest('p.r = ', '1')), DEEP],
    ['swizzles', within(`p.rgb = p.rgb${'.zyx'.repeat(MANY)}`), DEEP],
    ['calls', within(`p.r = ${nest('sin(', '1', ')')}`), DEEP],
    ['initialisers', within(`float a = ${nest('{', '1', '}')}`), DEEP],
    ['stars', within(`float ${nest('*', 'a')}`), DEEP],
    ['dimensions', within(`float a${'[1]'.repeat(MANY)}`), DEEP],
    ['structs', within('', `${nest('struct { ', 'float a;', '} a;')}`), DEEP],
    ['brackets in an #if', within('', `#if ${nest('(', '1', ')')}\n#endif`), DEEP],
    [
      "macros' arguments",
      within(`p.r = ${nest('F(', '1', ')', 2000)}`, '#define F(a) a'),
      /more than/,
    ],
    ['#ifs', within('', nest('#if 1\n', '', '#endif\n')), /write rgbaf32$/],
    [
      'macros that double',
      within('p.r = M40', `#define M0 1\n${series(40, (n, m) => `#define M${n} M${m}+M${m}`)}`),
      /more than \d+ tokens/,
    ],
    [
      'pasted names that double',
      within(`p.r = ${nest('D(', 'a', ')', 40)}`, '#define J(a) a##a\n#define D(a) J(a)'),
      /not one token/,
    ],
    [
      'calls that double',
      within(
        'p.r = f40(p.r)',
        `float f0(float a) { return a * a; }${series(40, (n, m) => `float f${n}(float a) { return f${m}(f${m}(a)); }`)}`,
      ),
      /a pixel at a time/,
    ],
    [
      'calls in a chain',
      within(
        'p.r = f5000(p.r)',
        `float f0(float a) { return a; }${series(5000, (n, m) => `float f${n}(float a) { return f${m}(a); }`)}`,
      ),
      /a pixel at a time/,
    ],
    [
      'structs that double',
      within(
        'T40 t; T40 u = t',
        `typedef struct {} T0;${series(40, (n, m) => `typedef struct { T${m} a, b; } T${n};`)}`,
      ),
      /write rgbaf32$/,
    ],
    [
      'unions that double',
      within(
        'T40 t; T40 u = t',
        `typedef int T0;${series(40, (n, m) => `typedef union { T${m} a, b; } T${n};`)}`,
      ),
      /write rgbaf32$/,
    ],
    [
      'loops within the limit',
      within(nest('for (int n = 0; n < 9; n++) ', 'p.r *= p.g', '', 60)),
      /write rgbaf32$/,
    ],
    [
      'brackets within the limit',
      within(`p.r = ${nest('sin(', 'p.g', ')', 390)}`),
      /write rgbaf32$/,
    ],
    ['sums within the limit', within(`p.r = ${nest('p.g + ', '1', '', 1999)}`), /write rgbaf32$/],
    [
      'cases',
      within(`switch (p.x) { ${series(20_000, (n) => `case ${n}: p.r = ${n}; break;`)} }`),
      /a pixel at a time/,
    ],
    ['declarators', within(`float a${series(200_000, (n) => `, a${n}`)}`), /write rgbaf32$/],
    ['elements', within('float a[2000000000][2000000000]; p.r = a[p.x][0]'), /a pixel at a time/],
    [
      'writes to a long array',
      within(`float a[500000]; ${series(20_000, (n) => `a[${n}] = p.r;`)}`),
      /write rgbaf32$/,
    ],
    ['attributes', within(`float a ${'__attribute__((unused)) '.repeat(MANY)}`), /write rgbaf32$/],
    ['strings', within(`p.r = ${'"abcdefgh" '.repeat(MANY)}[p.x]`), /write rgbaf32$/],
    ['letters in one string', within(`p.r = "${'a'.repeat(9_000_000)}"[0]`), /more than/],
    ['characters', within(' '.repeat(17_000_000)), /more than \d+ characters/],
  ]) {
    it(`survives a great many ${what}`, function () {
      expect(outcomeOf(text).slice(0, 2000)).to.match(outcome);
    });
  }

  it('refuses a header that includes itself, and a function that calls itself', function () {
    const header = join(temporaryFolder(), 'self.h');
    fs.writeFileSync(header, '#include "self.h"\n#include "self.h"\n');
    const file = join(header, '..', 'shade.cl');
    expect(outcomeOf(within('', '#include "self.h"'), { file })).to.match(/self\.h:1:.*more than/);
    expect(outcomeOf(within('p = f(p)'))).to.match(/:2:.*'f' calls itself/);
  });
});
