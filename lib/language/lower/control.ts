// Branches and loops, and what the variables hold after them.
import type { Variable } from '../model/nodes';
import type { Type } from '../model/types';
import type { Builder } from './builder';
import { costOf, isSame, NOT_WORTH_A_BRANCH, type Block, type Exit, type Value } from './code';

/** What a pointer may point into: a variable, a value that has no name, or a kernel's argument. */
export type Storage =
  | Variable
  | { readonly kind: 'value'; readonly type: Type; readonly cells: Cells }
  | { readonly kind: 'buffer'; readonly text: string; readonly space: string };

export interface Address {
  readonly kind: 'address';
  /** Left out for a null pointer. */
  readonly storage?: Storage;
  /** In bytes. */
  readonly offset: Value;
}

export type Cell = Value | Address;

/** A value of any type, as its scalars. Never changed in place. */
export type Cells = readonly Cell[];

type State = Map<Variable, Cells>;

interface Edge {
  readonly exit: Exit;
  /** Among the instructions. */
  readonly position: number;
  readonly state: State;
  readonly cells: Cells;
}

/** A block that is being lowered. */
export interface Label {
  readonly block: Block;
  edges: Edge[];
}

/** The cells of each variable that a loop changes. */
export type Carried = Map<Variable, Set<number>>;

/** A branch that every pixel takes alike costs little more than one instruction. */
const NOT_WORTH_A_JUMP = 6;

export const valueOf = (cell: Cell): Value => (cell.kind === 'address' ? cell.offset : cell);

const storageOf = (cell: Cell): Storage | undefined =>
  cell.kind === 'address' ? cell.storage : undefined;

export class Control {
  state: State = new Map();
  isReachable = true;
  readonly #open: Label[] = [];

  constructor(
    private readonly builder: Builder,
    private readonly unsupported: (what: string) => Error,
  ) {}

  /** One cell for several, of which the running program has one. */
  combine(cells: Cells, make: (values: Value[]) => Value): Cell {
    const [first] = cells as [Cell];
    if (cells.some((cell) => storageOf(cell) !== storageOf(first)))
      throw this.unsupported('a pointer that may point to different variables');
    const value = make(cells.map(valueOf));
    if (value === valueOf(first)) return first;
    return first.kind === 'address' ? { ...first, offset: value } : value;
  }

  /** Leaves for the end of the block, which then gives `cells`. */
  exit(label: Label, condition?: Value, cells: Cells = []): void {
    if (!this.isReachable || condition?.constant === 0n) return;
    this.isReachable = condition !== undefined && condition.constant === undefined;
    const exit: Exit = {
      kind: 'exit',
      block: label.block,
      condition: this.isReachable ? condition : undefined,
      values: [],
    };
    const position = this.builder.instructions.push(exit) - 1;
    label.edges.push({ exit, position, state: new Map(this.state), cells });
  }

  /** Gives what its exits do, or what `lower` returns where control reaches the end. */
  block(lower: (label: Label) => Cells | void): Cells {
    const { builder } = this;
    const label: Label = { block: { phis: [], hasEnd: false }, edges: [] };
    const [variables, firstSerial] = [[...this.state.keys()], builder.count];
    const start = builder.instructions.push({ kind: 'begin', block: label.block });
    this.#open.push(label);
    const last = lower(label) ?? [];
    this.#open.pop();
    if (label.edges.length > 0) this.exit(label, undefined, last);
    const { block, edges } = label;
    const [first] = edges;
    const isStraight =
      !first || (!first.exit.condition && first.exit === builder.instructions.at(-1));
    this.isReachable ||= first !== undefined;
    if (isStraight) {
      if (first) builder.instructions.pop();
      if (builder.instructions.length === start) builder.instructions.pop();
      this.state = first?.state ?? this.state;
      return first?.cells ?? last;
    }
    block.hasEnd = true;
    builder.instructions.push({ kind: 'end', block });
    const phiOf = (values: Value[]): Value => {
      // What was made within must be caught as its pixel leaves, since the others may go on.
      if (values.every((value) => isSame(value, values[0]!) && value.serial < firstSerial))
        return values[0]!;
      const varies =
        values.some((value) => value.varies) || edges.some(({ exit }) => exit.condition?.varies);
      const phi = builder.make('phi', values[0]!.type, values, { varies });
      block.phis.push(phi);
      edges.forEach(({ exit }, at) => exit.values.push(values[at]!));
      return phi;
    };
    return this.#merge(variables, edges, phiOf, firstSerial);
  }

