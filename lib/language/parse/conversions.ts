// Conversions between types: those that happen by themselves, and those that are asked for.
import { describe, type Dialect } from '../model/dialect';
import { ONE, ZERO, type Expression } from '../model/nodes';
import {
  BOOL,
  bytesIn,
  INT,
  isReal,
  isSameType,
  isScalar,
  isSigned,
  numeric,
  SCALARS,
  type Numeric,
  type Scalar,
  type Type,
} from '../model/types';
import { Refusal, Unsupported } from '../text/problems';
import type { Token } from '../text/tokens';

const countOf = ({ rows, columns }: Numeric): number => rows * columns;

const upTo = (count: number): number[] => [...Array(count).keys()];

export const constant = (token: Token, type: Type, value: number | bigint): Expression => ({
  kind: 'constant',
  token,
  type,
  value,
});

export const operation = (
  token: Token,
  operator: string,
  type: Type,
  ...operands: Expression[]
): Expression => ({ kind: 'operation', token, type, operator, operands });

/** With no check: a scalar is repeated, and all else keeps its shape. */
export function packed(value: Expression, type: Numeric): Expression {
  if (value.type === type) return value;
  const picks = upTo(countOf(type)).map((at) => (isScalar(value.type) ? 0 : at));
  return { kind: 'pack', token: value.token, type, parts: [value], picks };
}

export const promoted = (scalar: Scalar): Scalar =>
  !isReal(scalar) && bytesIn(scalar) < 4 ? 'int' : scalar;

export const higher = (first: Scalar, second: Scalar): Scalar =>
  SCALARS.indexOf(first) > SCALARS.indexOf(second) ? first : second;

/** How unwelcome a conversion is, in choosing among functions of one name. */
export const COSTS = {
  widening: 1,
  sign: 2,
  toReal: 4,
  narrowing: 9,
  lossOfFraction: 40,
  repeating: 100,
};

export function scalarCost(from: Scalar, to: Scalar): number {
  if (from === to) return 0;
  if (isReal(from) !== isReal(to)) return isReal(to) ? COSTS.toReal : COSTS.lossOfFraction;
  if (bytesIn(to) < bytesIn(from) || to === 'bool') return COSTS.narrowing;
  if (to === promoted(from)) return COSTS.widening;
  return (
    COSTS.sign + Number(isSigned(to) && bytesIn(to) === bytesIn(from)) + Number(bytesIn(to) > 4) / 2
  );
}

export const isNull = (value: Expression): boolean =>
  value.kind === 'constant' && value.value === 0n;

export class Conversions {
  constructor(protected readonly dialect: Dialect) {}

  name(type: Type): string {
    return `'${describe(type, this.dialect)}'`;
  }

  /** In C, an array that is used as a value is a pointer to its first element. */
  decayed(base: Expression): Expression {
    const { type, token } = base;
    if (type.kind !== 'array' || this.dialect.isGlsl) return base;
    return { kind: 'address', token, base, type: { kind: 'pointer', target: type.element } };
  }

  /** Infinity, if it does not convert by itself. */
  costOf(value: Expression, to: Type): number {
    const { isGlsl } = this.dialect;
    const from = this.decayed(value).type;
    if (isSameType(from, to)) return 0;
    if (from.kind === 'pointer')
      return to.kind === 'pointer' || to === BOOL ? COSTS.narrowing : Infinity;
    if (to.kind === 'pointer') return isNull(value) ? COSTS.narrowing : Infinity;
    if (from.kind !== 'numeric' || to.kind !== 'numeric') return Infinity;
    const cost = scalarCost(from.scalar, to.scalar);
    const isLossy = cost === COSTS.lossOfFraction;
    if (from.rows === to.rows && from.columns === to.columns)
      return isLossy && (isGlsl || from.rows > 1) ? Infinity : cost;
    return isScalar(from) && !isGlsl ? cost + COSTS.repeating : Infinity;
  }

  converted(given: Expression, type: Type): Expression {
    if (this.costOf(given, type) === Infinity)
      throw new Refusal(
        given.token,
        `expected ${this.name(type)}, but this is ${this.name(given.type)}`,
      );
    const value = this.decayed(given);
    if (type.kind === 'pointer')
      return isNull(value)
        ? { kind: 'list', token: value.token, type, items: [] }
        : { ...value, type };
    if (value.type.kind === 'pointer') return this.condition(value);
    return type.kind === 'numeric' ? packed(value, type) : value;
  }

  condition(given: Expression): Expression {
    const base = this.decayed(given);
    if (base.type.kind === 'pointer') return { kind: 'isSet', token: base.token, type: BOOL, base };
    if (isScalar(base.type)) return packed(base, BOOL);
    throw new Refusal(
      base.token,
      `expected a condition, but this is ${this.name(base.type)}: try any() or all()`,
    );
  }

  integer(value: Expression): Expression {
    if (isScalar(value.type) && !isReal((value.type as Numeric).scalar)) return packed(value, INT);
    throw new Refusal(value.token, `expected an integer, but this is ${this.name(value.type)}`);
  }

  numericOf({ type, token }: Expression): Numeric {
    if (type.kind === 'numeric') return type;
    throw new Refusal(token, `expected a number or a vector, but this is ${this.name(type)}`);
  }

  /** In C, a vector of truths is one of integers, with -1 for true. */
  truths(value: Expression): Expression {
    const type = value.type as Numeric;
    if (this.dialect.isGlsl || type.scalar !== 'bool' || type.rows === 1) return value;
    const integers = numeric('int', type.rows);
    return operation(value.token, 'negate', integers, packed(value, integers));
  }

  cast(token: Token, type: Type, given: Expression): Expression {
    if (type.kind === 'void')
      return {
        kind: 'sequence',
        token,
        type,
        left: given,
        right: { kind: 'list', token, type, items: [] },
      };
    const value = this.decayed(given);
    const changesKind = (type.kind === 'pointer') !== (value.type.kind === 'pointer');
    if (changesKind && type !== BOOL && !isNull(value))
      throw new Unsupported(token, 'a cast between a pointer and a number');
    return this.converted(value, type);
  }

  /** `(float3)(...)` in C, and `vec3(...)` or `mat3(...)` in GLSL. */
  constructed(token: Token, type: Numeric, parts: readonly Expression[]): Expression {
    const types = parts.map((part) => this.numericOf(part));
    const [first, count] = [types[0], countOf(type)];
    const given = types.reduce((sum, each) => sum + countOf(each), 0);
    let picks = upTo(count);
    if (first && parts.length === 1 && (given === 1 || (first.columns > 1 && type.columns > 1))) {
      picks = picks.map((at) => {
        const [row, column] = [at % type.rows, Math.floor(at / type.rows)];
        if (given === 1) return type.columns === 1 || row === column ? 0 : ZERO;
        const isGiven = row < first.rows && column < first.columns;
        return isGiven ? column * first.rows + row : row === column ? ONE : ZERO;
      });
    } else if (
      given < count ||
      (given > count && (!this.dialect.isGlsl || given - countOf(types.at(-1)!) >= count))
    ) {
      throw new Refusal(token, `${this.name(type)} has ${count} elements, but ${given} are given`);
    }
    return { kind: 'pack', token, type, parts, picks };
  }
}
