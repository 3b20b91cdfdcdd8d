// C that is easy to misread, with the value that it must give.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { source } = require('nodencl/video');
const { openContext, sequence, temporaryFolder } = require('../support');
const { suiteContext } = require('../video/support/context');
const { unpack } = require('../video/support/pictures');
const { floatPicture, isByPixel, pixelsOf } = require('./support/floats');

/** Each is a statement, and the channels that it changes in (0.5, 2, 3, 1). */
const CASES = [
  ['p.r = chosen(p.r);', { r: 1.5 }],
  ['#ifdef GAIN\nif (p.r > 0) {\n#else\nif (p.r < 0) {\n#endif\np.g = 7; }', { g: 7 }],
  ['p.r = TO(half)(p.g);', { r: 1 }],
  ['p.rgb = max((float3){p.r, p.g, p.b}, 2.5f);', { r: 2.5, g: 2.5 }],
  ['p.r = fromHeader(p.b);', { r: 6 }],
  ['p.r = fmod(2 * p.r, 0.1f);', { r: 1 % Math.fround(0.1) }],
  [
    'p.r = fmod(1, 0.1f); p.g = fmod(-p.b * 1e10f, 7);',
    { r: 1 % Math.fround(0.1), g: Math.fround(-3 * Math.fround(1e10)) % 7 },
  ],
  [
    'p.r = (int)pow(10, p.g); p.g = exp10(p.b); p.b = pow(10, 2 * p.b);',
    { r: 100, g: 1e3, b: 1e6 },
  ],
  ['p.rgb = p.rgb.zxy;', { r: 3, g: 0.5, b: 2 }],
  ['p.rgba.wx = p.rgb.xy; p.rgb.z += 1;', { r: 2, b: 4, a: 0.5 }],
  ['p.rgb = table[p.x & 1 | 1];', { r: 4, g: 5, b: 6 }],
  ['float whole; p.r = fract(p.b + 0.25f, &whole); p.g = whole;', { r: 0.25, g: 3 }],
  ['p.r = distance(p.rgb.yz, (float2)(5, 7));', { r: 5 }],
];

const PREFACE = `
  #define GAIN 2
  #include "look.h"
  #if GAIN > 1
  float chosen(float v) { return 3 * v; }
  #else
  float chosen(float v) { return v; }
  #endif
  #define TO(n) to_##n
  float to_half(float v) { return v / 2; }`;

