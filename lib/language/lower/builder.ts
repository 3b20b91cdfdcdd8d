// Makes values, and leaves out the operations whose result is known.
import { bytesIn, isSigned, type Scalar } from '../model/types';
import { COMPARISONS } from '../text/operators';
import { isSame, type Instruction, type Value, type ValueType } from './code';
import { fold, inType } from './fold';

/** For each operator, the right operand that changes nothing. */
const NEUTRAL: Readonly<Record<string, number>> = {
  '+': 0,
  '-': 0,
  '*': 1,
  '/': 1,
  '|': 0,
  '^': 0,
  '<<': 0,
  '>>': 0,
};
const COMMUTES = new Set(['+', '*', '&', '|', '^', '==', '!=']);

/** Halves and doubles never come this far. */
export const heldAs = (scalar: Scalar): ValueType =>
  scalar !== 'bool' && bytesIn(scalar) < 4 ? 'int' : (scalar as ValueType);

function simplified(op: string, type: ValueType, operands: readonly Value[]): Value | undefined {
  const [first, second, third] = operands as [Value, Value?, Value?];
  if (op === 'convert' || op === 'bits') {
    const inner = first.op === op ? first.operands[0] : undefined;
    const isLossless = op === 'bits' || type === 'bool';
    return first.type === type ? first : isLossless && inner?.type === type ? inner : undefined;
  }
  if (op === '!') return first.op === '!' ? first.operands[0] : undefined;
  if (op === 'select') {
    if (first.constant !== undefined) return first.constant ? second : third;
    return isSame(second!, third!) ? second : undefined;
  }
  if (second?.constant === undefined) return undefined;
  const right = Number(second.constant);
  if (type === 'bool' && (op === '&' || op === '|'))
    return !right === (op === '|') ? first : second;
  // Adding zero turns a negative zero into a positive one.
  return NEUTRAL[op] === right && !(type === 'float' && right === 0) ? first : undefined;
}

export class Builder {
  readonly instructions: Instruction[] = [];
  #count = 0;

  /** The serial of the next value. */
  get count(): number {
    return this.#count;
  }

  /** A value that is not an instruction itself. */
  make(op: string, type: ValueType, operands: Value[], others?: Partial<Value>): Value {
    const varies = operands.some((operand) => operand.varies);
    return { kind: 'value', op, type, operands, serial: this.#count++, varies, ...others };
  }

  add(op: string, type: ValueType, operands: Value[], others?: Partial<Value>): Value {
    const value = this.make(op, type, operands, others);
    this.instructions.push(value);
    return value;
  }

  constant(type: ValueType, value: number | bigint): Value {
    return this.make('constant', type, [], { constant: inType(type, value), serial: -1 });
  }

  input(type: ValueType, text: string, varies = false): Value {
    return this.make('input', type, [], { text, varies, serial: -1 });
  }

  /** Calls `${text}operands, results)`, a function of the kernel's that fills four floats. */
  host(text: string, operands: Value[]): Value[] {
    const call = this.add('host', 'float', operands, { text, varies: true });
    return [0, 1, 2, 3].map((at) => this.add('result', 'float', [call, this.constant('int', at)]));
  }

  operate(op: string, type: ValueType, ...given: Value[]): Value {
    const operands = COMMUTES.has(op) && given[0]!.constant !== undefined ? given.reverse() : given;
    const constant = op === 'select' ? undefined : fold(op, type, operands);
    if (constant !== undefined) return this.constant(type, constant);
    return simplified(op, type, operands) ?? this.add(op, type, operands);
  }

  binary(op: string, left: Value, right: Value | number): Value {
    const other = typeof right === 'number' ? this.constant(left.type, right) : right;
    return this.operate(op, COMPARISONS[op] ? 'bool' : left.type, left, other);
  }

  not(value: Value): Value {
    return this.operate('!', 'bool', value);
  }

  select(condition: Value, first: Value, second: Value): Value {
    if (first.type === 'bool' && second.constant === 0n) return this.binary('&', condition, first);
    if (first.type === 'bool' && first.constant === 1n) return this.binary('|', condition, second);
    return this.operate('select', first.type, condition, first, second);
  }

  convert(value: Value, to: Scalar): Value {
    const held = this.operate('convert', heldAs(to), value);
    const spare = 32 - 8 * bytesIn(to);
    if (to === 'bool' || spare <= 0) return held;
    if (!isSigned(to)) return this.binary('&', held, 2 ** (32 - spare) - 1);
    return this.binary('>>', this.binary('<<', held, spare), spare);
  }

  /** The same bits, as another scalar of that size. */
  reinterpret(value: Value, to: Scalar): Value {
    const isInteger = value.type !== 'float' && to !== 'float';
    return isInteger ? this.convert(value, to) : this.operate('bits', heldAs(to), value);
  }
}
