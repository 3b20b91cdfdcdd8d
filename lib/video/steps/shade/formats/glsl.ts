// What the formats of GLSL share: a shader between its host's declarations and the function that
// calls it, and its uniforms.
import { GLSL, glslLibrary } from '../../../../language/dialects/glsl';
import { libraryOf, once, type Library } from '../../../../language/dialects/library';
import { OPENCL } from '../../../../language/dialects/opencl';
import { describe } from '../../../../language/model/dialect';
import type { Expression, Routine, Variable } from '../../../../language/model/nodes';
import { Scope } from '../../../../language/model/scope';
import { numeric } from '../../../../language/model/types';
import type { Unit } from '../../../../language/parse/cursor';
import { parse } from '../../../../language/parse/parse';
import {
  Refusal,
  Unsupported,
  type Message,
  type Position,
} from '../../../../language/text/problems';
import type { EffectParameter } from '../../../stages/stage';
import text from './glsl.glsl';
import { pictureLibrary, SAMPLER } from './pictures';
import type { Input, ShaderSource } from './shader';
import { defaultOf, tokensOf } from './values';

const fragmentLibrary = once(() => {
  const outer = glslLibrary(pictureLibrary());
  outer.scope.names.set(SAMPLER.name, { kind: 'type', type: SAMPLER });
  return libraryOf(text, GLSL, outer);
});

/** What a format declares for its shaders. `version` is for those that do not give theirs. */
export const hostOf = (declarations: string, version: number): Library =>
  libraryOf(`#define __VERSION__ ${version}\n${declarations}`, GLSL, fragmentLibrary());

export interface Parsed {
  readonly unit: Unit;
  readonly warnings: readonly Message[];
}

export function parseShader(source: ShaderSource, host: Library): Parsed {
  const { tokens, warnings } = tokensOf(source, host);
  const unit = parse(tokens, GLSL, host.scope);
  return { unit, warnings: [...warnings, ...unit.warnings] };
}

/**
 * The function `Pixel __main(Pixel p)` with that body, in a scope that has the shader's names.
 * `signature` is that of the shader's function that it calls.
 */
export function entryOf(
  body: string,
  scope: Scope,
  { file }: ShaderSource,
  signature: string,
): Routine {
  const own = new Scope(scope);
  own.names.set('__Pixel', pictureLibrary().scope.find('Pixel')!);
  const library = libraryOf(`__Pixel __main(__Pixel __p) { ${body} }`, GLSL, { scope: own });
  const entry = library.scope.overloadsOf('__main')[0]![0]!;
  try {
    entry.body!();
    return entry;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const called = scope.overloadsOf(signature.split(/[ (]/)[1]!)[0]?.[0];
    throw new Refusal(called?.token ?? { file, line: 1, column: 1 }, `expected ${signature}`);
  }
}

/** A constant of that type, from text that is not in the shader itself. */
export function constantOf(
  type: string,
  expression: string,
  at: Position,
  what: string,
): Expression {
  try {
    const { globals } = libraryOf(
      `const ${type} value = ${type}(${expression});`,
      GLSL,
      fragmentLibrary(),
    );
    defaultOf(globals.at(-1)!.initial!);
    return globals.at(-1)!.initial!;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(at, `expected a constant ${type} as ${what}, but found '${expression}'`);
  }
}

/** Its initialiser, or what follows `=` in a comment after its declaration. */
function givenDefault({ initial, token, type }: Variable): Expression | undefined {
  const after = token.file.lines[token.line - 1]!.slice(token.column);
  const [, words] = /^[^/;]*;?\s*\/[/*]\s*=(.*?)(?:;|\*\/|\/\/|$)/.exec(after) ?? [];
  return (
    initial ??
    (words === undefined
      ? undefined
      : constantOf(describe(type, GLSL), words.trim(), token, `the default of '${token.text}'`))
  );
}

export function valueInput(variable: Variable, others: Partial<EffectParameter> = {}): Input {
  const { token, type } = variable;
  if (type.kind !== 'numeric' || type.columns > 1)
    throw new Unsupported(token, `a uniform of type '${describe(type, GLSL)}'`);
  const shown = type.scalar === 'bool' && type.rows > 1 ? numeric('int', type.rows) : type;
  return { kind: 'value', parameter: { name: token.text, type: OPENCL.nameOf(shown), ...others } };
}

/** Those that the shader declares itself. */
export function uniformsOf({ globals }: Unit): [Variable, Input][] {
  return globals
    .filter(({ passing }) => passing === 'uniform')
    .map((variable) => {
      const { token, type } = variable;
      if (type === SAMPLER) return [variable, { kind: 'picture', name: token.text }];
      valueInput(variable);
      const given = givenDefault(variable);
      const isColour = type.kind === 'numeric' && type.rows > 2 && /colou?r|clr/i.test(token.text);
      return [
        variable,
        valueInput(variable, {
          ...(given && { default: defaultOf(given) }),
          ...(isColour && { isColour }),
        }),
      ];
    });
}

/** Refuses an input that is used, and that no vertex shader makes. */
export function checkVaryings(
  { globals, used }: Unit,
  made: (variable: Variable) => boolean = () => false,
): void {
  const lonely = globals.find(
    (variable) => variable.passing === 'in' && used.has(variable) && !made(variable),
  );
  if (lonely)
    throw new Refusal(
      lonely.token,
      `'${lonely.token.text}' must come from a vertex shader, and none makes it`,
    );
}

/** The values that a host declares, for those of them that are used. */
export function hostValues(
  host: Library,
  isUsed: (variable: Variable) => boolean,
  values: Readonly<Record<string, Partial<EffectParameter>>>,
): [Variable, Input][] {
  return Object.entries(values).flatMap(([name, parameter]) => {
    const variable = host.scope.find(name) as Variable;
    return isUsed(variable)
      ? [[variable, valueInput(variable, parameter)] as [Variable, Input]]
      : [];
  });
}
