// What is refused, and in what words. Planning needs no device.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { temporaryFolder } = require('../support');
const { chainOf, effectText, SIZE } = require('./support/pictures');

const chain = chainOf('chain', SIZE);

function errorOf(text, options) {
  const pictures = /vec4 transition/.test(text) ? { to: chain } : {};
  try {
    chain.shade(text, { file: 'mine', pictures, ...options }).plan();
  } catch (error) {
    return error;
  }
  return expect.fail('expected a refusal');
}

// In each, the last argument starts on line 2.
const transition = (body, before = '') => `${before} vec4 transition(vec2 uv) {\n${body}\n}`;
const shadertoy = (body) => `void mainImage(out vec4 c, vec2 at) {\n${body}\n}`;
const isf = (json) => `/*{\n${json}\n}*/\nvoid main() { gl_FragColor = vec4(1); }`;
const PARAMETERS = 'int w, int h, int x, int y, float r, float g, float b';
const dctl = (before, body = '') =>
  `// A look\n${before} __DEVICE__ float3 transform(${PARAMETERS}) { ${body} return make_float3(r, g, b); }`;

/** `[source, the text at which the error points, its words]` */
const REFUSED = {
  'a typo': [
    transition('return getFromColour(uv);'),
    'getFromColour',
    "undeclared identifier 'getFromColour'",
  ],
  "a wrong type, in GLSL's terms": [
    transition('return uv;'),
    'uv;',
    "expected 'vec4', but this is 'vec2'",
  ],
  'a wrong call': [
    transition('return getToColor(1.0);'),
    'getToColor',
    "'getToColor' takes (vec2), not (float)",
  ],
  'a float where an int must be': [
    shadertoy('int n = at.x;'),
    'x;',
    "expected 'int', but this is 'float'",
  ],
  'a write to an input': [shadertoy('iTime = 1.0;'), 'iTime', 'const'],
  "HLSL's names": [shadertoy('c = lerp(c, c, 0.5);'), 'lerp', 'it is mix'],
  "a derivative of a loop's result": [
    shadertoy('while (at.x > 9.0) at.x /= 2.0; c.r = fwidth(at.x);'),
    'x);',
    'a derivative of what a loop, a long branch or an array gives is not supported',
  ],
  'a channel that is read as a cube map': [
    shadertoy('c = texture(iChannel0, at.xyy);'),
    'texture',
    "'texture' cannot take (sampler2D, vec3)",
  ],
  'a character that cannot be seen': [shadertoy('c\u200b = c;'), '\u200b', "found 'U+200B'"],
  'a cube map': [
    transition('return vec4(0);', '\nuniform samplerCube sky;'),
    'samplerCube',
    'samplerCube is not supported',
  ],
  'a uniform matrix': [
    transition('return vec4(0);', '\nuniform mat2 turn;'),
    'turn',
    "a uniform of type 'mat2' is not supported",
  ],
  'a default that is no constant': [
    transition('return vec4(0);', '\nuniform float size; // = big\n'),
    'size',
    "the default of 'size', but found 'big'",
  ],
  'a transition of another shape': [
    '\nvec4 transition(vec3 uv) { return vec4(0); }',
    'transition',
    'expected vec4 transition(vec2 uv)',
  ],
  recursion: [
    'float f(float a) {\nreturn f(a); }\n' + shadertoy('c.r = f(at.x);'),
    'a); }',
    "'f' calls itself",
  ],
  'a shader of no format': [
    '\nvoid main() { gl_FragColor = vec4(1); }',
    'main',
    "ISF's JSON comment",
  ],
  'a varying with no vertex shader': [
    '/*{}*/\nvarying vec2 left;\nvoid main() { gl_FragColor.xy = left; }',
    'left',
    'must come from a vertex shader',
  ],
  'a persistent pass': [
    isf('"PASSES": [{ "TARGET": "trail", "PERSISTENT": true }]'),
    '"PERSISTENT"',
    'the persistent buffer "trail" is not supported',
  ],
  "ISF 1's persistent buffers": [
    isf('"PERSISTENT_BUFFERS": ["last"]'),
    '"PERSISTENT_B',
    'the persistent buffer "last" is not supported',
  ],
  sound: [
    isf('"INPUTS": [{ "NAME": "beat", "TYPE": "audioFFT" }]'),
    '"beat"',
    `the input 'beat' of type "audioFFT" is not supported`,
  ],
  'bad JSON': [isf('"INPUTS": [] "PASSES": []'), '"PASSES"', 'the ISF comment is not JSON'],
  'a bad default of ISF': [
    isf('"INPUTS": [{ "NAME": "at", "TYPE": "point2D", "DEFAULT": [1, 2, 3] }]'),
    '"at"',
    "a vec2 as the DEFAULT of 'at', but found [1,2,3]",
  ],
  'a name that GLSL cannot have': [
    isf('"INPUTS": [{ "NAME": "my gain", "TYPE": "float" }]'),
    '"my gain"',
    'expected a name that a variable can have',
  ],
  'a target with the name of a type': [
    isf('"PASSES": [{ "TARGET": "vec2" }, {}]'),
    '"vec2"',
    "a variable can have, but found 'vec2'",
  ],
  'a control with the name of a keyword': [
    dctl('DEFINE_UI_PARAMS(static, Static, DCTLUI_CHECK_BOX, 0)'),
    'DEFINE_UI',
    "a variable can have, but found 'static'",
  ],
  'a name with two numbers in lists': [
    dctl('DEFINE_UI_PARAMS(a, A, DCTLUI_COMBO_BOX, 0, { ON, OFF, ON }, { On, Off, On })'),
    'DEFINE_UI',
    "'ON' is 2 here, but was 0 before",
  ],
  'a size that depends on an input': [
    isf('"PASSES": [{ "TARGET": "small", "WIDTH": "$WIDTH / $by" }, {}]'),
    '"small"',
    'depends on an input',
  ],
  'a huge pass': [
    isf('"PASSES": [{ "TARGET": "big", "WIDTH": "$WIDTH * 1e6" }, {}]'),
    '"big"',
    'expected a size of at most',
  ],
  "a typo in a DCTL, after a control's line": [
    dctl('DEFINE_UI_PARAMS(gain, Gain, DCTLUI_VALUE_BOX, 1)', 'r *= gian;'),
    'gian',
    "undeclared identifier 'gian'",
  ],
  "a DCTL's LUT": [
    dctl('DEFINE_LUT(look, look.cube)'),
    'DEFINE_LUT',
    'DEFINE_LUT is not supported',
  ],
  'a control of an unknown kind': [
    dctl('DEFINE_UI_PARAMS(a, A, DCTLUI_DIAL, 1)'),
    'DEFINE_UI',
    'DCTLUI_DIAL is not supported',
  ],
  'a control with no number': [
    dctl('DEFINE_UI_PARAMS(a, A, DCTLUI_VALUE_BOX, high)'),
    'DEFINE_UI',
    "a number for the control 'a', but found 'high'",
  ],
  'goto in a DCTL': [dctl('', 'goto end; end:'), 'goto', 'goto is not supported'],
  'a transform of another shape': [
    '\n__DEVICE__ float3 transform(float3 rgb) { return rgb; }',
    'transform',
    'expected transform to take the width',
  ],
  "a DCTL's transition": [
    '\n__DEVICE__ float4 transition(int w) { return make_float4(0); }',
    'transition',
    'is not supported',
  ],
};

