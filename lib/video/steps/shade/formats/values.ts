// What the formats share in reading their text and describing their values.
import type { Library } from '../../../../language/dialects/library';
import { evaluate } from '../../../../language/lower/lower';
import type { Dialect } from '../../../../language/model/dialect';
import type { Expression } from '../../../../language/model/nodes';
import type { Numeric } from '../../../../language/model/types';
import { plainWord } from '../../../../language/parse/types';
import { preprocess, type Preprocessed } from '../../../../language/text/preprocess';
import { Refusal, type Position, type SourceFile } from '../../../../language/text/problems';
import { tokenise, unmatchedBracket } from '../../../../language/text/tokens';
import type { ShaderSource } from './shader';

/** The fault lies in what the function is, and not in what it does. */
export class BadSignature extends Refusal {}

/** `text` is the file's lines, joined. */
export function positionIn(file: SourceFile, text: string, offset: number): Position {
  const before = text.slice(0, offset).split('\n');
  return { file, line: before.length, column: before.at(-1)!.length + 1 };
}

/** Preprocessed, with the library's macros. `lines` may stand in for the file's own. */
export function tokensOf(
  { file, files }: ShaderSource,
  { macros }: Library,
  lines?: readonly string[],
): Preprocessed {
  const text = preprocess(tokenise(file, lines), macros, files);
  const lonely = unmatchedBracket(text.tokens);
  if (lonely) throw new BadSignature(lonely, `this '${lonely.text}' has no partner`);
  return text;
}

/** The shortest decimal that is the same float, so that 0.1f is shown as 0.1. */
function tidy(float: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return float;
}

/** A constant, as `run` would take it. */
export function valueOf(constant: Expression): number | number[] {
  const numbers = evaluate(constant);
  const values = (constant.type as Numeric).scalar === 'float' ? numbers.map(tidy) : numbers;
  return values.length === 1 ? values[0]! : values;
}

export function defaultOf(constant: Expression): number | boolean | number[] {
  const { scalar, rows } = constant.type as Numeric;
  return scalar === 'bool' && rows === 1 ? Boolean(valueOf(constant)) : valueOf(constant);
}

/** No value of `run` can be called these. */
export const RESERVED: readonly string[] = ['output', '__proto__'];

/** Of a control or a picture that is not declared by the code itself. */
export function checkName(name: string, at: Position, dialect: Dialect, host: Library): void {
  const isTaken =
    dialect.types.has(name) ||
    (!dialect.isGlsl && dialect.qualifiers.has(plainWord(name))) ||
    host.macros.has(name) ||
    host.scope.find(name)?.kind === 'type';
  if (isTaken || !/^(?!__)[A-Za-z_]\w*$/.test(name))
    throw new Refusal(at, `expected a name that a variable can have, but found '${name}'`);
}
