// Whether a function can reach its end.
import type { Statement } from '../model/nodes';

function partsOf(statement: Statement): readonly Statement[] {
  if (statement.kind === 'block') return statement.body;
  if (statement.kind === 'if')
    return statement.otherwise ? [statement.then, statement.otherwise] : [statement.then];
  if (statement.kind === 'switch') return statement.cases.flatMap(({ body }) => body);
  return statement.kind === 'loop' ? [statement.body] : [];
}

/** Leaves out the loops and switches within, whose breaks are their own. */
const breaks = (statement: Statement): boolean =>
  statement.kind === 'break' ||
  (statement.kind !== 'loop' && statement.kind !== 'switch' && partsOf(statement).some(breaks));

const returns = (statement: Statement): boolean =>
  statement.kind === 'return' ||
  (statement.kind === 'expression' &&
    statement.value.kind === 'unsupported' &&
    statement.value.token.text === 'goto') ||
  partsOf(statement).some(returns);

export function fallsThrough(statement: Statement): boolean {
  const parts = partsOf(statement);
  switch (statement.kind) {
    case 'return':
    case 'discard':
      return false;
    case 'if':
      return parts.length === 1 || parts.some(fallsThrough);
    case 'loop': {
      const { condition, testsFirst, body } = statement;
      const first = condition?.kind === 'pack' ? condition.parts[0] : condition;
      const isEndless = !first || (first.kind === 'constant' && Boolean(first.value));
      return breaks(body) || (!isEndless && (testsFirst || fallsThrough(body)));
    }
    case 'switch': {
      const { cases } = statement;
      return (
        cases.every(({ value }) => value) ||
        parts.some(breaks) ||
        cases.at(-1)!.body.every(fallsThrough)
      );
    }
    default:
      return parts.every(fallsThrough);
  }
}

/** Its last statement has no `return` anywhere in it, so it was not meant to cover every case. */
export function endsWithoutReturn(statement: Statement): boolean {
  if (statement.kind !== 'block') return !returns(statement);
  const last = statement.body.findLast((each) => each.kind !== 'block' || each.body.length > 0);
  return !last || endsWithoutReturn(last);
}
