// Drivers report a pointer by the name of its typedef or struct. This finds what lies behind one.
import { blankComments } from '../../base/source-text';
import { type FindPointee, hidesPointee } from '../arguments/element-types';
import { NUMERIC_TYPES } from '../arguments/numeric-types';
import { describeParameter, type ResolvedType } from '../arguments/parameters';
import { Questions } from '../probing/questions';
import type { Built } from '../probing/variants';

/** A lone `typedef float real;` that no macro touches needs no build. */
function readTypedef({ text, options }: Built, type: string): ResolvedType | undefined {
  const alias = /^(\w+)\*$/.exec(type)?.[1];
  if (!alias) return undefined;
  const code = blankComments(text);
  const [first, ...others] = code.matchAll(new RegExp(`\\btypedef\\s([^;]*)\\b${alias}\\s*;`, 'g'));
  const name = first?.[1]!.trim() ?? '';
  const size = NUMERIC_TYPES.get(name)?.size;
  if (!size || others.length > 0 || /#\s*include/.test(code)) return undefined;
  const macro = new RegExp(`(#\\s*define\\s|-D)\\s*(${name}|${alias})\\b`);
  return macro.test(`${options}\n${code}`) ? undefined : { name, size };
}

/** All that the text does not show, in one build. */
async function askCompiler(built: Built): Promise<Map<string, ResolvedType>> {
  const types = built.program.kernels
    .flatMap(({ parameters }) => parameters.map((each) => describeParameter(each)))
    .filter((parameter) => hidesPointee(parameter) && !readTypedef(built, parameter.type))
    .map(({ type }) => type);
  const questions = new Questions(built);
  const asked = [...new Set(types)].map((type) => {
    const pointee = type.endsWith('*') ? type.slice(0, -1) : `__typeof__(*(${type})0)`;
    const [name, size] = [questions.builtInType(pointee), questions.integer(`sizeof(${pointee})`)];
    return { type, name, size };
  });
  // This is only for a warning, so a failure is left for the program's own commands to meet.
  await questions.ask().catch(() => false);
  const known = asked.filter(({ size }) => size() > 0);
  return new Map(known.map(({ type, name, size }) => [type, { name: name(), size: size() }]));
}

/** Nothing is read or built until a run has memory for such a pointer. */
export function pointeeFinder(built: Built): FindPointee {
  let asking: ReturnType<typeof askCompiler> | undefined;
  return (type) =>
    readTypedef(built, type) ?? (asking ??= askCompiler(built)).then((found) => found.get(type));
}
