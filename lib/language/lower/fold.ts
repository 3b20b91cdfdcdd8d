// What an operation makes of constants.
import { COMPARISONS, INTEGER_OPERATORS } from '../text/operators';
import type { Value, ValueType } from './code';

type Constant = number | bigint;

const REAL_OPERATIONS: Readonly<Record<string, (...operands: number[]) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  negate: (a) => -a,
  fma: (a, b, c) => a * b + c,
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  rint: (a) => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a)),
};

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

export const bitsIn = (type: ValueType): number => (type.endsWith('long') ? 64 : 32);

/** A number as the type holds it. */
export function inType(type: ValueType, value: Constant): Constant {
  if (type === 'float') return Math.fround(Number(value));
  if (type === 'bool') return BigInt(Number(value) !== 0);
  const whole = typeof value === 'bigint' || Number.isFinite(value) ? value : 0;
  const integer = typeof whole === 'bigint' ? whole : BigInt(Math.trunc(whole));
  return BigInt[type.startsWith('u') ? 'asUintN' : 'asIntN'](bitsIn(type), integer);
}

/** Nothing, if an operand is not constant or only a device knows the answer. */
export function fold(
  op: string,
  type: ValueType,
  operands: readonly Value[],
): Constant | undefined {
  if (operands.some(({ constant }) => constant === undefined)) return undefined;
  const all = operands.map(({ constant }) => constant!);
  const [first, second] = all as [Constant, Constant];
  if (op === 'convert') return first;
  if (op === 'bits') {
    if (typeof first === 'number') float[0] = first;
    else bits[0] = Number(BigInt.asUintN(32, first));
    // A NaN might not keep its bits in JavaScript.
    if (type === 'float') return Number.isNaN(float[0]) ? undefined : float[0];
    return bits[0];
  }
  if (COMPARISONS[op]) return Number(COMPARISONS[op](first, second));
  if (typeof first === 'number') return REAL_OPERATIONS[op]?.(...(all as number[]));
  if (op === '!') return Number(!first);
  if (op === 'negate' || op === '~') return op === '~' ? ~first : -first;
  const isShift = op === '<<' || op === '>>';
  const right = isShift ? (second as bigint) & BigInt(bitsIn(type) - 1) : (second as bigint);
  return INTEGER_OPERATORS[op]?.(first, right);
}
