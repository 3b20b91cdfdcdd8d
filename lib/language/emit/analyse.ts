// Finds what is needed of some code, and what differs from lane to lane.
import type { Block, Code, Exit, Instruction, Memory, Value } from '../lower/code';

/** The instructions that the results depend on, and how often each value is used. */
export function prune({ instructions, results }: Code): {
  instructions: Instruction[];
  uses: Map<Value, number>;
} {
  const uses = new Map<Value, number>();
  const waiting: Value[] = [];
  const use = (value: Value): void => {
    if (!uses.has(value)) waiting.push(value);
    uses.set(value, (uses.get(value) ?? 0) + 1);
  };
  const stored = new Map<Memory, Value[]>();
  const loaded = new Set<Memory>();
  results.forEach(use);
  for (const each of instructions) {
    if (each.kind === 'exit' && each.condition) use(each.condition);
    if (each.kind === 'clear') stored.set(each.memory, []);
    if (each.kind === 'store') stored.get(each.memory)!.push(each.index, each.value);
  }
  for (let value; (value = waiting.pop());) {
    value.operands.forEach(use);
    if (!value.memory || loaded.has(value.memory)) continue;
    loaded.add(value.memory);
    stored.get(value.memory)?.forEach(use);
  }
  const isNeeded = (each: Instruction): boolean =>
    each.kind === 'value' ? uses.has(each) : 'memory' in each ? loaded.has(each.memory) : true;
  return { instructions: instructions.filter(isNeeded), uses };
}

/**
 * Lanes that take an exit while others go on are parked until its block ends. That makes the block
 * divergent, and all that it gives varying.
 */
export class Divergence {
  readonly #varying = new Set<Value | Memory>();
  readonly divergent = new Set<Block>();
  readonly parking = new Set<Exit>();
  /** Blocks that parked lanes may leave for an outer one. */
  readonly leaky = new Set<Block>();

  /** With one lane, nothing varies. */
  constructor(
    instructions: readonly Instruction[],
    private readonly hasLanes: boolean,
  ) {
    const count = (): number => this.#varying.size + this.parking.size;
    for (let before = -1; hasLanes && before < count();) {
      before = count();
      this.#sweep(instructions);
    }
  }

  varies(subject: Value | Memory): boolean {
    const isSource =
      subject.kind === 'value' &&
      subject.varies &&
      (subject.op === 'input' || subject.op === 'host');
    return this.hasLanes && (isSource || this.#varying.has(subject));
  }

  #sweep(instructions: readonly Instruction[]): void {
    const open: Block[] = [];
    /** How many blocks were open where each array began. */
    const depths = new Map<Memory, number>();
    const follow = (value: Value): void => {
      if (
        value.operands.some((operand) => this.varies(operand)) ||
        (value.memory && this.varies(value.memory))
      )
        this.#varying.add(value);
    };
    const divergesWithin = (depth: number): boolean =>
      open.slice(depth).some((block) => this.divergent.has(block));
    for (const each of instructions) {
      if (each.kind === 'value') follow(each);
      else if (each.kind === 'begin') open.push(each.block);
      else if (each.kind === 'end') open.pop()!.phis.forEach(follow);
      else if (each.kind === 'loop') each.phis.forEach(follow);
      else if (each.kind === 'clear') depths.set(each.memory, open.length);
      else if (each.kind === 'store') {
        const { memory, index, value } = each;
        if (this.varies(index) || this.varies(value) || divergesWithin(depths.get(memory)!))
          this.#varying.add(memory);
      } else if (each.kind === 'exit') {
        const depth = open.indexOf(each.block) + 1;
        if (!(each.condition && this.varies(each.condition)) && !divergesWithin(depth)) continue;
        this.parking.add(each);
        this.divergent.add(each.block);
        for (const phi of each.block.phis) this.#varying.add(phi);
        for (const block of open.slice(depth)) this.leaky.add(block);
      }
    }
  }
}
