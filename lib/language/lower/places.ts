// Reads and writes variables, whole or in part. A variable is a list of values for as long as it can
// be: only a long array with an index that is not constant goes to memory.
import type { Variable } from '../model/nodes';
import { bytesIn, leavesOf, sizeOf, type Leaf, type Scalar, type Type } from '../model/types';
import { heldAs, type Builder } from './builder';
import type { Memory, Value } from './code';
import {
  isSettled,
  valueOf,
  type Address,
  type Cell,
  type Cells,
  type Control,
  type Storage,
} from './control';

/** Some scalars, at their offsets from an address. */
export interface Place {
  readonly address: Address;
  readonly leaves: readonly Leaf[];
}

/** Lowering must start again, with the variable in memory. */
export class NeedsMemory extends Error {
  constructor(readonly variable: Variable) {
    super('An array needs memory');
  }
}

/** The most elements that an index chooses among, one by one. */
const MAX_CHOICES = 16;
const MAX_BYTES = 2 ** 23;

const divisor = (a: number, b: number): number => (b ? divisor(b, a % b) : Math.abs(a));

/** The value is `rest` and some multiple of `step`. */
function congruence({ op, constant, operands }: Value, depth = 8): [step: number, rest: number] {
  if (constant !== undefined) return [0, Number(constant)];
  if (depth === 0 || (op !== '+' && op !== '*')) return [1, 0];
  const [[step, rest], [otherStep, other]] = operands.map((each) =>
    congruence(each, depth - 1),
  ) as [[number, number], [number, number]];
  if (op === '+') return [divisor(step, otherStep), rest + other];
  return otherStep === 0 ? [step * Math.abs(other), rest * other] : [1, 0];
}

const indices = new WeakMap<Type, Map<number, number>>();

/** Which of a type's scalars lies at each offset. */
export function indicesOf(type: Type): Map<number, number> {
  if (!indices.has(type))
    indices.set(type, new Map(leavesOf(type).map(({ offset }, at) => [offset, at])));
  return indices.get(type)!;
}

type Owned = Exclude<Storage, { kind: 'buffer' }>;

export class Places {
  /** For each variable in memory, an array for each type of scalar in it. */
  readonly #arrays = new Map<Storage, Map<Leaf['scalar'], Memory>>();
  readonly #tables = new WeakMap<Cells, Map<Scalar, Memory>>();

  constructor(
    private readonly builder: Builder,
    private readonly control: Control,
    private readonly inMemory: ReadonlySet<Variable>,
    private readonly hooks: {
      unsupported(what: string): Error;
      /** The cells of a variable that has not been declared. */
      unknown(variable: Variable): Cells;
      /** Counts the work of going through that many cells. */
      spend(cells: number): void;
    },
  ) {}

  /** The scalars of a type that lanes can hold. */
  leavesOf(type: Type): readonly Leaf[] {
    if (type.kind === 'struct' && type.unsupported) throw this.hooks.unsupported(type.unsupported);
    if (sizeOf(type) > MAX_BYTES) throw this.hooks.unsupported('an array this large');
    return leavesOf(type);
  }

  zeros(type: Type): Cell[] {
    this.hooks.spend(this.leavesOf(type).length);
    return this.leavesOf(type).map(({ scalar }) => {
      if (scalar === 'half' || scalar === 'double') throw this.hooks.unsupported(scalar);
      const zero = this.builder.constant(scalar === 'pointer' ? 'int' : heldAs(scalar), 0);
      return scalar === 'pointer' ? { kind: 'address', offset: zero } : zero;
    });
  }

  whole(storage: Owned): Place {
    const offset = this.builder.constant('int', 0);
    return { address: { kind: 'address', storage, offset }, leaves: this.leavesOf(storage.type) };
  }

  moved(address: Address, bytes: Value | number): Address {
    return { ...address, offset: this.builder.binary('+', address.offset, bytes) };
  }

  declare(variable: Variable, cells?: Cells): void {
    if (!this.inMemory.has(variable)) {
      if (cells?.every((cell) => valueOf(cell).constant !== undefined)) isSettled.add(cells);
      this.control.state.set(variable, cells ?? this.zeros(variable.type));
      return;
    }
    const arrays = new Map<Leaf['scalar'], Memory>();
    for (const { scalar } of this.leavesOf(variable.type)) {
      if (arrays.has(scalar)) continue;
      if (scalar === 'pointer') throw this.hooks.unsupported('an array of pointers');
      const length = Math.ceil(sizeOf(variable.type) / bytesIn(scalar));
      const memory: Memory = { kind: 'array', type: heldAs(scalar), length };
      arrays.set(scalar, memory);
      this.builder.instructions.push({ kind: 'clear', memory });
    }
    this.#arrays.set(variable, arrays);
    if (cells) this.write(this.whole(variable), cells);
  }

  read({ address, leaves }: Place): Cells {
    const { builder } = this;
    const storage = this.#storageOf(address);
    if (storage.kind === 'buffer' || this.#arrays.has(storage)) {
      return leaves.map((leaf) => {
        const [memory, index] = this.#inMemory(storage, address, leaf);
        const varies = index.varies || memory.kind === 'array';
        return builder.add('load', heldAs(leaf.scalar as Scalar), [index], { memory, varies });
      });
    }
    const cells = this.#cellsOf(storage);
    const own = leavesOf(storage.type);
    if (leaves === own && address.offset.constant === 0n) return cells;
    return leaves.map((leaf) => {
      const { offset } = this.moved(address, leaf.offset);
      const candidates = this.#candidates(storage, offset, leaf);
      const cellAt = (at: number): Cell => this.viewed(cells[at]!, own[at]!, leaf);
      if (
        candidates.length > 4 &&
        candidates.every(
          (at) => cells[at]!.kind === 'value' && valueOf(cells[at]!).constant !== undefined,
        )
      )
        return this.#lookUp(storage, cells, offset, leaf.scalar as Scalar);
      if (candidates.length > MAX_CHOICES) throw this.#needsMemory(storage);
      return candidates.slice(1).reduce((rest, at) => {
        const isHere = builder.binary('==', offset, own[at]!.offset);
        return this.control.combine([cellAt(at), rest], ([a, b]) => builder.select(isHere, a!, b!));
      }, cellAt(candidates[0]!));
    });
  }

