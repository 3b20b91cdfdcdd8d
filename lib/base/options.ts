// Checks of options: choices, and objects with known keys.
import { OpenCLError } from './errors';
import { isRecord } from './validate';

export { type Bounds, checkNumber, integers, numbers } from './validate';

/** How a refusal is put. Programs match on these words, so each part of the API keeps its own. */
interface Wording {
  choices(choices: readonly unknown[]): string;
  object(keys: readonly string[]): string;
  key(parameter: string): string;
}

/** Video's, whose refusals the command shows too. */
const PLAIN: Wording = {
  choices: (choices) => `one of ${choices.join(', ')}`,
  object: (keys) => `an object { ${keys.join(', ')} }`,
  key: (parameter) => `key of ${parameter}`,
};

/** The core's. */
export const QUOTED: Wording = {
  choices: (choices) =>
    (choices.length > 1 ? 'one of ' : '') +
    choices.map((choice) => `'${String(choice)}'`).join(', '),
  object: () => 'an object',
  key: (parameter) => `key in ${parameter}`,
};

export function checkOneOf<Choice>(
  parameter: string,
  choices: readonly Choice[],
  value: unknown,
  wording = PLAIN,
): Choice {
  const choice = choices[choices.indexOf(value as Choice)];
  if (choice !== undefined) return choice;
  throw OpenCLError.invalidArgument(parameter, wording.choices(choices), value);
}

export function lookUp<Entry>(
  parameter: string,
  table: Readonly<Record<string, Entry>>,
  name: unknown,
  wording = PLAIN,
): Entry {
  return table[checkOneOf(parameter, Object.keys(table), name, wording)] as Entry;
}

/** Refuses unknown keys too, since a misspelt one would otherwise pass unnoticed. */
export function checkObject<Key extends string>(
  parameter: string,
  keys: readonly Key[],
  value: unknown,
  wording = PLAIN,
): Partial<Record<Key, unknown>> {
  if (!isRecord(value)) throw OpenCLError.invalidArgument(parameter, wording.object(keys), value);
  for (const key of Object.keys(value)) {
    if (!keys.includes(key as Key)) checkOneOf(wording.key(parameter), keys, key, wording);
  }
  return value as Partial<Record<Key, unknown>>;
}

/** The name of a source or a value, which becomes a key of `run`'s argument. */
export function checkName(parameter: string, value: unknown): string {
  const isName = typeof value === 'string' && /^[\p{L}_$][^\0]*$/u.test(value);
  if (isName && value !== 'output' && value !== '__proto__') return value;
  const expected = "a name that starts with a letter, other than 'output'";
  throw OpenCLError.invalidArgument(parameter, expected, value);
}
