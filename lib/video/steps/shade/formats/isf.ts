// A shader of the Interactive Shader Format: a filter, a generator or a transition.
import { GLSL } from '../../../../language/dialects/glsl';
import { libraryOf, once, type Library } from '../../../../language/dialects/library';
import { describe } from '../../../../language/model/dialect';
import type { Variable } from '../../../../language/model/nodes';
import { Scope } from '../../../../language/model/scope';
import { elementsOf, isSameType, type Type } from '../../../../language/model/types';
import type { Unit } from '../../../../language/parse/cursor';
import { findFile, readFile } from '../../../../language/text/preprocess';
import { Refusal, Unsupported, type SourceFile } from '../../../../language/text/problems';
import { MAX_DIMENSION } from '../../../picture/layout';
import {
  checkVaryings,
  constantOf,
  entryOf,
  hostOf,
  hostValues,
  parseShader,
  uniformsOf,
  valueInput,
} from './glsl';
import { readHeader, type IsfHeader, type IsfPass } from './isf-header';
import text from './isf.glsl';
import { CHAIN, type Input, type Shader, type ShaderSource, type Size } from './shader';
import { checkName, valueOf } from './values';

const VALUES = {
  TIME: { name: 'time', default: 0 },
  FRAMEINDEX: { name: 'frame', default: 0 },
  TIMEDELTA: { name: 'timeDelta', default: 0.04 },
  DATE: { name: 'date', default: [0, 0, 0, 0] },
};
const CORNERS = ['0, 0', '1, 0', '0, 1', '1, 1'];

const isfHost = once(() => hostOf(text, 120));

function declared({ inputs }: IsfHeader, targets: readonly string[]): Library {
  const images = [...inputs.flatMap(({ name, control }) => (control ? [] : name)), ...targets];
  const lines = [
    ...inputs.flatMap(({ name, type, control }) => (control ? `${type} ${name};` : [])),
    // Older shaders read what their host declared for itself.
    ...images.map(
      (name) => `const sampler2D ${name}; const vec2 _${name}_imgSize = IMG_SIZE(${name});
      const vec4 _${name}_imgRect = vec4(0, 0, _${name}_imgSize); const bool _${name}_flip = false;`,
    ),
  ];
  return libraryOf(lines.join('\n'), GLSL, isfHost());
}

function sizeOf({ width, height, target, at }: IsfPass, frame: Size): Size {
  const [across, down] = [width, height].map((expression) => {
    const filled = expression
      .replaceAll('$WIDTH', `${frame.width}.0`)
      .replaceAll('$HEIGHT', `${frame.height}.0`);
    if (filled.includes('$'))
      throw new Unsupported(at, `a size of '${target}' that depends on an input`);
    const size = valueOf(constantOf('float', filled, at, `the size of '${target}'`)) as number;
    if (size <= MAX_DIMENSION) return Math.max(Math.floor(size), 1);
    throw new Refusal(
      at,
      `expected a size of at most ${MAX_DIMENSION} for '${target}', but it is ${size}`,
    );
  });
  return { width: across!, height: down! };
}

function vertexOf({ file, vertex, files }: ShaderSource): SourceFile | undefined {
  const path =
    !vertex && file.path && findFile(file.path.replace(/(\.[^./\\]*)?$/, '.vs'), { lines: [] });
  if (!path) return vertex;
  files.push(path);
  return readFile(path, { file, line: 1, column: 1 });
}

/** What follows a variable's name, to give each of its scalars. */
function partsOf(type: Type): string[] {
  const { element, length = 0 } = elementsOf(type) ?? {};
  if (!element) return [''];
  return Array.from({ length }, (_, n) => partsOf(element).map((rest) => `[${n}]${rest}`)).flat();
}

