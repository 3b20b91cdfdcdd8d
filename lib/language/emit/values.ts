// The OpenCL C for one value. One that varies is a vector of lanes, and a truth that does is a mask.
import type { Memory, Value, ValueType } from '../lower/code';
import { bitsIn } from '../lower/fold';
import { COMPARISONS } from '../text/operators';
import type { Divergence } from './analyse';

const PREFIXES: Readonly<Record<string, string>> = { negate: '-', '~': '~', '!': '!' };
/** Those that support.cl has, since drivers for CPUs are slow at them. */
const OURS = new Set(['sqrt', 'floor', 'ceil', 'trunc', 'rint', 'fma']);
const SUFFIXES = { bool: '', int: '', uint: 'u', long: 'L', ulong: 'UL' };

export const scalarName = (type: ValueType): string => (type === 'bool' ? 'int' : type);

function literalOf(type: ValueType, value: number | bigint): string {
  if (type !== 'float')
    return value < 0 ? `(${BigInt(value) + 1n}${SUFFIXES[type]} - 1)` : `${value}${SUFFIXES[type]}`;
  if (Number.isNaN(value)) return 'NAN';
  const size = Math.abs(Number(value));
  const text = size === Infinity ? 'INFINITY' : `${size.toExponential(8)}f`;
  return value < 0 || Object.is(value, -0) ? `(-${text})` : text;
}

export class ValueWriter {
  /** The tables and arrays, by their names. */
  readonly memories = new Map<Memory, string>();

  constructor(
    readonly lanes: Divergence,
    private readonly uses: ReadonlyMap<Value, number>,
  ) {}

  typeOf(type: ValueType, varies: boolean): string {
    return scalarName(type) + (varies ? 'N' : '');
  }

  name({ constant, op, text, type, serial }: Value): string {
    return constant !== undefined
      ? literalOf(type, constant)
      : op === 'input'
        ? text!
        : `v${serial}`;
  }

  /** With `varies`, in every lane, even if it is the same in all. */
  spread(value: Value, varies: boolean): string {
    const name = this.name(value);
    if (!varies || this.lanes.varies(value)) return name;
    return `(${this.typeOf(value.type, true)})(${value.type === 'bool' ? '-' : ''}${name})`;
  }

  /** Masks have 32 bits a lane, and a choice needs as many as what it chooses. */
  chosen(mask: string, type: ValueType, first: string, second: string): string {
    return `${bitsIn(type) === 64 ? `WIDE(convert_long)(${mask})` : mask} ? ${first} : ${second}`;
  }

  memoryName(memory: Memory): string {
    if (!this.memories.has(memory))
      this.memories.set(memory, `$${memory.kind}${this.memories.size}`);
    return this.memories.get(memory)!;
  }

  /** An index that cannot leave the array, whatever an idle lane holds. */
  indexInto(memory: Memory & { kind: 'table' | 'array' }, index: Value): string {
    const last = (memory.kind === 'table' ? memory.values : memory).length - 1;
    return this.lanes.varies(index)
      ? `lanesWithin(${this.name(index)}, ${last})`
      : `within(${this.name(index)}, ${last})`;
  }

  /** A compiler fuses a product with a sum only within one expression. */
  isFused(product: Value, sum: Value): boolean {
    const { lanes } = this;
    const isSum = sum.type === 'float' && (sum.op === '+' || sum.op === '-');
    return (
      isSum &&
      product.op === '*' &&
      this.uses.get(product) === 1 &&
      lanes.varies(product) === lanes.varies(sum)
    );
  }

  define(value: Value): string {
    const { op, type, operands, text } = value;
    const [name, varies] = [this.name(value), this.lanes.varies(value)];
    if (op === 'host')
      return `floatN ${name}[4]; ${text}${operands.map((each) => `${this.spread(each, varies)}, `).join('')}${name});`;
    if (op === 'load') return this.#load(value, varies);
    // Clang follows each use of a const to its initialiser, which can take exponential time.
    return `${this.typeOf(type, varies)} ${name} = ${this.#expression(value, varies)};`;
  }