  /** Short arms become choices between their values. */
  branch(condition: Value, first: () => Cells | void, second: () => Cells | void): Cells {
    if (condition.constant !== undefined) return (condition.constant ? first() : second()) ?? [];
    const { builder } = this;
    const { instructions } = builder;
    const [start, variables] = [instructions.length, [...this.state.keys()]];
    let chosen: Cells | undefined;
    const merged = this.block((end) => {
      const other = this.#blockAround((label) => {
        this.exit(label, builder.not(condition));
        const cells = first() ?? [];
        this.exit(end, undefined, cells);
      });
      const cells = second() ?? [];
      const most = condition.varies ? NOT_WORTH_A_BRANCH : NOT_WORTH_A_JUMP;
      if (!this.isReachable || end.edges.length === 0 || instructions.length - start > 4 * most + 8)
        return cells;
      const isOwn = (block: Block): boolean =>
        block === end.block || block === other || !block.hasEnd;
      const work = instructions.slice(start).filter((each) => {
        if (each.kind === 'exit') return each.block !== end.block && each.block !== other;
        return !('block' in each && isOwn(each.block));
      });
      const cost = work.reduce(
        (sum, each) => sum + (each.kind === 'value' ? costOf(each) : Infinity),
        0,
      );
      if (cost > most) return cells;
      instructions.splice(start + 1, Infinity, ...work);
      const arms = [end.edges.pop()!, { state: this.state, cells }];
      chosen = this.#merge(variables, arms, ([a, b]) => builder.select(condition, a!, b!));
      return chosen;
    });
    return chosen ?? merged;
  }

  /**
   * Repeats `lower` until it exits. The cells that change are found by trying, so that all others
   * stay as well known inside as they were before.
   */
  loop(carried: Carried, lower: () => void): void {
    const { builder } = this;
    for (const undo = this.mark(); ; undo()) {
      const phis: Value[] = [];
      const phiOf = ([value]: Value[]): Value =>
        phis[phis.push(builder.make('phi', value!.type, [value!])) - 1]!;
      for (const [variable, indices] of carried) {
        const cells = this.state.get(variable);
        const made = cells?.map((cell, at) =>
          indices.has(at) ? this.combine([cell], phiOf) : cell,
        );
        if (made) this.state.set(variable, made);
      }
      const before = new Map(this.state);
      builder.instructions.push({ kind: 'loop', phis });
      lower();
      if (!this.isReachable) return;
      if (this.#closeLoop(before, carried)) continue;
      builder.instructions.push({ kind: 'repeat', phis });
      this.isReachable = false;
      return;
    }
  }

  /** Returns a function that takes back all that has been lowered since. */
  mark(): () => void {
    const { instructions } = this.builder;
    const [length, state, { isReachable }] = [instructions.length, new Map(this.state), this];
    return () => {
      instructions.length = length;
      for (const label of this.#open)
        label.edges = label.edges.filter(({ position }) => position < length);
      Object.assign(this, { state: new Map(state), isReachable });
    };
  }

  #blockAround(lower: (label: Label) => void): Block {
    let block!: Block;
    this.block((label) => {
      ({ block } = label);
      lower(label);
    });
    return block;
  }

  /** Gives each phi its next value. True if more cells change than were thought to. */
  #closeLoop(before: State, carried: Carried): boolean {
    let hasGrown = false;
    for (const [variable, cells] of before) {
      const after = this.state.get(variable) ?? cells;
      const indices = carried.get(variable) ?? new Set();
      if (after === cells && indices.size === 0) continue;
      for (const [at, cell] of cells.entries()) {
        this.combine([cell, after[at]!], ([old, next]) => {
          if (indices.has(at)) old!.operands.push(next!);
          else if (!isSame(old!, next!)) {
            carried.set(variable, indices.add(at));
            hasGrown = true;
          }
          return old!;
        });
      }
    }
    return hasGrown;
  }

  #merge(
    variables: readonly Variable[],
    arms: readonly Pick<Edge, 'state' | 'cells'>[],
    make: (values: Value[]) => Value,
    firstSerial = Infinity,
  ): Cells {
    const merge = (all: Cells[]): Cells => {
      const [first] = all as [Cells];
      const isOld = (cell: Cell): boolean => valueOf(cell).serial < firstSerial;
      if (all.every((cells) => cells === first) && (isSettled.has(first) || first.every(isOld)))
        return first;
      return first.map((_, at) =>
        this.combine(
          all.map((cells) => cells[at]!),
          make,
        ),
      );
    };
    this.state = new Map();
    for (const variable of variables) {
      const all = arms.map(({ state }) => state.get(variable));
      if (!all.includes(undefined)) this.state.set(variable, merge(all as Cells[]));
    }
    return merge(arms.map(({ cells }) => cells));
  }
}

/** Cells that are all constants, such as a large table's, and need never be looked through again. */
export const isSettled = new WeakSet<Cells>();
