import { OpenCLError } from './errors';

export function isInteger(value: unknown, min: number, max: number): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

export function checkInteger(
  parameter: string,
  value: unknown,
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
): number {
  if (isInteger(value, min, max)) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw OpenCLError.invalidArgument(parameter, `an integer ${range}`, value);
}

export function listChoices(choices: readonly string[]): string {
  const quoted = choices.map((choice) => `'${choice}'`).join(', ');
  return choices.length > 1 ? `one of ${quoted}` : quoted;
}

export function checkChoice<Choice extends string>(
  parameter: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw OpenCLError.invalidArgument(parameter, listChoices(choices), value);
}

/** One of a table's own keys. */
export function checkKey<Table extends object>(
  parameter: string,
  value: unknown,
  table: Table,
): keyof Table & string {
  return checkChoice(parameter, value, Object.keys(table) as (keyof Table & string)[]);
}

export function checkString(parameter: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw OpenCLError.invalidArgument(parameter, 'a string', value);
}

export function checkBoolean(parameter: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw OpenCLError.invalidArgument(parameter, 'true or false', value);
}

export function checkFunction(parameter: string, value: unknown): void {
  if (typeof value !== 'function')
    throw OpenCLError.invalidArgument(parameter, 'a function', value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !ArrayBuffer.isView(value)
  );
}

export function checkRecord(parameter: string, value: unknown): Record<string, unknown> {
  if (isRecord(value)) return value;
  throw OpenCLError.invalidArgument(parameter, 'an object', value);
}

/** An object in which a misspelt key would otherwise pass unnoticed. */
export function checkOptions(
  parameter: string,
  value: unknown,
  keys: readonly string[],
): Record<string, unknown> {
  const options = checkRecord(parameter, value);
  for (const key in options) {
    if (!keys.includes(key)) checkChoice(`key in ${parameter}`, key, keys);
  }
  return options;
}
