// Makes a value again from other inputs, as a derivative needs of its neighbour.
import type { Builder } from './builder';
import type { Value } from './code';

/**
 * `replace` gives what stands for an input, if anything does. Nothing, if the value hangs on more
 * than its operands: on the way that control took, or on what an array held.
 */
export function remake(
  builder: Builder,
  value: Value,
  replace: (input: Value) => Value | undefined,
): Value | undefined {
  const needed = new Set([value]);
  for (const { op, memory, operands } of needed) {
    if (op === 'phi' || memory?.kind === 'array') return undefined;
    for (const operand of operands) needed.add(operand);
  }
  const made = new Map<Value, Value>();
  for (const old of [...needed].sort((first, second) => first.serial - second.serial)) {
    const { op, type, text, memory } = old;
    const operands = old.operands.map((operand) => made.get(operand)!);
    const isChanged = operands.some((operand, at) => operand !== old.operands[at]);
    const fresh = isChanged && builder.add(op, type, operands, { text, memory, varies: true });
    made.set(old, fresh || (op === 'input' && replace(old)) || old);
  }
  return made.get(value);
}
