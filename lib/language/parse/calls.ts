// Finds the function that a call means.
import type { Expression, Routine } from '../model/nodes';
import type { Scope } from '../model/scope';
import {
  bytesIn,
  INT,
  isReal,
  isScalar,
  numeric,
  sizeOf,
  VOID,
  type Numeric,
  type Pointer,
} from '../model/types';
import { Refusal, Unsupported } from '../text/problems';
import type { Token } from '../text/tokens';
import { constant, COSTS, packed, scalarCost } from './conversions';
import { Operators } from './operators';

interface Match {
  readonly callee: Routine;
  readonly cost: number;
  /** More than 1 where a function of scalars is spread over vectors. */
  readonly rows: number;
}

const ROUNDINGS: Readonly<Record<string, string>> = {
  e: 'rint',
  p: 'ceil',
  n: 'floor',
  z: 'trunc',
};

/** A built-in function that is only ever declared for scalars works on each element of vectors. */
const spreads = (overloads: readonly Routine[]): boolean =>
  overloads.every(
    ({ isBuiltIn, result, parameters }) =>
      isBuiltIn && isScalar(result) && parameters.every(({ type }) => isScalar(type)),
  );

export class Calls extends Operators {
  /** The error for a name that nothing declares. */
  undeclared(token: Token): Refusal {
    const { hints, unsupported } = this.dialect;
    const hint = hints.get(token.text);
    if (!hint && unsupported.test(token.text)) return new Unsupported(token, token.text);
    return new Refusal(
      token,
      `use of undeclared identifier '${token.text}'${hint ? `: ${hint}` : ''}`,
    );
  }

  call(token: Token, operands: readonly Expression[], scope: Scope): Expression {
    const scopes = scope.overloadsOf(token.text);
    if (scopes.length === 0) return this.#generic(token, operands, scope);
    const isHiding = !this.dialect.overloadsBuiltIns && !scopes[0]![0]!.isBuiltIn;
    const visible = isHiding ? scopes.slice(0, 1) : scopes;
    let best: Match | undefined;
    for (const overloads of visible) {
      for (const callee of overloads) {
        const match = this.#match(callee, operands, spreads(overloads));
        if (match.cost < (best?.cost ?? Infinity)) best = match;
      }
    }
    if (!best) throw this.#noMatch(token, operands, visible.flat());
    const { callee, rows } = best;
    const isSpread = rows > 1;
    const converted = callee.parameters.map(({ type, passing }, at) => {
      const operand = operands[at]!;
      if (passing?.endsWith('out')) this.checkWritable(operand);
      return isSpread
        ? packed(operand, numeric((type as Numeric).scalar, rows))
        : this.converted(operand, type);
    });
    const type = isSpread ? numeric((callee.result as Numeric).scalar, rows) : callee.result;
    const call: Expression = { kind: 'call', token, type, callee, operands: converted, isSpread };
    return isSpread ? this.truths(call) : call;
  }

  #match(callee: Routine, operands: readonly Expression[], isSpread: boolean): Match {
    const { parameters, isBuiltIn } = callee;
    if (parameters.length !== operands.length) return { callee, cost: Infinity, rows: 1 };
    const rows = Math.max(
      1,
      ...operands.map(({ type }) => (isSpread && type.kind === 'numeric' ? type.rows : 1)),
    );
    const costs = parameters.map(({ type, passing }, at) => {
      const operand = operands[at]!;
      const from = operand.type;
      const fits =
        from.kind === 'numeric' && from.columns === 1 && (from.rows === 1 || from.rows === rows);
      const cost =
        rows > 1 && fits
          ? scalarCost(from.scalar, (type as Numeric).scalar)
          : this.costOf(operand, type);
      if (passing?.endsWith('out') && cost > 0) return Infinity;
      // No built-in function drops a fraction in silence.
      return isBuiltIn && cost === COSTS.lossOfFraction ? Infinity : cost;
    });
    return { callee, rows, cost: costs.reduce((sum, cost) => sum + cost, rows > 1 ? 0.25 : 0) };
  }

  #noMatch(token: Token, operands: readonly Expression[], overloads: readonly Routine[]): Refusal {
    const list = (all: readonly Pick<Expression, 'type'>[]): string =>
      `(${all.map(({ type }) => this.name(type).slice(1, -1)).join(', ')})`;
    const [first] = overloads as [Routine];
    const hint = first.isBuiltIn && this.dialect.hints.get(token.text);
    const problem = overloads.length === 1 ? `takes ${list(first.parameters)}, not` : 'cannot take';
    return new Refusal(
      token,
      `'${token.text}' ${problem} ${list(operands)}${hint ? `: ${hint}` : ''}`,
    );
  }

  /** The built-in functions of OpenCL C whose names or operands give their types. */
  #generic(token: Token, operands: readonly Expression[], scope: Scope): Expression {
    const { text } = token;
    const taking = (count: number): Expression[] => {
      if (operands.length === count) return [...operands];
      throw new Refusal(token, `'${text}' takes ${count} arguments, not ${operands.length}`);
    };
    if (text === 'select') {
      const [left, right, by] = taking(3);
      return this.selection(token, by!, right!, left!);
    }
    const [, verb, count] = /^v(load|store)(2|3|4|8|16)$/.exec(text) ?? [];
    if (verb) {
      const [pointer, offset, value] = taking(verb === 'load' ? 2 : 3).reverse();
      const vector = this.#vectorAt(token, pointer!, offset!, Number(count));
      return value ? this.cast(token, VOID, this.assignment(token, vector, value)) : vector;
    }
    const [, way, name = '', saturates, rounding] =
      /^(as|convert)_([a-z]+\d*)(_sat)?(?:_rt([eznp]))?$/.exec(text) ?? [];
    const type = this.dialect.types.get(name);
    if (type?.kind !== 'numeric') throw this.undeclared(token);
    let [value] = taking(1) as [Expression];
    const from = this.numericOf(value);
    if (way === 'as') {
      if (sizeOf(from) !== sizeOf(type))
        throw new Refusal(token, `${this.name(from)} and ${this.name(type)} differ in size`);
      if (bytesIn(from.scalar) !== bytesIn(type.scalar))
        throw new Unsupported(token, `${text} of ${this.name(from)}`);
      return { kind: 'bits', token, type, base: value };
    }
    if (from.rows !== type.rows)
      throw new Refusal(token, `'${text}' cannot take ${this.name(from)}`);
    const through = (routine: string): Expression =>
      this.call({ ...token, text: routine }, [value], scope);
    if (rounding && isReal(type.scalar) && rounding !== 'e') throw new Unsupported(token, text);
    if (rounding && isReal(from.scalar) && !isReal(type.scalar))
      value = through(ROUNDINGS[rounding]!);
    return packed(saturates ? through(`__saturate_${type.scalar}`) : value, type);
  }

  #vectorAt(token: Token, pointer: Expression, offset: Expression, count: number): Expression {
    const { scalar } = this.numericOf(this.dereference(token, pointer));
    const skipped = this.binary(
      { ...token, text: '*' },
      this.integer(offset),
      constant(token, INT, BigInt(count)),
    );
    const start = this.binary({ ...token, text: '+' }, pointer, skipped);
    const type: Pointer = { ...(start.type as Pointer), target: numeric(scalar, count) };
    return this.dereference(token, { ...start, type });
  }
}
