// What each format's table promises: its pictures, values, origin and passes, and its place in a chain.
const { expect } = require('chai');
const { source } = require('nodencl/video');
const { refusal, rejection, sequence } = require('../support');
const { suiteContext } = require('../video/support/context');
const { itRunsEachFormat } = require('./support/cases');
const { isfJob, runGl, shadertoyJob } = require('./support/gl');
const pictures = require('./support/pictures');

const { chainOf, compileShade, effectText, expectAlike, pictureOf, scene, shareWithin, SIZE } =
  pictures;
const [FIRST, SECOND] = [scene(0), scene(1)];
const isf = (header, code) => `/*${JSON.stringify(header)}*/\n${code}`;
const images = (...names) => names.map((NAME) => ({ NAME, TYPE: 'image' }));
const transform = (size, parameters, body) =>
  `__DEVICE__ float${size} transform(int w, int h, int x, int y, ${parameters}) { return make_float${size}(${body}); }`;

describe('the formats', () => {
  const context = suiteContext();
  const shaded = async (text, given = { FIRST }, values = {}, options = {}) =>
    (await compileShade(context, text, given, options)).run(values);
  const parametersOf = async (name, given) =>
    (await compileShade(context, effectText(name), given)).effect.parameters;

  describe('with a pixel in each work-item', () => itRunsEachFormat(context, { vectorWidth: 1 }));

  it("list a transition's uniforms, with the defaults in their comments", async () => {
    expect(await parametersOf('wipe.glsl', { FIRST, to: SECOND })).to.deep.equal([
      { name: 'progress', type: 'float', min: 0, max: 1 },
      { name: 'direction', type: 'float2', default: [1, 0.5] },
      { name: 'softness', type: 'float', default: 0.2 },
      { name: 'edgeColor', type: 'float3', default: [0.9, 0.4, 0.1], isColour: true },
      { name: 'hasEdge', type: 'bool', default: true },
    ]);
    const { run } = await compileShade(context, effectText('wipe.glsl'), { FIRST, to: SECOND });
    await rejection(run({}), 'progress');
    await refusal(run({ progress: 0, direction: [1, 2, 3] }), 'direction');
  });

  it("list ISF's inputs, with their ranges and labels", async () => {
    const choices = [
      { value: 0, label: 'Add' },
      { value: 5, label: 'Alone' },
    ];
    expect(await parametersOf('glow.fs', { FIRST })).to.have.deep.members([
      { name: 'amount', type: 'float', default: 0.4, min: 0, max: 2, label: 'Amount' },
      { name: 'tint', type: 'float4', default: [1, 0.8, 0.6, 1], isColour: true },
      { name: 'shift', type: 'float2', default: [2, 1] },
      { name: 'mode', type: 'int', default: 0, choices },
      { name: 'pulses', type: 'bool', default: true },
      { name: 'flash', type: 'bool', default: false },
      { name: 'time', type: 'float', default: 0 },
      { name: 'frame', type: 'int', default: 0 },
    ]);
  });

  it("list a DCTL's controls", async () => {
    const choices = ['Straight', 'Power 2.2', 'Log'].map((label, value) => ({ value, label }));
    expect(await parametersOf('grade.dctl', { FIRST })).to.deep.equal([
      { name: 'gain', type: 'float', default: 1.2, min: 0, max: 4, label: 'Gain (linear)' },
      { name: 'steps', type: 'int', default: 2, min: 1, max: 5, label: 'Steps' },
      { name: 'lift', type: 'float', default: -0.05, label: 'Lift' },
      { name: 'inverts', type: 'bool', default: false, label: 'Invert the picture' },
      { name: 'curve', type: 'int', default: 1, label: 'Curve', choices },
      { name: 'tint', type: 'float3', default: [1, 0.9, 0.7], label: 'Tint', isColour: true },
      { name: 'frame', type: 'int', default: 0 },
    ]);
  });

  it('take a default only from the comment of its own declaration', async () => {
    const text = `uniform float a; uniform float b, c; // = 0.5
      vec4 transition(vec2 uv) { return vec4(a, b, c, 1); }`;
    const { effect } = await compileShade(context, text, { FIRST, to: SECOND });
    const defaults = Object.fromEntries(effect.parameters.map((each) => [each.name, each.default]));
    expect(defaults).to.deep.equal({ progress: undefined, a: undefined, b: 0.5, c: 0.5 });
  });

  it('keep apart a control whose name is taken', async () => {
    const text = isf(
      { INPUTS: ['output', 'time', 'time_'].map((NAME) => ({ NAME, TYPE: 'float' })) },
      'void main() { gl_FragColor = vec4(output, time, time_, TIME) / 255.0; }',
    );
    const made = await shaded(text, { FIRST }, { output_: 1, time__: 2, time_: 3, time: 4 });
    expect([...made.subarray(0, 4)]).to.deep.equal([1, 2, 3, 4]);
  });

  it("let a shader declare Shadertoy's inputs itself", async () => {
    const text = `uniform vec3 iResolution; uniform float iFrameRate, iChannelTime[4], iSampleRate;
      void mainImage(out vec4 c, vec2 at) { c.rgb = vec3(iFrameRate, iChannelTime[2], iResolution.x) / 255.0; }`;
    const made = await shaded(text, { FIRST }, { time: 7, timeDelta: 0.02 });
    expect([...made.subarray(0, 3)]).to.deep.equal([50, 7, SIZE.width]);
  });

  it('give a negative number its whole powers, and 0 for any other', async () => {
    const text = `void mainImage(out vec4 c, vec2 at) {
      c.rgb = 0.6 + pow(vec3(-iTime), vec3(2, 3, 2.2));
    }`;
    const made = await shaded(text, { FIRST }, { time: 0.5 });
    expect([...made.subarray(0, 3)]).to.deep.equal([217, 121, 153]);
  });

  it('give 0 as the root of a negative number', async () => {
    const text = `void mainImage(out vec4 c, vec2 at) {
      c.rgb = 0.2 + sqrt(vec3(-0.1, 0.0, 0.16) * iTime);
    }`;
    const made = await shaded(text, { FIRST }, { time: 1 });
    expect([...made.subarray(0, 3)]).to.deep.equal([51, 51, 153]);
  });

  it('read nothing above 1 between opaque pixels', async () => {
    const text = `void mainImage(out vec4 c, vec2 at) {
      c.r = float(texture(iChannel0, at.yx * 0.0123).a <= 1.0);
    }`;
    const made = await shaded(text, { FIRST });
    expect([...new Set(made.filter((_, at) => at % 4 === 0))]).to.deep.equal([255]);
  });

  for (const vectorWidth of [undefined, 1]) {
    it(`take derivatives of places and pictures, ${vectorWidth ? 'in one lane' : 'in lanes'}`, async () => {
      const text = `void mainImage(out vec4 c, vec2 at) {
        float ring = length(at - 20.0), own = texelFetch(iChannel0, ivec2(at), 0).r;
        if (ring > 30.0) ring = 0.01 * ring * at.y;
        vec2 moved = dFdy(texelFetch(iChannel0, ivec2(at) / 2, 0).gb);
        c.rgb = 0.5 + vec3(0.1 * fwidth(ring) + dFdx(own), dFdy(own) + 0.3 * dFdy(ring), moved.x - moved.y);
      }`;
      const odd = scene(0, { width: 74, height: 41 });
      const [expected] = runGl(shadertoyJob(text, { iChannel0: odd }, {})).made;
      const made = await shaded(text, { odd }, {}, { vectorWidth });
      // Above the top row, a GL's fetch has no defined value.
      expectAlike(made.subarray(4 * odd.width), expected.subarray(4 * odd.width), 1);
    });
  }

  it('put the origin of GLSL at the bottom left with centres at halves, and of DCTL at the top left', async () => {
    const { height } = SIZE;
    const halves = pictureOf(SIZE, (x, y) => [2 * x + 1, 2 * (height - y) - 1, 0, 255]).pixels;
    const places = [
      [
        'vec4 transition(vec2 uv) { return vec4(uv * vec2(ratio, 1) * 84.0, 0, 255) / 255.0; }',
        { to: SECOND },
        { progress: 0 },
      ],
      [
        isf(
          {},
          'void main() { gl_FragColor = vec4(2.0 * isf_FragNormCoord * RENDERSIZE, 0, 255) / 255.0; }',
        ),
        {},
        { time: 1 },
      ],
      ['void mainImage(out vec4 c, vec2 at) { c.rg = at / 127.5; }', {}, { time: 1, frame: 2 }],
    ];
    for (const [text, others, values] of places)
      expectAlike(await shaded(text, { FIRST, ...others }, values), halves, 0);
    const dctl = transform(
      3,
      'float r, float g, float b',
      'x / 255.0f, y / 255.0f, (w - h) / 255.0f',
    );
    expectAlike(await shaded(dctl), pictureOf(SIZE, (x, y) => [x, y, 74 - 42, 255]).pixels, 0);
  });

  it('run an ISF transition from startImage, with an imported picture', async () => {
    const INPUTS = [...images('endImage', 'startImage'), { NAME: 'progress', TYPE: 'float' }];
    const text = isf(
      { INPUTS, IMPORTED: { mask: { PATH: 'mask.png' } } },
      `void main() {
        gl_FragColor = mix(IMG_THIS_PIXEL(startImage), IMG_THIS_PIXEL(endImage), progress * IMG_THIS_PIXEL(mask).r);
      }`,
    );
    const given = { startImage: FIRST, endImage: SECOND, mask: scene(2, { width: 9, height: 5 }) };
    const [expected] = runGl(isfJob(text, given, { progress: 0.9 }, { size: SIZE })).made;
    expectAlike(await shaded(text, given, { progress: 0.9 }), expected);
  });

  it("make a pass of each of ISF's", () => {
    const passes = chainOf('chain', SIZE).shade(effectText('glow.fs')).plan();
    expect(passes.map((words) => words.filter((each) => each.startsWith('shade')))).to.deep.equal(
      sequence(3, (pass) => [`shade main, pass ${pass}`]),
    );
  });

  const VERTICES = {
    'gives varyings': 'left = isf_FragNormCoord - vec2(3.0 / RENDERSIZE.x, 0);',
    'moves the corners, in perspective': `left = isf_FragNormCoord.yx;
      gl_Position = vec4(0.8 * gl_Position.xy + 0.1 * gl_Position.yx, 0, 1.2 + 0.3 * gl_Position.x);`,
  };
  for (const [what, statements] of Object.entries(VERTICES)) {
    it(`run a vertex shader that ${what}`, async () => {
      const vertex = `varying vec2 left; void main() { isf_vertShaderInit(); ${statements} }`;
      const text = isf(
        { INPUTS: images('inputImage') },
        'varying vec2 left; void main() { gl_FragColor = mix(IMG_THIS_PIXEL(inputImage), IMG_NORM_PIXEL(inputImage, left), 0.4); }',
      );
      const [expected] = runGl(
        isfJob(text, { inputImage: FIRST }, {}, { size: SIZE, vertex }),
      ).made;
      // A GL rounds corners to a grid, which may move a pixel on an edge to its other side.
      expect(shareWithin(await shaded(text, { FIRST }, {}, { vertex }), expected, 2)).to.be.above(
        0.999,
      );
    });
  }

  it('give a DCTL of four channels premultiplied colour, unless it asks for straight', async () => {
    const half = pictureOf(SIZE, () => [200, 100, 0, 51]);
    const text = transform(4, 'float r, float g, float b, float a', 'r, g, b, 1.0f');
    expect([...(await shaded(text, { half })).subarray(0, 4)]).to.deep.equal([40, 20, 0, 255]);
    const straight = await shaded(`DEFINE_DCTL_ALPHA_MODE_STRAIGHT\n${text}`, { half });
    expect([...straight.subarray(0, 4)]).to.deep.equal([200, 100, 0, 255]);
  });

  it('work on light when asked', async () => {
    const grey = pictureOf(SIZE, () => [200, 200, 200, 255]);
    const text = transform(3, 'float r, float g, float b', 'r / 2, g, b');
    const [signal, light] = [
      await shaded(text, { grey }),
      await shaded(text, { grey }, {}, { in: 'light' }),
    ];
    expect([signal[0], light[0]]).to.deep.equal([100, Math.round(200 * 0.5 ** (1 / 2.4))]);
  });

  it('fuse with a chain, and keep every code of 10 bits, beyond black and white too', async () => {
    const clip = (name) =>
      source(name, { format: 'yuv422p10le', width: 1016, height: 1, colour: 'bt709' });
    const frameOf = (lumaAt) =>
      Uint16Array.from(sequence(2032, (at) => (at < 1016 ? lumaAt(at) : 512)));
    const [a, b, output] = [frameOf((at) => 4 + at), frameOf((at) => 1019 - at), frameOf(() => 0)];
    // Its alpha falls with its colour, which must not darken the picture twice.
    const dip = `vec4 transition(vec2 uv) {
      return progress < 0.5 ? getFromColor(uv) * (1.0 - 2.0 * progress) : getToColor(uv) * (2.0 * progress - 1.0);
    }`;
    const effect = await clip('a')
      .shade(dip, { pictures: { to: clip('b') } })
      .compile(context);
    expect(effect.passes).to.have.length(1);
    for (const [progress, expected] of [
      [0, a],
      [1, b],
      [0.25, frameOf((at) => 64 + (at - 60) / 2)],
    ]) {
      await effect.run({ a, b, output, progress });
      expectAlike(output, expected, progress % 1 ? 1 : 0);
    }
  });

  it('read between the pixels of any format, at any stride, as they do in packed RGBA', async () => {
    const text =
      'void mainImage(out vec4 c, vec2 at) { c = texture(iChannel0, 1.3 * at.yx / iResolution.yx - 0.1); }';
    const { effect, run } = await compileShade(context, text, { FIRST });
    const expected = await run();
    const [bytes, stride] = [4 * SIZE.width, 4 * SIZE.width + 3];
    const plane = Buffer.alloc(1 + stride * SIZE.height, 99).subarray(1);
    for (let y = 0; y < SIZE.height; y++)
      FIRST.pixels.copy(plane, y * stride, y * bytes, (y + 1) * bytes);
    const output = Buffer.alloc(effect.outputBytes);
    await effect.run({ chain: { planes: [plane], strides: [stride] }, output });
    expectAlike(output, expected, 0);

    const limited = source('chain', { format: 'rgba', ...SIZE, colour: 'bt709', range: 'limited' });
    const chain = FIRST.pixels.map((code, at) =>
      at % 4 < 3 ? Math.round(16 + (219 * code) / 255) : code,
    );
    await (await limited.shade(text).compile(context, { range: 'full' })).run({ chain, output });
    expectAlike(output, expected, 1);
  });

  it('read files as people save them', async () => {
    for (const name of ['wipe.glsl', 'glow.fs', 'grade.dctl']) {
      const [given, values] =
        name === 'wipe.glsl' ? [{ FIRST, to: SECOND }, { progress: 0.4 }] : [{ FIRST }];
      const text = `// Caf\u00e9\n${effectText(name)}`;
      const expected = await shaded(effectText(name), given, values);
      const saved = [
        Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
        Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
        Buffer.from(text.replaceAll('\n', '\r').replaceAll('  ', '\t').trimEnd(), 'latin1'),
      ];
      for (const bytes of saved) expectAlike(await shaded(bytes, given, values), expected, 0);
    }
  });
});
