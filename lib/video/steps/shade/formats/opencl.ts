// The library's own format: a function of OpenCL C that takes and returns a Pixel.
import { OpenCLError } from '../../../../base/errors';
import { once } from '../../../../language/dialects/library';
import { OPENCL } from '../../../../language/dialects/opencl';
import { asWritten } from '../../../../language/emit/as-written';
import type { Parameter, Routine } from '../../../../language/model/nodes';
import { plainWord } from '../../../../language/parse/types';
import type { Unit } from '../../../../language/parse/cursor';
import { parse } from '../../../../language/parse/parse';
import { Refusal } from '../../../../language/text/problems';
import type { EffectParameter } from '../../../stages/stage';
import { PICTURE, PIXEL, pictureLibrary } from './pictures';
import { CHAIN, type Input, type Shader, type ShaderSource } from './shader';
import { BadSignature, defaultOf, RESERVED, tokensOf, valueOf } from './values';

const EXAMPLE = 'Pixel shade(Pixel p) { ... }';
const UNSHOWN = new Set(['const', 'global', 'constant']);

/** The one that is named, or else the first that nothing calls. */
function findEntry({ routines, scope, used }: Unit, { name, file }: ShaderSource): Routine {
  const shades = routines.filter(
    ({ result, parameters }) => result === PIXEL && parameters[0]?.type === PIXEL,
  );
  if (shades.length === 0) {
    const expected = `a function that takes and returns a Pixel, as in ${EXAMPLE}; or GLSL or DCTL`;
    throw OpenCLError.invalidArgument('source', expected, file.lines.join('\n'));
  }
  const names = shades.map(({ token }) => token.text);
  if (name === undefined)
    return shades.find((_, at) => !used.has(scope.find(names[at]!)!)) ?? shades[0]!;
  const named = shades.find((_, at) => names[at] === name);
  if (named) return named;
  throw OpenCLError.invalidArgument('name', `one of ${names.join(', ')}`, name);
}

function controlOf({ token, type, initial, range }: Parameter): Partial<EffectParameter> {
  if ((initial ?? range) && type.kind !== 'numeric')
    throw new Refusal(token, 'only a scalar or a vector can have a default or a range');
  const [min, max] = range?.map(valueOf) ?? [];
  const value = initial && defaultOf(initial);
  const at = (all: unknown, n: number): number => Number(Array.isArray(all) ? all[n] : all);
  for (let n = 0; range && type.kind === 'numeric' && n < type.rows; n++) {
    if (!(at(min, n) <= at(max, n)))
      throw new Refusal(
        range[0]!.token,
        `expected a range from the least to the most, for '${token.text}'`,
      );
    if (at(value, n) < at(min, n) || at(value, n) > at(max, n))
      throw new Refusal(initial!.token, `expected a default within the range of '${token.text}'`);
  }
  return { ...(initial && { default: value }), ...(range && { min, max }) };
}

function inputOf(parameter: Parameter): Input {
  const { token, type, words: declaration } = parameter;
  if (token.kind !== 'name')
    throw new BadSignature(declaration[0]!, 'expected a parameter with a type and a name');
  if (type === PICTURE)
    return { kind: 'picture', name: token.text === 'input' ? CHAIN : token.text };
  if (RESERVED.includes(token.text))
    throw new BadSignature(
      token,
      `expected a name other than '${token.text}', which run() has a use for`,
    );
  const isReadOnly =
    type.kind === 'pointer' &&
    (type.space === 'constant' || (type.space === 'global' && type.isConst));
  const isValue =
    type.kind === 'numeric' || (type.kind === 'struct' && type !== PIXEL && !type.unsupported);
  if (!isValue && !isReadOnly)
    throw new BadSignature(
      token,
      `expected a scalar, a vector, a Picture or a 'global const' pointer for '${token.text}'`,
    );
  const before = declaration
    .slice(0, declaration.indexOf(token))
    .map(({ text }) => plainWord(text));
  const words = [...before, ...(declaration.at(-1)!.text === ']' ? ['*'] : [])].filter(
    (word) => word !== 'restrict' && word !== 'private',
  );
  const shown = words
    .filter((word) => !UNSHOWN.has(word))
    .join(' ')
    .replaceAll(' *', '*');
  return {
    kind: 'value',
    words,
    parameter: { name: token.text, type: shown, ...controlOf(parameter) },
  };
}

export function readOpenCL(source: ShaderSource): Shader {
  const library = pictureLibrary();
  const text = tokensOf(source, library);
  const unit = parse(text.tokens, OPENCL, library.scope);
  const entry = findEntry(unit, source);
  if (entry.lacksReturn) throw entry.lacksReturn;
  return {
    name: entry.token.text,
    domain: 'light',
    entry,
    globals: [...library.globals, ...unit.globals],
    inputs: new Map(entry.parameters.slice(1).map((parameter) => [parameter, inputOf(parameter)])),
    warnings: [...text.warnings, ...unit.warnings],
    unsupported: unit.unsupported,
    asWritten: once(() => asWritten(text, unit)),
  };
}
