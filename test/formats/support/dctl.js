// Runs a DCTL as a compiler for the CPU builds it. Nothing here uses nodencl.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const FLAGS = ['-x', 'c++', '-std=c++17', '-w', '-fpermissive', '-fsingle-precision-constant'];
const FROM_C = `pow log log2 log10 exp exp2 exp10 copysign fmax fmin sqrt cbrt ceil floor trunc round
  fabs fmod hypot cos sin tan acos asin atan atan2 acosh asinh atanh cosh sinh tanh fdim fma`;
const CONTROL = /^\s*DEFINE_UI_PARAMS\s*\(\s*(\w+)\s*,.*?,\s*DCTLUI_(\w+)\s*,(.*)\)/gm;
const TYPES = { SLIDER_FLOAT: 'float', VALUE_BOX: 'float', COLOR_PICKER: 'float3' };

/** Each control becomes a variable, with its value or else its default. */
function declared(text, values) {
  const names = new Set();
  return text.replace(CONTROL, (_, name, kind, rest) => {
    const list = /\{(.*?)\}/.exec(rest)?.[1].match(/\w+/g) ?? [];
    const enumerators = list.map((each, at) =>
      names.has(each) || !names.add(each) ? '' : `enum { ${each} = ${at} };`,
    );
    const value = values[name] ?? rest.split(',', kind === 'COLOR_PICKER' ? 3 : 1);
    return `${enumerators.join('')} ${TYPES[kind] ?? 'int'} ${name} = {${value}};`;
  });
}

/** Gives the pixels. */
function runAsC(text, { width, height, pixels }, values = {}) {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'nodencl-dctl-'));
  const aliases = FROM_C.split(/\s+/).map((name) => `-D_${name}f=::${name}f -D_${name}=::${name}f`);
  const input = `enum { FRAME_WIDTH = ${width}, FRAME_HEIGHT = ${height} };
    const int TIMELINE_FRAME_INDEX = ${values.frame ?? 0};
    #include "dctl.h"
    namespace effect {\n${declared(text, values)}\n}
    int main() { return runTransform(effect::transform); }`;
  try {
    const options = [...FLAGS, ...aliases.join(' ').split(' '), `-I${__dirname}`];
    execFileSync('g++', [...options, '-', '-o', 'effect'], { cwd, input, stdio: 'pipe' });
    return execFileSync(join(cwd, 'effect'), { input: pixels });
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

module.exports = { runAsC };