describe('a source of another format', () => {
  for (const [what, [text, pointedAt, words]] of Object.entries(REFUSED)) {
    it(`is refused for ${what}, at its own line`, () => {
      const { message, diagnostics } = errorOf(text);
      const line = text.split('\n')[1];
      expect(message).to.include(`mine:2:${line.indexOf(pointedAt) + 1}: error: `);
      expect(message).to.include(line);
      expect(diagnostics[0].message)
        .to.include(words)
        .and.not.match(/__[a-z]/);
    });
  }

  it('needs each picture that it reads, and takes no other', () => {
    const text = effectText('push.glsl');
    expect(errorOf(text).parameter).to.equal('pictures.bend');
    const pictures = { to: chain, bend: chain, form: chain };
    expect(errorOf(text, { pictures }).message).to.include("(to, bend), but received 'form'");
    expect(errorOf(effectText('ripple.glsl')).parameter).to.equal('pictures.iChannel1');
  });

  it('has no choice of functions', () => {
    expect(errorOf(effectText('grade.dctl'), { name: 'shaped' }).parameter).to.equal('name');
  });

  it('blames the vertex shader beside it for its own errors', () => {
    const [file, vertex] = ['a.fs', 'a.vs'].map((name) => join(folder, name));
    fs.writeFileSync(vertex, 'void main() {\n  isf_vertShaderInt();\n}');
    expect(errorOf(isf(''), { file }).message).to.include(`${vertex}:2:3: error:`);
  });

  const folder = temporaryFolder();
});