  write({ address, leaves }: Place, given: Cells): void {
    const { builder } = this;
    const storage = this.#storageOf(address);
    if (storage.kind !== 'variable')
      throw this.hooks.unsupported('a write to what is not a variable');
    if (this.#arrays.has(storage)) {
      for (const [at, leaf] of leaves.entries()) {
        const [memory, index] = this.#inMemory(storage, address, leaf);
        builder.instructions.push({ kind: 'store', memory, index, value: valueOf(given[at]!) });
      }
      return;
    }
    const cells = [...this.#cellsOf(storage)];
    this.hooks.spend(cells.length);
    const own = leavesOf(storage.type);
    for (const [n, leaf] of leaves.entries()) {
      const { offset } = this.moved(address, leaf.offset);
      const candidates = this.#candidates(storage, offset, leaf);
      if (candidates.length > MAX_CHOICES) throw this.#needsMemory(storage);
      for (const at of candidates) {
        const cell = this.viewed(given[n]!, leaf, own[at]!);
        const isHere = builder.binary('==', offset, own[at]!.offset);
        cells[at] = isHere.constant
          ? cell
          : this.control.combine([cell, cells[at]!], ([a, b]) => builder.select(isHere, a!, b!));
      }
    }
    this.control.state.set(storage, cells);
  }

  /** A cell's bits as another scalar's, which is how a union or a cast of a pointer shows them. */
  viewed(cell: Cell, { scalar: from }: Leaf, { scalar: to }: Leaf): Cell {
    if (from === to) return cell;
    if (
      cell.kind === 'address' ||
      to === 'pointer' ||
      bytesIn(from) !== bytesIn(to) ||
      to === 'half' ||
      to === 'double'
    )
      throw this.hooks.unsupported(`reading the bytes of a ${from} as a ${to}`);
    return this.builder.reinterpret(cell, to);
  }

  #storageOf({ storage }: Address): Storage {
    if (!storage) throw this.hooks.unsupported('following a null pointer');
    return storage;
  }

  #cellsOf(storage: Owned): Cells {
    if (storage.kind === 'value') return storage.cells;
    return this.control.state.get(storage) ?? this.hooks.unknown(storage);
  }

  #needsMemory(storage: Owned): Error {
    if (storage.kind === 'variable') return new NeedsMemory(storage);
    return this.hooks.unsupported('an index into a long array that is not a variable');
  }

  /** The cells that an offset may mean. One out of range means the first, which is as good as any. */
  #candidates({ type }: Owned, offset: Value, { scalar }: Leaf): number[] {
    const [step, rest] = congruence(offset);
    const own = leavesOf(type);
    const found: number[] = [];
    if (step === 0) {
      const at = indicesOf(type).get(rest);
      if (at !== undefined) return [at];
      const isWithin = (leaf: Leaf): boolean =>
        rest > leaf.offset && rest < leaf.offset + bytesIn(leaf.scalar);
      if (own.some(isWithin)) throw this.hooks.unsupported('reading a part of a number');
    } else {
      this.hooks.spend(own.length);
      for (const [at, leaf] of own.entries())
        if (leaf.scalar === scalar && (leaf.offset - rest) % step === 0) found.push(at);
    }
    if (found.length > 0) return found;
    const first = own.findIndex((leaf) => leaf.scalar === scalar);
    if (first < 0) throw this.hooks.unsupported(`reading other types as a ${scalar}`);
    return [first];
  }

  #indexOf(offset: Value, scalar: Leaf['scalar']): Value {
    return this.builder.binary('>>', offset, Math.log2(bytesIn(scalar)));
  }

  #inMemory(storage: Storage, address: Address, { offset: start, scalar }: Leaf): [Memory, Value] {
    const { offset } = this.moved(address, start);
    if (scalar === 'pointer' || scalar === 'half' || scalar === 'double')
      throw this.hooks.unsupported(`a ${scalar} in a table`);
    if (storage.kind === 'buffer') return [{ ...storage, scalar }, offset];
    const memory = this.#arrays.get(storage)!.get(scalar);
    if (!memory) throw this.hooks.unsupported(`reading other types as a ${scalar}`);
    return [memory, this.#indexOf(offset, scalar)];
  }

  #lookUp({ type }: Owned, cells: Cells, offset: Value, scalar: Scalar): Value {
    const { builder } = this;
    const tables = this.#tables.get(cells) ?? new Map<Scalar, Memory>();
    this.#tables.set(cells, tables);
    if (!tables.has(scalar)) {
      const [zero, size] = [builder.constant(heldAs(scalar), 0), bytesIn(scalar)];
      const values = Array.from({ length: Math.ceil(sizeOf(type) / size) }, (_, n) => {
        const cell = cells[indicesOf(type).get(n * size) ?? -1];
        return cell?.kind === 'value' && cell.type === zero.type && cell.constant !== undefined
          ? cell
          : zero;
      });
      tables.set(scalar, { kind: 'table', type: zero.type, values });
    }
    return builder.add('load', heldAs(scalar), [this.#indexOf(offset, scalar)], {
      memory: tables.get(scalar),
    });
  }
}
