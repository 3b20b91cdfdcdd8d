// Writes code as OpenCL C, for one pixel or for a vector of them. With lanes, `mask` has those that
// are running. A branch that all take alike is a jump. At any other, lanes are parked, and the code
// is skipped if none is left and it is worth the asking.
import {
  costOf,
  NOT_WORTH_A_BRANCH,
  type Block,
  type Code,
  type Exit,
  type Instruction,
  type Memory,
  type Value,
} from '../lower/code';
import { Divergence, prune } from './analyse';
import supportText from './support.cl';
import { scalarName, ValueWriter } from './values';

export interface Emitted {
  /** A template, to go before the function. */
  readonly tables: string;
  /** A template of statements. They need `mask` if `needsMask`. */
  readonly body: string;
  /** It must not run for a pixel that is not there: it loops, or reads a buffer. */
  readonly needsMask: boolean;
  /** Roughly, in instructions. */
  readonly cost: number;
  readonly values: ReadonlySet<Value>;
  readonly varies: (value: Value) => boolean;
}

/** What emitted code calls. It needs the vectors of lanes.cl before it. */
export const SUPPORT: string = supportText;

class Writer {
  readonly lines: string[] = [];
  readonly values: ValueWriter;
  readonly #lanes: Divergence;
  readonly #numbers = new Map<Block | readonly Value[], number>();
  /** The blocks and loops that are open. A loop is its phis. */
  readonly #open: (Block | readonly Value[])[] = [];
  readonly #exited = new Set<Block>();
  /** The cost of all that comes before each instruction, and before each block's end. */
  readonly #costs: number[] = [];
  readonly #endCosts = new Map<Block, number>();
  readonly #fused = new Set<Value>();

  constructor(
    instructions: readonly Instruction[],
    private readonly uses: ReadonlyMap<Value, number>,
    hasLanes: boolean,
  ) {
    this.#lanes = new Divergence(instructions, hasLanes);
    this.values = new ValueWriter(this.#lanes, uses);
    let total = 0;
    for (const each of instructions) {
      this.#costs.push((total += costOf(each)));
      if (each.kind === 'end') this.#endCosts.set(each.block, total);
      const product =
        each.kind === 'value' &&
        each.operands.find((operand) => this.values.isFused(operand, each));
      if (product) this.#fused.add(product);
    }
    instructions.forEach((each, at) => this.#write(each, at, instructions[at + 1]));
  }

  #write(each: Instruction, at: number, next?: Instruction): unknown {
    const { values, lines } = this;
    switch (each.kind) {
      case 'value':
        return this.#fused.has(each) || lines.push(values.define(each));
      case 'begin':
        return this.#begin(each.block);
      case 'end':
        return this.#end(each.block, at);
      case 'exit':
        return this.#exit(
          each,
          at,
          next?.kind === 'end' && next.block === each.block && !each.condition,
        );
      case 'loop':
        for (const phi of this.#needed(each.phis))
          lines.push(
            `${this.#typeOf(phi)} ${values.name(phi)} = ${this.#given(phi, phi.operands[0]!)};`,
          );
        return lines.push(`round${this.#enter(each.phis)}:;`);
      case 'repeat': {
        const phis = this.#needed(each.phis);
        const held = phis.map(
          (phi, n) =>
            `const ${this.#typeOf(phi)} next${n} = ${this.#given(phi, phi.operands[1]!)};`,
        );
        const moves = phis.map((phi, n) => `${values.name(phi)} = next${n};`);
        return lines.push(
          `{ ${[...held, ...moves].join(' ')} goto round${this.#numbers.get(this.#open.pop()!)}; }`,
        );
      }
      case 'clear': {
        const { type, length } = each.memory as Memory & { kind: 'array' };
        return lines.push(
          `${values.typeOf(type, this.#lanes.varies(each.memory))} ${values.memoryName(each.memory)}[${length}] = {0};`,
        );
      }
      case 'store':
        return lines.push(
          this.#store(each.memory as Memory & { kind: 'array' }, each.index, each.value),
        );
    }
  }

  #needed(phis: readonly Value[]): Value[] {
    return phis.filter((phi) => this.uses.has(phi));
  }

  #typeOf(value: Value): string {
    return this.values.typeOf(value.type, this.#lanes.varies(value));
  }

  #given(phi: Value, value: Value): string {
    return this.values.spread(value, this.#lanes.varies(phi));
  }

