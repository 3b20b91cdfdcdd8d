// Runs each format of GLSL on a real GL, as that format's own hosts do. Nothing here uses nodencl.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { GL } = require('./prepare');

function flipped(pixels, height) {
  const row = pixels.length / height;
  const rowAt = (_, y) => pixels.subarray((height - 1 - y) * row, (height - y) * row);
  return Buffer.concat(Array.from({ length: height }, rowAt));
}

const setValues = (values) =>
  Object.entries(values).map(([name, value]) => {
    const numbers = [value].flat().map(Number);
    return `value ${name} ${numbers.length} ${numbers.join(' ')}`;
  });

/**
 * Runs a job of one of the functions below, whose `commands` of gl.c draw `output`, once for each of
 * `runs`, which are further values. Gives the pictures, and what was printed.
 */
function runGl(job, runs = [{}]) {
  const { vertex, fragment, pictures, values, size, commands = ['draw output'] } = job;
  const cwd = fs.mkdtempSync(join(tmpdir(), 'nodencl-gl-'));
  try {
    fs.writeFileSync(join(cwd, 'vertex'), vertex);
    fs.writeFileSync(join(cwd, 'fragment'), fragment);
    const loads = Object.entries(pictures).map(([name, { width, height, pixels }]) => {
      fs.writeFileSync(join(cwd, `${name}.rgba`), flipped(pixels, height));
      return `picture ${name} ${width} ${height} 8 ${name}.rgba`;
    });
    const input = [
      'program vertex fragment',
      ...loads,
      `picture output ${size.width} ${size.height} 8 -`,
      ...setValues(values),
      ...runs.flatMap((more, at) => [...setValues(more), ...commands, `read output made${at}`]),
    ].join('\n');
    const printed = execFileSync(GL, { cwd, input, encoding: 'utf8', stdio: 'pipe' });
    const made = runs.map((_, at) => flipped(fs.readFileSync(join(cwd, `made${at}`)), size.height));
    return { printed, made };
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

const PLACE = 'gl_Position = vec4(corner, 0, 1);';

/** Not as GLSL ES, since Mesa refuses the global initialisers that browsers let pass. */
const transitionJob = (text, { from, to, ...others }, values) => ({
  vertex: `#version 130
    attribute vec2 corner; varying vec2 _uv;
    void main() { ${PLACE} _uv = 0.5 * corner + 0.5; }`,
  fragment: `#version 130
    varying vec2 _uv; uniform sampler2D _from, _to; uniform float progress, ratio;
    vec4 getFromColor(vec2 uv) { return texture2D(_from, uv); }
    vec4 getToColor(vec2 uv) { return texture2D(_to, uv); }
    ${text}
    void main() { gl_FragColor = transition(_uv); }`,
  pictures: { _from: from, _to: to, ...others },
  values: { ratio: from.width / from.height, ...values },
  size: from,
});

function shadertoyJob(text, pictures, { time = 0, frame = 0, mouse = [0, 0, 0, 0] }) {
  const size = pictures.iChannel0;
  const sizes = Object.entries(pictures).map(([name, { width, height }]) => [
    `iChannelResolution[${name.at(-1)}]`,
    [width, height, 1],
  ]);
  return {
    vertex: `#version 300 es\nin vec2 corner; void main() { ${PLACE} }`,
    fragment: `#version 300 es
      precision highp float; precision highp int; precision highp sampler2D;
      uniform vec3 iResolution, iChannelResolution[4]; uniform vec4 iMouse;
      uniform float iTime; uniform int iFrame;
      uniform sampler2D iChannel0, iChannel1, iChannel2, iChannel3;
      out vec4 _colour;
      ${text}
      void main() { mainImage(_colour, gl_FragCoord.xy); _colour.a = 1.0; }`,
    pictures,
    values: {
      ...{ iResolution: [size.width, size.height, 1], iTime: time, iFrame: frame, iMouse: mouse },
      ...Object.fromEntries(sizes),
    },
    size,
  };
}

const ISF_TYPES = { event: 'bool', long: 'int', point2D: 'vec2', color: 'vec4' };

/** `values` must have every input. `size` is the frame's. */
function isfJob(
  text,
  pictures,
  values,
  { size, vertex = 'void main() { isf_vertShaderInit(); }' },
) {
  const { INPUTS = [], PASSES = [{}] } = JSON.parse(/\/\*(.*?)\*\//s.exec(text)[1]);
  const lengthOf = (expression) => {
    const evaluate = new Function('$', `with (Math) return ${expression.replaceAll('$', '$.')}`);
    return Math.max(1, Math.floor(evaluate({ ...values, WIDTH: size.width, HEIGHT: size.height })));
  };
  const passes = PASSES.map(({ TARGET, WIDTH = '$WIDTH', HEIGHT = '$HEIGHT', FLOAT }, index) => ({
    name: TARGET,
    isLast: index === PASSES.length - 1,
    ...{ width: lengthOf(`${WIDTH}`), height: lengthOf(`${HEIGHT}`), bits: FLOAT ? 32 : 8 },
  }));
  const targets = new Map(passes.filter(({ name }) => name).map((pass) => [pass.name, pass]));
  const images = [...Object.entries(pictures), ...targets].map(
    ([name, { width, height }]) => `uniform sampler2D ${name};
      const vec2 _${name}_imgSize = vec2(${width}, ${height});
      const vec4 _${name}_imgRect = vec4(0, 0, ${width}, ${height}); const bool _${name}_flip = false;`,
  );
  const controls = INPUTS.filter(({ TYPE }) => TYPE !== 'image').map(
    ({ NAME, TYPE }) => `uniform ${ISF_TYPES[TYPE] ?? TYPE} ${NAME};`,
  );
  const head = `#version 120
    #define vv_FragNormCoord isf_FragNormCoord
    #define vv_vertShaderInit isf_vertShaderInit
    #define IMG_SIZE(image) _##image##_imgSize
    #define IMG_NORM_PIXEL(image, uv) texture2D(image, uv)
    #define IMG_PIXEL(image, at) texture2D(image, (at) / _##image##_imgSize)
    #define IMG_THIS_NORM_PIXEL(image) texture2D(image, isf_FragNormCoord)
    #define IMG_THIS_PIXEL(image) texture2D(image, isf_FragNormCoord)
    uniform vec2 RENDERSIZE; uniform float TIME, TIMEDELTA; uniform int PASSINDEX, FRAMEINDEX;
    uniform vec4 DATE; varying vec2 isf_FragNormCoord;
    ${[...images, ...controls].join('\n')}`;
  const draws = passes.flatMap(({ name, isLast, ...own }, PASSINDEX) => {
    const { width, height } = isLast ? size : own;
    const draw = `draw ${isLast ? 'output' : name}`;
    return isLast || name ? [...setValues({ PASSINDEX, RENDERSIZE: [width, height] }), draw] : [];
  });
  const { time: TIME = 0, frame: FRAMEINDEX = 0, timeDelta: TIMEDELTA = 0.04 } = values;
  return {
    vertex: `${head}
      attribute vec2 corner;
      void isf_vertShaderInit() { ${PLACE} isf_FragNormCoord = 0.5 * corner + 0.5; }\n${vertex}`,
    fragment: `${head}\n${text}`,
    pictures,
    values: { ...values, TIME, FRAMEINDEX, TIMEDELTA },
    size,
    commands: [
      ...[...targets].map(
        ([name, each]) => `picture ${name} ${each.width} ${each.height} ${each.bits} -`,
      ),
      ...draws,
    ],
  };
}

module.exports = { isfJob, runGl, shadertoyJob, transitionJob };
