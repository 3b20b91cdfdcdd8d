// Whether an array's elements are what a pointer points to.
import { type Logger, print } from '../../base/logger';
import { NUMERIC_TYPES } from './numeric-types';
import { declarationOf } from './parameters';
import type { KernelParameter } from '../types';

/** The first of each is the one to advise. Most versions of Node have no array of halves. */
const ARRAYS: Record<string, string[] | undefined> = {
  char: ['Int8Array'],
  uchar: ['Uint8Array'],
  short: ['Int16Array'],
  ushort: ['Uint16Array'],
  int: ['Int32Array'],
  uint: ['Uint32Array'],
  long: ['BigInt64Array'],
  ulong: ['BigUint64Array'],
  half: ['Uint16Array', 'Float16Array'],
  float: ['Float32Array'],
  double: ['Float64Array'],
};

/** Bytes stand for any type. */
const UNTYPED = ['Uint8Array', 'Uint8ClampedArray', 'DataView', 'ArrayBuffer', 'SharedArrayBuffer'];

const pointeeName = ({ resolvedType }: KernelParameter): string =>
  resolvedType.replace(/^atomic_|\*$/g, '');

/** Nothing for a pointer to a struct, to void, or to a typedef that is not resolved. */
export function pointeeOf(parameter: KernelParameter): ReturnType<typeof NUMERIC_TYPES.get> {
  return NUMERIC_TYPES.get(pointeeName(parameter));
}

/** A function that warns, once, of an argument whose elements are of another type. */
export function elementTypeWarner(
  parameter: KernelParameter,
  logger: Logger,
): (value: object) => void {
  let fitting = ARRAYS[pointeeName(parameter).replace(/\d+$/, '')];
  let lastGood: string | undefined;
  return (value) => {
    if (!fitting) return;
    // The tag names the built-in class, for a subclass or another realm's array too.
    const given = (value as Uint8Array)[Symbol.toStringTag] as string;
    if (given === lastGood) return;
    if (fitting.includes(given) || UNTYPED.includes(given)) {
      lastGood = given;
      return;
    }
    const message =
      `${parameter.name}: the bytes of the ${given} given for "${declarationOf(parameter)}" ` +
      `are not converted. The array for that type is ${fitting[0]}; if this is meant, pass a ` +
      'Buffer or Uint8Array over the same memory';
    fitting = undefined;
    print(logger, 'warn', message);
  };
}
