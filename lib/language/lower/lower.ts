// The ways into lowering: a whole program, or one constant.
import type { Expression, Variable } from '../model/nodes';
import { Refusal, type Position } from '../text/problems';
import type { Code, Value } from './code';
import type { Cells } from './control';
import { NeedsMemory } from './places';
import { Lowering } from './statements';

/** `lower` declares the globals and runs the entry. It may be called several times. */
export function lowerProgram(at: Position, lower: (lowering: Lowering) => Cells): Code {
  for (const inMemory = new Set<Variable>(); ;) {
    const lowering = new Lowering(at, inMemory);
    try {
      const results = lower(lowering) as readonly Value[];
      const instructions = lowering.builder.instructions.filter(
        (each) => each.kind !== 'begin' || each.block.hasEnd,
      );
      return { instructions, results };
    } catch (error) {
      if (!(error instanceof NeedsMemory)) throw error;
      inMemory.add(error.variable);
    }
  }
}

/** The scalars of an expression that must be constant. */
export function evaluate(node: Expression): number[] {
  if (node.kind === 'constant') return [Number(node.value)];
  return lowerProgram(node.token, (lowering) => lowering.cells(node)).results.map(
    ({ constant }) => {
      if (constant === undefined) throw new Refusal(node.token, 'expected a constant');
      return Number(constant);
    },
  );
}