describe('the language: results', function () {
  const context = suiteContext();
  const folder = temporaryFolder();
  fs.writeFileSync(join(folder, 'look.h'), 'float fromHeader(float v) { return GAIN * v; }');

  for (const [how, extra] of [
    ['in lanes', ''],
    ['a pixel at a time', 'goto on; on:;'],
  ]) {
    it(`runs valid C ${how}`, async function () {
      const rows = CASES.map(([statement], y) => `if (p.y == ${y}) {\n${statement}\n}`);
      const text = `${PREFACE}\nPixel f(Pixel p, global const float3 *table) { ${extra} ${rows.join('\n')} return p; }`;
      const { chain, frames } = floatPicture('in', 1, CASES.length, () => [0.5, 2, 3, 1]);
      const values = { ...frames, table: Float32Array.of(1, 2, 3, 0, 4, 5, 6, 0) };
      const shaded = chain.shade(text, { file: join(folder, 'look.cl') });
      const { pixels, effect } = await pixelsOf(context, shaded, values);
      expect(pixels).to.eql(CASES.map(([, { r = 0.5, g = 2, b = 3, a = 1 }]) => [r, g, b, a]));
      expect(effect.files).to.eql([join(folder, 'look.h')]);
      expect(isByPixel(effect.passes)).to.equal(extra !== '');
      if (extra) expect(String(effect.passes)).to.match(/for goto at .*look\.cl:11,/);
    });
  }

  it('builds a long run of choices that each use the one before twice', async function () {
    const text = `Pixel f(Pixel p, float from) {
      float least = from;
      ${sequence(60, (n) => `if (from > ${n}) least = fmin(least, fabs(from - ${n}.25f));`).join('\n')}
      p.r = least;
      return p;
    }`;
    const { chain, frames } = floatPicture('in', 1, 1, () => [0, 0, 0, 1]);
    const { pixels } = await pixelsOf(context, chain.shade(text), { ...frames, from: 40 });
    expect(pixels).to.eql([[0.75, 0, 0, 1]]);
  });

  const opaque = source('in', { format: 'rgb24', width: 2, height: 1, colour: 'bt709' });

  for (const [how, text] of [
    ['a macro', '#define SET(c, v) p.c = v\nPixel f(Pixel p) { SET(a, 0.2f); return p; }'],
    ['vstore4', 'Pixel f(Pixel p) { vstore4((float4)(0.2f), 0, (float *)&p); return p; }'],
    [
      'a table',
      'constant Pixel ALL[] = { { 1, 1, 1, 0.2f } };\nPixel f(Pixel p) { return ALL[0]; }',
    ],
  ]) {
    it(`keeps alpha that is written by ${how}`, async function () {
      const effect = await opaque.shade(text).compile(context, { format: 'rgba' });
      const output = Buffer.alloc(8);
      await effect.run({ in: Buffer.alloc(6), output });
      expect([output[3], output[7]]).to.eql([51, 51]);
    });
  }

  it('leaves black black when its logarithm is taken', async function () {
    const text = 'Pixel f(Pixel p) { p.rgb = 1 + 0.1 * log2(p.rgb); return p; }';
    const chain = opaque.shade(text, { in: 'signal' });
    const effect = await chain.compile(context, { format: 'yuv444p10le' });
    const output = Buffer.alloc(effect.outputBytes);
    await effect.run({ in: Buffer.alloc(6), output });
    expect(unpack('yuv444p10le', output, 2, 1).map(({ values }) => values[0])).to.eql([
      64, 512, 512,
    ]);
  });

  it('offers ranges and defaults, and warns of what is valid but unlikely', async function () {
    const text = `Pixel f(Pixel p, [[range(0, 40)]] float depth = 8, float3 tint = {1, 0.1f, 0}, bool on = true, int n) {
      float3 c = (p.r, p.g, p.b);
      if (p.g = 1) p.rgb = on ? tint * depth + n : c;
      return p;
    }`;
    const logging = await openContext();
    const { chain, frames } = floatPicture('in', 1, 1, () => [0, 0, 5, 1]);
    const { pixels, effect } = await pixelsOf(logging, chain.shade(text), {
      ...frames,
      n: 1,
      tint: [1, 2, 3],
    });
    expect(pixels).to.eql([[9, 17, 25, 1]]);
    expect(effect.parameters).to.eql([
      { name: 'depth', type: 'float', default: 8, min: 0, max: 40 },
      { name: 'tint', type: 'float3', default: [1, 0.1, 0] },
      { name: 'on', type: 'bool', default: true },
      { name: 'n', type: 'int' },
    ]);
    expect(effect.warnings).to.have.length(2);
    expect(effect.warnings[0]).to.match(/:2:\d+: warning: .*\(float3\)\(r, g, b\)/);
    expect(effect.warnings[1]).to.match(/:3:\d+: warning: .*'=='/);
    expect(logging.logger.lines.warn).to.include.members(effect.warnings);
    expect(logging.logger.lines.warn.join()).not.to.include('Float32Array');
  });

  it("lets a user's own Picture, pixelAt and sampleAt win", async function () {
    const text = `typedef struct { float gain; } Picture;
      float pixelAt(Picture picture, float v) { return picture.gain * v; }
      Pixel f(Pixel p, Picture input, float sampleAt) { p.r = pixelAt(input, p.x) + sampleAt; EXTRA return p; }`;
    const { chain, frames } = floatPicture('in', 3, 1, () => [0, 0, 0, 1]);
    for (const extra of ['', 'goto on; on:']) {
      const values = { ...frames, input: { gain: 3 }, sampleAt: 1 };
      const { pixels } = await pixelsOf(context, chain.shade(text.replace('EXTRA', extra)), values);
      expect(pixels.map(([r]) => r)).to.eql(sequence(3, (x) => 3 * x + 1));
    }
  });
});
