// Checks of single values.
import { OpenCLError } from './errors';

export function isInteger(value: unknown, min: number, max: number): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

export interface Bounds {
  readonly low: number;
  readonly high: number;
  readonly isInteger: boolean;
}

export const integers = (low: number, high = Infinity): Bounds => ({
  low,
  high,
  isInteger: true,
});

export const numbers = (low: number, high: number): Bounds => ({ low, high, isInteger: false });

export function checkNumber(parameter: string, value: unknown, bounds: Bounds): number {
  const { low, high } = bounds;
  const isInRange = typeof value === 'number' && value >= low && value <= high;
  if (isInRange && (!bounds.isInteger || Number.isSafeInteger(value))) return value;
  const range = high === Infinity ? `of at least ${low}` : `from ${low} to ${high}`;
  throw OpenCLError.invalidArgument(
    parameter,
    `${bounds.isInteger ? 'an integer' : 'a number'} ${range}`,
    value,
  );
}

export function checkInteger(parameter: string, value: unknown, min: number, max?: number): number {
  return checkNumber(parameter, value, integers(min, max));
}

export function checkString(parameter: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw OpenCLError.invalidArgument(parameter, 'a string', value);
}

export function checkBoolean(parameter: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw OpenCLError.invalidArgument(parameter, 'true or false', value);
}

export function checkFunction(parameter: string, value: unknown): (argument: unknown) => unknown {
  if (typeof value === 'function') return value as (argument: unknown) => unknown;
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

const UNTYPED = ['Uint8Array', 'Uint8ClampedArray', 'DataView', 'ArrayBuffer', 'SharedArrayBuffer'];

/** Whether memory of this class suits a type that `arrays` hold. Bytes stand for any type. */
export const holdsElements = (className: string, arrays: readonly string[]): boolean =>
  arrays.includes(className) || UNTYPED.includes(className);
