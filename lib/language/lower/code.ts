// What a program is lowered to: one list of operations on scalars, each assigned once, with no calls
// and no aggregates. Control only leaves a block for its end, or goes round a loop.
import type { Scalar } from '../model/types';

/** Narrower integers are held as an `int`. */
export type ValueType = 'bool' | 'int' | 'uint' | 'long' | 'ulong' | 'float';

export interface Value {
  readonly kind: 'value';
  /** An operator of C, a function's name, or one of the words in this folder, such as `phi`. */
  readonly op: string;
  readonly type: ValueType;
  /** For a `phi`, the values that it may be given. */
  readonly operands: Value[];
  /** Values are numbered as they are made. */
  readonly serial: number;
  /** It may differ from pixel to pixel. Loops can show more of that, later on. */
  readonly varies: boolean;
  readonly constant?: number | bigint;
  /** OpenCL C for an `input`, or for the call of a `host` function up to its operands. */
  readonly text?: string;
  readonly memory?: Memory;
}

/** What a `load` reads. Its operand counts elements, or for a buffer, bytes. */
export type Memory =
  | { readonly kind: 'table'; readonly type: ValueType; readonly values: readonly Value[] }
  | { readonly kind: 'array'; readonly type: ValueType; readonly length: number }
  | {
      readonly kind: 'buffer';
      readonly scalar: Scalar;
      readonly space: string;
      readonly text: string;
    };

export interface Block {
  /** What it gives. Every exit has a value for each. */
  readonly phis: Value[];
  /** Without an exit it is only straight code, and has no `end`. */
  hasEnd: boolean;
}

export interface Exit {
  readonly kind: 'exit';
  readonly block: Block;
  readonly condition?: Value;
  readonly values: Value[];
}

export type Instruction =
  | Value
  | Exit
  | { readonly kind: 'begin' | 'end'; readonly block: Block }
  /** Each phi has its first value, and then its value for the next round. */
  | { readonly kind: 'loop' | 'repeat'; readonly phis: readonly Value[] }
  | { readonly kind: 'clear'; readonly memory: Memory }
  | {
      readonly kind: 'store';
      readonly memory: Memory;
      readonly index: Value;
      readonly value: Value;
    };

export interface Code {
  readonly instructions: readonly Instruction[];
  readonly results: readonly Value[];
}

export const isSame = (first: Value, second: Value): boolean =>
  first === second ||
  (first.constant !== undefined &&
    first.type === second.type &&
    Object.is(first.constant, second.constant));

/** Whether two values are made in one way, by a little arithmetic. */
export const isAlike = (first: Value, second: Value, depth = 4): boolean =>
  isSame(first, second) ||
  (depth > 0 &&
    first.op === second.op &&
    first.type === second.type &&
    /^([-+*/]|convert)$/.test(first.op) &&
    first.operands.every((operand, at) => isAlike(operand, second.operands[at]!, depth - 1)));

const SLOW_OPERATIONS: Readonly<Record<string, number>> = { host: 100, load: 20, '/': 3, sqrt: 4 };

/** Roughly, in a CPU's instructions. What must not run for no pixel at all costs more than anything. */
export function costOf(instruction: Instruction): number {
  if (instruction.kind === 'value') {
    const { op, memory } = instruction;
    return memory?.kind === 'buffer' ? 1e6 : op === 'bits' ? 0 : (SLOW_OPERATIONS[op] ?? 1);
  }
  if (instruction.kind === 'exit') return instruction.values.length + 1;
  return instruction.kind === 'begin' || instruction.kind === 'end' ? 0 : 1e6;
}

/** Up to this cost, it is quicker to compute what no lane needs than to ask whether any does. */
export const NOT_WORTH_A_BRANCH = 90;
