import { OpenCLError } from '../index';

export function checkOneOf<Choice>(
  parameter: string,
  choices: readonly Choice[],
  value: unknown,
): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw OpenCLError.invalidArgument(parameter, `one of ${choices.join(', ')}`, value);
}

export function lookUp<Entry>(
  parameter: string,
  table: Readonly<Record<string, Entry>>,
  name: unknown,
): Entry {
  return table[checkOneOf(parameter, Object.keys(table), name)] as Entry;
}

/** Refuses unknown keys too: a misspelt `range` would otherwise change the picture in silence. */
export function checkObject<Key extends string>(
  parameter: string,
  keys: readonly Key[],
  value: unknown,
): Partial<Record<Key, unknown>> {
  if (typeof value !== 'object' || value === null) {
    throw OpenCLError.invalidArgument(parameter, `an object { ${keys.join(', ')} }`, value);
  }
  for (const key of Object.keys(value)) checkOneOf(`key of ${parameter}`, keys, key);
  return value;
}

export interface Bounds {
  readonly low: number;
  readonly high: number;
  readonly isInteger: boolean;
}

export function checkNumber(parameter: string, value: unknown, bounds: Bounds): number {
  const { low, high, isInteger } = bounds;
  const isInRange = typeof value === 'number' && value >= low && value <= high;
  if (isInRange && (!isInteger || Number.isInteger(value))) return value;
  const expected = `${isInteger ? 'an integer' : 'a number'} from ${low} to ${high}`;
  throw OpenCLError.invalidArgument(parameter, expected, value);
}

export const integers = (low: number, high: number): Bounds => ({ low, high, isInteger: true });

export const numbers = (low: number, high: number): Bounds => ({ low, high, isInteger: false });

/** The name of a source or a value, which becomes a key of `run`'s argument. */
export function checkName(parameter: string, value: unknown): string {
  const isName = typeof value === 'string' && /^[\p{L}_$][^\0]*$/u.test(value);
  if (isName && value !== 'output' && value !== '__proto__') return value;
  const expected = "a name that starts with a letter, other than 'output'";
  throw OpenCLError.invalidArgument(parameter, expected, value);
}