/** Statements that run the vertex shader at each corner, and give each input what lies between. */
function interpolation(fragment: Unit, vertex: Unit | undefined, scope: Scope): string {
  const partnerOf = ({ token, type }: Variable): Variable | undefined =>
    vertex?.globals.find(
      (each) => each.passing && each.token.text === token.text && isSameType(each.type, type),
    );
  checkVaryings(fragment, (variable) => partnerOf(variable) !== undefined);
  const varyings = fragment.globals.filter(
    (variable) => variable.passing === 'in' && partnerOf(variable),
  );
  const main = vertex?.scope.names.get('main');
  if (!vertex || !main) return '';
  scope.names.set('__vertex', main);
  varyings.forEach((variable, n) => scope.names.set(`__made${n}`, partnerOf(variable)!));
  const runs = CORNERS.map((corner, k) => {
    const kept = varyings.map(
      ({ type }, n) => `${describe(type, GLSL)} __at${k}_${n} = __made${n};`,
    );
    return `isf_FragNormCoord = vec2(${corner}); __vertex(); vec4 __place${k} = gl_Position; ${kept.join(' ')}`;
  });
  const place = vertex.used.has(isfHost().scope.find('gl_Position')!)
    ? `__shares = __sharesOf(${CORNERS.map((_, k) => `__place${k}`).join()});
      if (!all(greaterThan(__shares, vec4(-1e-6)))) discard;
      isf_FragNormCoord = __shares.yz + __shares.w;`
    : 'isf_FragNormCoord = __uv;';
  const blends = varyings.flatMap(({ token, type }, n) =>
    partsOf(type).map(
      (part) =>
        `${token.text}${part} = __between(${CORNERS.map((_, k) => `__at${k}_${n}${part}`).join()});`,
    ),
  );
  return [...runs, place, ...blends].join(' ');
}

export function readIsf(source: ShaderSource, start: number): Shader {
  const header = readHeader(source.file, start);
  const names = header.inputs.map(({ name }) => name);
  const early = [...header.passes.entries()].slice(0, -1).filter(([, { target }]) => target);
  const targets = [...new Set(header.passes.flatMap(({ target }) => target ?? []))];
  const twin = header.passes.find(({ target }) => names.includes(target!));
  if (twin) throw new Refusal(twin.at, `an input and a target are both called '${twin.target}'`);
  for (const { name, at } of header.inputs) checkName(name, at, GLSL, isfHost());
  for (const { target, at } of header.passes) if (target) checkName(target, at, GLSL, isfHost());
  const host = declared(header, targets);
  const vertexFile = vertexOf(source);
  const fragment = parseShader(source, host);
  const vertex = vertexFile && parseShader({ ...source, file: vertexFile }, host);
  const parsed = vertex ? [vertex, fragment] : [fragment];
  const { unit } = fragment;

  const variableOf = (name: string): Variable => host.scope.find(name) as Variable;
  const chain = ['inputImage', 'startImage'].find((name) => names.includes(name));
  const inputs = new Map<Variable, Input>([
    [variableOf('PASSINDEX'), { kind: 'passIndex' }],
    ...header.inputs.map(({ name, control }): [Variable, Input] => [
      variableOf(name),
      control
        ? valueInput(variableOf(name), control)
        : { kind: 'picture', name: name === chain ? CHAIN : name },
    ]),
    ...targets.map((name): [Variable, Input] => [variableOf(name), { kind: 'picture', name }]),
    ...hostValues(
      isfHost(),
      (variable) => parsed.some((each) => each.unit.used.has(variable)),
      VALUES,
    ),
    ...parsed.flatMap((each) => uniformsOf(each.unit)),
  ]);

  const scope = new Scope(unit.scope);
  const colour =
    unit.globals.find(({ passing }) => passing === 'out')?.token.text ?? 'gl_FragColor';
  const kept = early.map(
    ([index, { isFloat }]) =>
      `if (PASSINDEX == ${index}) return __pixelOf(${isFloat ? '' : '__clipped'}(${colour}), 0, 0);`,
  );
  const result = names.includes('endImage')
    ? `__crossed(${colour}, texture(endImage, __uv))`
    : `__shown(${colour}, __p.rgba)`;
  const body = `${interpolation(unit, vertex?.unit, scope)} main(); ${kept.join(' ')} return ${result};`;
  return {
    name: 'main',
    domain: 'signal',
    entry: entryOf(body, scope, source, 'void main()'),
    globals: [...host.globals, ...parsed.flatMap((each) => each.unit.globals)],
    inputs,
    targets,
    earlyPasses: early.map(([index, pass]) => ({
      index,
      target: pass.target!,
      sizeIn: (frame) => sizeOf(pass, frame),
    })),
    lastPass: Math.max(header.passes.length - 1, 0),
    spareValues: ['time', 'frame'],
    warnings: parsed.flatMap(({ warnings }) => warnings),
  };
}
