// OpenCL's scalar and vector types, and how a JavaScript value is stored as each.
import { endianness } from 'node:os';
import { isInteger } from '../../base/validate';

export interface Scalar {
  size: number;
  /** What to say that `value` should have been. */
  expected(value: unknown): string;
  /** Returns false, and stores nothing, if the value does not fit. */
  store(view: DataView, offset: number, value: unknown): boolean;
  load: (view: DataView, offset: number) => number | bigint | boolean;
}

interface NumericType {
  scalar: Scalar;
  /** 1 for a scalar. */
  width: number;
  size: number;
}

const LITTLE = endianness() === 'LE';
const MAX_HALF = 65504;

function integer(size: 1 | 2 | 4, signed: boolean): Scalar {
  const min = signed ? -(2 ** (8 * size - 1)) : 0;
  const max = min + 2 ** (8 * size) - 1;
  const getter = `get${signed ? 'Int' : 'Uint'}${(8 * size) as 8 | 16 | 32}` as const;
  return {
    size,
    load: (view, offset) => view[getter](offset, LITTLE),
    expected: (value) =>
      // JavaScript's bitwise operators give signed results, so 255 << 24 is negative.
      size === 4 && !signed && isInteger(value, -(2 ** 31), -1)
        ? `an integer from 0 to ${max} (put >>> 0 after a bitwise expression)`
        : `an integer from ${min} to ${max}`,
    store(view, offset, given) {
      const value = typeof given === 'boolean' || typeof given === 'bigint' ? Number(given) : given;
      if (typeof value !== 'number' || !Number.isInteger(value) || value < min || value > max)
        return false;
      if (size === 4) view.setUint32(offset, value, LITTLE);
      else if (size === 2) view.setUint16(offset, value, LITTLE);
      else view.setUint8(offset, value);
      return true;
    },
  };
}

function wideInteger(signed: boolean): Scalar {
  const min = signed ? -(2n ** 63n) : 0n;
  const max = min + 2n ** 64n - 1n;
  return {
    size: 8,
    load: (view, offset) => view[signed ? 'getBigInt64' : 'getBigUint64'](offset, LITTLE),
    expected: () => `a bigint or a safe integer from ${min} to ${max}`,
    store(view, offset, given) {
      const value =
        typeof given === 'boolean' || Number.isSafeInteger(given) ? BigInt(given as number) : given;
      if (typeof value !== 'bigint' || value < min || value > max) return false;
      view.setBigUint64(offset, value, LITTLE);
      return true;
    },
  };
}

/** Rounds to nearest, ties to even. */
function halfBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const magnitude = Math.abs(value);
  if (magnitude === Infinity) return sign | 0x7c00;
  const exponent = Math.max(Math.floor(Math.log2(magnitude)), -14);
  const steps = magnitude / 2 ** (exponent - 10);
  const rounded = steps % 1 === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps);
  // The leading bit of a normal number carries into the exponent.
  return sign | (((exponent + 14) << 10) + rounded);
}

function halfValue(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const finite = (exponent > 0 ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
  const magnitude = exponent < 31 ? finite : fraction > 0 ? NaN : Infinity;
  return bits & 0x8000 ? -magnitude : magnitude;
}

/** Rounding is allowed, and so are NaN and the infinities, but a finite value must stay finite. */
function real(
  size: number,
  expected: string,
  overflows: (value: number) => boolean,
  write: (view: DataView, offset: number, value: number) => void,
  load: Scalar['load'],
): Scalar {
  return {
    size,
    load,
    expected: () => expected,
    store(view, offset, value) {
      if (typeof value !== 'number' || (Number.isFinite(value) && overflows(value))) return false;
      write(view, offset, value);
      return true;
    },
  };
}

const SCALARS: Record<string, Scalar> = {
  char: integer(1, true),
  uchar: integer(1, false),
  short: integer(2, true),
  ushort: integer(2, false),
  int: integer(4, true),
  uint: integer(4, false),
  long: wideInteger(true),
  ulong: wideInteger(false),
  half: real(
    2,
    `a number from -${MAX_HALF} to ${MAX_HALF}`,
    (value) => Math.abs(value) >= MAX_HALF + 16,
    (view, offset, value) => view.setUint16(offset, halfBits(value), LITTLE),
    (view, offset) => halfValue(view.getUint16(offset, LITTLE)),
  ),
  float: real(
    4,
    'a number within the range of a float',
    (value) => !Number.isFinite(Math.fround(value)),
    (view, offset, value) => view.setFloat32(offset, value, LITTLE),
    (view, offset) => view.getFloat32(offset, LITTLE),
  ),
  double: real(
    8,
    'a number',
    () => false,
    (view, offset, value) => view.setFloat64(offset, value, LITTLE),
    (view, offset) => view.getFloat64(offset, LITTLE),
  ),
};

/** Only a member of a struct can be one. */
export const BOOL: Scalar = {
  size: 1,
  expected: () => 'true or false',
  load: (view, offset) => view.getUint8(offset) !== 0,
  store: (view, offset, value) =>
    (typeof value === 'boolean' || isInteger(value, 0, 1)) &&
    SCALARS.uchar!.store(view, offset, value),
};

/** By OpenCL's name. A vector of three takes the space of four. */
export const NUMERIC_TYPES: ReadonlyMap<string, NumericType> = new Map(
  Object.entries(SCALARS).flatMap(([name, scalar]) =>
    [1, 2, 3, 4, 8, 16].map((width): [string, NumericType] => [
      width === 1 ? name : `${name}${width}`,
      { scalar, width, size: scalar.size * (width === 3 ? 4 : width) },
    ]),
  ),
);