  #enter(opened: Block | readonly Value[]): number {
    this.#open.push(opened);
    return this.#numbers.set(opened, this.#numbers.size).size - 1;
  }

  #begin(block: Block): void {
    const number = this.#enter(block);
    for (const phi of this.#needed(block.phis))
      this.lines.push(`${this.#typeOf(phi)} ${this.values.name(phi)} = 0;`);
    // Where no lane can leave for an outer block, all that came in come out.
    if (this.#lanes.divergent.has(block))
      this.lines.push(`intN parked${number} = ${this.#lanes.leaky.has(block) ? 0 : 'mask'};`);
  }

  #end(block: Block, at: number): void {
    const number = this.#numbers.get(block);
    const isLeaky = this.#lanes.leaky.has(block);
    this.#open.pop();
    this.lines.push(`end${number}:;`);
    if (!this.#lanes.divergent.has(block)) return void (isLeaky && this.#skipIfIdle(at));
    this.lines.push(`mask ${isLeaky ? '|=' : '='} parked${number};`);
    if (isLeaky) this.#skipIfIdle(at);
  }

  /** The nearest block at whose end parked lanes wake. */
  #waking(): Block {
    return this.#open.findLast((each) => this.#lanes.divergent.has(each as Block)) as Block;
  }

  #skipIfIdle(at: number): void {
    const block = this.#waking();
    if (this.#endCosts.get(block)! - this.#costs[at]! > NOT_WORTH_A_BRANCH)
      this.lines.push(`if (!anyLane(mask)) goto end${this.#numbers.get(block)};`);
  }

  #exit(exit: Exit, at: number, isLast: boolean): void {
    const { values, lines } = this;
    const { block, condition } = exit;
    const number = this.#numbers.get(block);
    // At the first exit the other lanes have nothing to keep, unless it is in a loop.
    const mayRepeat = this.#open
      .slice(this.#open.indexOf(block))
      .some((each) => Array.isArray(each));
    const keeps = this.#lanes.divergent.has(block) && (mayRepeat || this.#exited.has(block));
    this.#exited.add(block);
    const moves = (mask: string): string =>
      block.phis
        .flatMap((phi, n) => {
          const [name, value] = [values.name(phi), this.#given(phi, exit.values[n]!)];
          return this.uses.has(phi)
            ? `${name} = ${keeps ? values.chosen(mask, phi.type, value, name) : value}; `
            : [];
        })
        .join('');
    if (!this.#lanes.parking.has(exit)) {
      lines.push(
        `${condition ? `if (${values.name(condition)}) ` : ''}{ ${moves('mask')}${isLast ? '' : `goto end${number}; `}}`,
      );
      return;
    }
    const leaving = condition ? `mask & ${values.spread(condition, true)}` : 'mask';
    const parks = this.#lanes.leaky.has(block) ? `parked${number} |= leaving; ` : '';
    lines.push(`{ const intN leaving = ${leaving}; ${moves('leaving')}${parks}mask &= ~leaving; }`);
    if (condition) this.#skipIfIdle(at);
    else lines.push(`goto end${this.#numbers.get(this.#waking())};`);
  }

  #store(memory: Memory & { kind: 'array' }, index: Value, value: Value): string {
    const { values } = this;
    const [array, at] = [values.memoryName(memory), values.indexInto(memory, index)];
    if (!this.#lanes.varies(memory)) return `${array}[${at}] = ${values.name(value)};`;
    const [given, scalar] = [values.spread(value, true), scalarName(memory.type)];
    if (!this.#lanes.varies(index))
      return `${array}[${at}] = ${values.chosen('mask', memory.type, given, `${array}[${at}]`)};`;
    const write = `if (index >= 0) ((${scalar} *)${array})[index * LANES + lane] = ((const ${scalar} *)&given)[lane]`;
    return `{ const ${scalar}N given = ${given}; EACH_INDEX(${at} | ~mask, ${write}); }`;
  }
}

/** `targets` are what each of the code's results is assigned to. They are vectors if it `hasLanes`. */
export function emit(code: Code, targets: readonly string[], hasLanes: boolean): Emitted {
  const { instructions, uses } = prune(code);
  const { lines, values } = new Writer(instructions, uses, hasLanes);
  const tables = [...values.memories].flatMap(([memory, name]) =>
    memory.kind === 'table'
      ? `constant ${scalarName(memory.type)} ${name}[] = {${memory.values.map((each) => values.name(each)).join(',')}};\n`
      : [],
  );
  const results = code.results.map(
    (value, at) => `${targets[at]} = ${values.spread(value, hasLanes)};`,
  );
  return {
    tables: tables.join(''),
    body: [...lines, ...results].join('\n'),
    needsMask: instructions.some(
      (each) => each.kind === 'loop' || (each.kind === 'value' && each.memory?.kind === 'buffer'),
    ),
    cost: instructions.reduce((sum, each) => sum + Math.min(costOf(each), NOT_WORTH_A_BRANCH), 0),
    values: new Set(uses.keys()),
    varies: (value) => values.lanes.varies(value),
  };
}