  #expression(value: Value, varies: boolean): string {
    const { op, type, operands } = value;
    const [first, second] = operands as [Value, Value];
    const fused = operands.find((operand) => this.isFused(operand, value));
    const all = operands.map((operand) =>
      operand === fused ? this.#expression(operand, varies) : this.spread(operand, varies),
    );
    const [a, b, c] = all as [string, string, string];
    const own = this.typeOf(type, varies);
    const wide = (name: string): string => (varies ? `WIDE(${name})` : name);
    const compared = (text: string): string =>
      varies && bitsIn(first.type) === 64 ? `WIDE(convert_int)(${text})` : text;
    if (op === 'result') return `${this.name(first)}[${second.constant}]`;
    if (op === 'select')
      return this.lanes.varies(first)
        ? this.chosen(a, type, b, c)
        : `${this.name(first)} ? ${b} : ${c}`;
    if (op === 'bits') return `${wide(`as_${type}`)}(${a})`;
    if (op === 'convert') {
      if (type === 'bool') return compared(`${a} != 0`);
      if (first.type === 'bool' && varies) return this.chosen(a, type, `(${own})1`, `(${own})0`);
      if (!varies) return `(${type})${a}`;
      const isFree =
        type !== 'float' && first.type !== 'float' && bitsIn(type) === bitsIn(first.type);
      return `WIDE(${isFree ? 'as' : 'convert'}_${type})(${a})`;
    }
    if (COMPARISONS[op]) return compared(`${a} ${op} ${b}`);
    if (PREFIXES[op]) return `${PREFIXES[op]}${a}`;
    if (/^\w/.test(op))
      return `${OURS.has(op) ? `${op}${varies ? 'Lanes' : 'One'}` : op}(${all.join(', ')})`;
    if (type === 'float' || type === 'bool') return `${a} ${op} ${b}`;
    if ((op === '/' || op === '%') && !(second.constant! > 0)) {
      // A CPU traps on these two, even in a lane that is idle.
      const least = type.startsWith('u')
        ? ''
        : ` | (${b} == -1 & ${a} == ${literalOf(type, -(2n ** BigInt(bitsIn(type) - 1)))})`;
      return `${a} ${op} (${b} == 0${least} ? (${own})1 : ${b})`;
    }
    // GLSL's integers wrap round, and so do those of a vector in OpenCL.
    const wraps = !varies && !type.startsWith('u') && ['+', '-', '*', '<<'].includes(op);
    return wraps ? `(${type})((u${type})${a} ${op} (u${type})${b})` : `${a} ${op} ${b}`;
  }

  #load(value: Value, varies: boolean): string {
    const { type, memory, operands } = value as Value & { memory: Memory };
    const [index] = operands as [Value];
    const [name, own, isScattered] = [
      this.name(value),
      this.typeOf(type, varies),
      this.lanes.varies(index),
    ];
    let at: string;
    let element: (index: string) => string;
    if (memory.kind === 'buffer') {
      const { space, scalar, text } = memory;
      // Nothing says how long a buffer is, so an idle lane reads its start.
      at = isScattered ? `${this.name(index)} & mask` : this.name(index);
      element = (offset) =>
        `*(${space} const ${scalar === 'bool' ? 'uchar' : scalar} *)((${space} const char *)${text} + ${offset})`;
    } else {
      const array = this.memoryName(memory);
      const hasLanes = isScattered && this.lanes.varies(memory);
      at = this.indexInto(memory, index);
      element = (n) =>
        hasLanes
          ? `((const ${scalarName(type)} *)${array})[${n} * LANES + lane]`
          : `${array}[${n}]`;
    }
    if (!isScattered) return `${own} ${name} = ${element(at)};`;
    const sign = type === 'bool' && !this.lanes.varies(memory) ? '-' : '';
    return `${own} ${name}; EACH_INDEX(${at}, ((${scalarName(type)} *)&${name})[lane] = ${sign}${element('index')});`;
  }
}
