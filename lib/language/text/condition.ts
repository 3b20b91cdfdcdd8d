// Works out the condition of an #if, whose macros have been expanded.
import { characterOf, numberOf } from './literals';
import { COMPARISONS, INTEGER_OPERATORS, PRECEDENCE } from './operators';
import { checkNesting, Refusal } from './problems';
import type { Token } from './tokens';

function apply(operator: string, left: bigint, right: bigint): bigint {
  const arithmetic = INTEGER_OPERATORS[operator];
  if (arithmetic) return BigInt.asIntN(64, arithmetic(left, right));
  if (operator === '&&') return BigInt(!!left && !!right);
  if (operator === '||') return BigInt(!!left || !!right);
  return BigInt(COMPARISONS[operator]?.(left, right) ?? !left !== !right);
}

export function isTrue(tokens: readonly Token[], directive: Token): boolean {
  let at = 0;
  const refusal = (expected: string): Refusal =>
    new Refusal(tokens[at] ?? directive, `expected ${expected} in this #${directive.text}`);
  const take = (text: string): boolean => tokens[at]?.text === text && ++at > 0;

  function operand(depth: number): bigint {
    checkNesting(depth, directive);
    if (take('!')) return BigInt(!operand(depth + 1));
    if (take('-')) return -operand(depth + 1);
    if (take('~')) return ~operand(depth + 1);
    if (take('+')) return operand(depth + 1);
    if (take('(')) {
      const value = choice(depth + 1);
      if (!take(')')) throw refusal("')'");
      return value;
    }
    const token = tokens[at];
    let value: number | bigint | undefined;
    if (token?.kind === 'name') value = BigInt(token.text === 'true');
    if (token?.kind === 'character') value = characterOf(token);
    if (token?.kind === 'number') value = numberOf(token).value;
    if (typeof value !== 'bigint') throw refusal('an integer');
    at++;
    return value;
  }

  function binary(least: number, depth: number): bigint {
    let value = operand(depth);
    for (let level; (level = PRECEDENCE.get(tokens[at]?.text ?? '') ?? 0) >= least;)
      value = apply(tokens[at++]!.text, value, binary(level + 1, depth + 1));
    return value;
  }

  function choice(depth: number): bigint {
    const condition = binary(1, depth);
    if (!take('?')) return condition;
    const first = choice(depth + 1);
    if (!take(':')) throw refusal("':'");
    const second = choice(depth + 1);
    return condition ? first : second;
  }

  const value = choice(0);
  if (at < tokens.length) throw refusal('an operator');
  return value !== 0n;
}
