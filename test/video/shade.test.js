const { expect } = require('chai');
const { refusal, rejection } = require('../support');
const { assertPlanesClose } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { NARROW, WIDE } = require('./support/converting');
const { makePicture, noise } = require('./support/pictures');
const { given } = require('./support/recipes');
const { GAIN, GRADE, SAME } = require('./support/shades');

describe('video: a shade', function () {
  const context = suiteContext();
  const clip = given('clip', 'v210', 214, 6);
  const light = given('light', 'rgbaf32', 20, 2);

  for (const [colour, vectorWidth] of [
    ['bt709', WIDE],
    ['bt709', NARROW],
    ['bt2100-pq', WIDE],
    ['bt2100-hlg', WIDE],
  ]) {
    it(`that returns its pixel keeps flat ${colour} exactly, PLUGE and super-white too, in vectors of ${vectorWidth}`, async function () {
      // Each row is flat: every grey, then bars, then colours outside the R'G'B' cube.
      const greys = Array.from({ length: 1016 }, (_, n) => [4 + n, 512, 512]);
      const colours = [
        [674, 176, 543],
        [111, 848, 481],
        [250, 409, 960],
        [46, 500, 530],
        [980, 480, 540],
        [200, 300, 300],
      ];
      const rows = [...greys, ...colours];
      const codes = makePicture('v210', 8, rows.length, (c, x, y) => rows[y][c]);
      const recipe = given('clip', `v210 ${colour}`, 8, rows.length, { codes }).shade(SAME);
      assertPlanesClose(await recipe.render(context, { vectorWidth }), codes, 0);
    });
  }

  for (const vectorWidth of [WIDE, NARROW]) {
    it(`runs helpers and branches, and knows its place, in vectors of ${vectorWidth}`, () =>
      clip.shade(GRADE).check(context, { vectorWidth, colour: 'bt2020' }));
  }

  it('sees the signal when asked to, legal or not', () =>
    given('clip', 'yuv420p10le', 101, 7, { codes: noise })
      .shade(GAIN, { in: 'signal' })
      .check(context, {}, { gain: 0.7 }));

  it('takes scalars, vectors and tables, which change with no new build', async function () {
    const text = `Pixel tint(Pixel p, int row, float3 by, global const float *table, bool on, uchar step) {
      if (on && p.y == row) { p.r *= by.x; p.g *= by.y; p.b = by.z * table[p.x / step]; }
      return p;
    }`;
    const twin = ({ r, g, x, y }, { row, by, table, on, step }) =>
      on && y === row ? { r: r * by[0], g: g * by[1], b: by[2] * table[Math.floor(x / step)] } : {};
    const recipe = light.shade({ text, twin });
    const table = Float32Array.from({ length: 20 }, (_, n) => n / 7);
    const values = { row: 1, by: [0.5, 2, 3], table, on: true, step: 1 };
    for (const change of [{}, { row: 0, step: 3 }, { on: false }]) {
      await recipe.check(context, {}, { ...values, ...change });
    }
    await refusal(recipe.render(context, {}, { ...values, by: [1, 2] }), 'by');
    await refusal(recipe.render(context, {}, { ...values, row: 0.5 }), 'row');
    await refusal(recipe.render(context, {}, { ...values, table: undefined }), 'table');
    await rejection(recipe.render(context, {}, { ...values, rows: 1 }), /row,.*rows/);
  });

  it("keeps its names apart from the library's and from another shade's", function () {
    const withNames = (factor) => ({
      text: `
        #define LANES ${factor}
        #define SPAN 0.01f
        #define x0 SPAN
        typedef struct { float even, odd; } Arguments;
        enum { PARTS = 2 };
        constant float span[] = { ${factor}, 1 };
        float columns(Arguments args) { return args.even * span[0] + args.odd; }
        float luma(float INLINE) { return INLINE * LANES / PARTS; }
        Pixel stage(Pixel pixel, float width, float input) {
          Arguments args = { pixel.r, x0 };
          float floatN = luma(pixel.g), STAGE = width;
          pixel.r = columns(args); pixel.g = floatN; pixel.b = pixel.b * STAGE + input;
          return pixel;
        }`,
      twin: ({ r, g, b }, { width, input }) => ({
        r: r * factor + 0.01,
        g: (g * factor) / 2,
        b: b * width + input,
      }),
    });
    return light
      .shade(withNames(2))
      .shade(withNames(3))
      .check(context, {}, { width: 0.5, input: 0.1 });
  });

  it("gives one result for text and for a file's bytes, and picks a function by name", async function () {
    const text = `// Été\n${SAME.text}\n${GAIN.text}\n`;
    const crlf = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    for (const file of [
      text,
      Buffer.from(crlf),
      Buffer.from(crlf, 'utf16le'),
      Buffer.from(text, 'latin1'),
    ]) {
      await light.shade({ ...GAIN, text: file }, { name: 'lift' }).check(context, {}, { gain: 3 });
    }
  });

  it('takes C as people write it', function () {
    const text = `
      #ifndef GAIN
      #define GAIN 2
      #endif
      #define SQUARE(v) ((v) * \\
        (v))
      typedef struct { float gain, min; } Look;
      constant float WEIGHTS[3] = { 0.5, .25, 25e-2 };
      float later(float);
      void halve(float *v) { *v /= 2; }
      static inline Pixel main(const Pixel in, Look look) {
        Pixel out = in;
        float step = 0, exp = look.min;
        for (int i = 0; i < 3; i++) step += WEIGHTS[i];
        float3 c = clamp(pow((float3)(in.r, in.g, in.b), 2.0f), 0.0f, 1.0f);
        halve(&out.a);
        return (Pixel){ GAIN * SQUARE(in.r) * step, c.y * look.gain + exp, later(in.b), out.a };
      }
      float later(float v) { return 3 * v; }`;
    const twin = ({ r, g, b, a }) => ({ r: 2 * r * r, g: 4 * g * g + 0.5, b: 3 * b, a: a / 2 });
    return light.shade({ text, twin }).check(context, {}, { look: Float32Array.of(4, 0.5) });
  });

  it('turns NaN into no light', async function () {
    const [luma] = await clip.shade(GAIN).render(context, {}, { gain: NaN });
    expect(new Set(luma.values)).to.eql(new Set([64]));
  });

  for (const [fault, text, word] of [
    [
      'an unknown name',
      'float f(float v) { return v; }\nPixel g(Pixel p) {\n\tp.r = f(pow(p.g, 2.0)) * gian;\n  return p;\n}',
      'gian',
    ],
    [
      'an unknown member',
      '/* é\r\n */ Pixel g(Pixel p) { p.r = sin(1.) + p.red; return p; }',
      'red;',
    ],
    ['a missing brace', 'Pixel g(Pixel p)\n  { return p;', '{'],
  ]) {
    it(`points at ${fault}, in the user's own line and column`, async function () {
      const lines = text.split(/\r?\n/);
      const line = lines.findIndex((each) => each.includes(word));
      const place = { line: line + 1, column: lines[line].indexOf(word) + 1 };
      const compiling = (async () => light.shade(GRADE).chain.shade(text).compile(context))();
      const error = await rejection(compiling, `:${place.line}:${place.column}:`, lines[line]);
      expect(error.diagnostics[0]).to.include(place);
    });
  }
});
