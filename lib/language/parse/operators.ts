// Gives each operator's result its type, and refuses operands that do not fit.
import type { Expression } from '../model/nodes';
import {
  BOOL,
  elementsOf,
  findMember,
  INT,
  isReal,
  isSameType,
  isScalar,
  isSigned,
  numeric,
  sizeOf,
  VOID,
  type Numeric,
  type Pointer,
} from '../model/types';
import { COMPARISONS } from '../text/operators';
import { Refusal } from '../text/problems';
import type { Token } from '../text/tokens';
import { constant, Conversions, higher, isNull, operation, packed, promoted } from './conversions';

const ON_INTEGERS = new Set(['%', '&', '|', '^', '<<', '>>', '~']);
const LOGICAL: Readonly<Record<string, string>> = { '&&': '&', '||': '|', '^^': '!=' };
const LETTERS = ['xyzw', 'rgba', 'stpq'];

/** The elements of a vector that a name such as `xy`, `s01` or `lo` picks. */
function picksOf(name: string, rows: number, isGlsl: boolean): number[] | undefined {
  const half = Math.ceil(rows / 2);
  const each = (pick: (n: number) => number): number[] =>
    Array.from({ length: half }, (_, n) => pick(n));
  if (name === 'lo' || name === 'hi') return each((n) => (name === 'lo' ? n : half + n));
  if (name === 'even' || name === 'odd') return each((n) => 2 * n + Number(name === 'odd'));
  const picks =
    !isGlsl && /^s[\da-f]+$/i.test(name)
      ? [[...name.slice(1)].map((digit) => parseInt(digit, 16))]
      : LETTERS.map((letters) => [...name].map((letter) => letters.indexOf(letter)));
  return picks.find(
    (all) => [1, 2, 3, 4, 8, 16].includes(all.length) && all.every((at) => at >= 0 && at < rows),
  );
}

export class Operators extends Conversions {
  /** Refuses what cannot be written to. */
  checkWritable(target: Expression): void {
    let root = target;
    while (root.kind === 'member' || root.kind === 'swizzle' || root.kind === 'element')
      root = root.base;
    if (root.kind !== 'variable' && root.kind !== 'dereference')
      throw new Refusal(target.token, 'this cannot be assigned to');
    const isConst =
      root.kind === 'variable' ? root.variable.isConst : (root.base.type as Pointer).isConst;
    if (isConst) throw new Refusal(target.token, 'this is constant, and cannot be assigned to');
  }

  assignment(
    token: Token,
    target: Expression,
    given: Expression,
    operator = '',
    givesOld = false,
  ): Expression {
    this.checkWritable(target);
    const { type } = target;
    const old: Expression | undefined = operator
      ? { kind: 'old', token: target.token, type }
      : undefined;
    const value = old ? this.binary({ ...token, text: operator }, old, given) : given;
    return {
      kind: 'assignment',
      token,
      type,
      target,
      old,
      givesOld,
      value: this.converted(value, type),
    };
  }

  unary(token: Token, given: Expression): Expression {
    const { text } = token;
    if (text === '&')
      return { kind: 'address', token, base: given, type: { kind: 'pointer', target: given.type } };
    if (text === '*') return this.dereference(token, given);
    if (text === '!') {
      const truths = this.#truthsOf(given);
      return this.truths(operation(token, '!', truths.type, truths));
    }
    const own = this.numericOf(given);
    const type = isScalar(own) ? numeric(promoted(own.scalar)) : own;
    this.#checkIntegers(token, type, own);
    const value = packed(given, type);
    return text === '+' ? value : operation(token, text === '-' ? 'negate' : '~', type, value);
  }

  dereference(token: Token, given: Expression): Expression {
    const base = this.decayed(given);
    if (base.type.kind === 'pointer')
      return { kind: 'dereference', token, base, type: base.type.target };
    throw new Refusal(token, `expected a pointer or an array, but this is ${this.name(base.type)}`);
  }

  element(token: Token, base: Expression, index: Expression): Expression {
    const { element, length = Infinity } = elementsOf(base.type) ?? {};
    if (!element) {
      this.dereference(token, base);
      return this.dereference(
        token,
        this.binary({ ...token, text: '+' }, base, this.integer(index)),
      );
    }
    if (index.kind === 'constant' && index.value >= length && base.type.kind === 'numeric')
      throw new Refusal(index.token, `${this.name(base.type)} has no element ${index.value}`);
    if (base.kind === 'swizzle' && index.kind === 'constant')
      return { kind: 'swizzle', token, type: element, base, picks: [Number(index.value)] };
    return { kind: 'element', token, type: element, base, index: this.integer(index) };
  }

  member(token: Token, base: Expression): Expression {
    const { type } = base;
    const member = type.kind === 'struct' && findMember(type, token.text);
    if (member) return { kind: 'member', token, base, type: member.type, offset: member.offset };
    const picks =
      type.kind === 'numeric' &&
      type.columns === 1 &&
      picksOf(token.text, type.rows, this.dialect.isGlsl);
    if (picks)
      return { kind: 'swizzle', token, base, picks, type: numeric(type.scalar, picks.length) };
    throw new Refusal(token, `no member named '${token.text}' in ${this.name(type)}`);
  }

  binary(token: Token, first: Expression, second: Expression): Expression {
    const { text } = token;
    const [left, right] = [this.decayed(first), this.decayed(second)];
    if (LOGICAL[text]) return this.#logical(token, left, right);
    if (left.type.kind === 'pointer' || right.type.kind === 'pointer')
      return this.#onPointers(token, left, right);
    if (this.dialect.isGlsl && (text === '==' || text === '!=') && !isScalar(left.type)) {
      const type = left.type.kind === 'numeric' ? this.#common(token, left, right) : left.type;
      const [a, b] = [this.converted(left, type), this.converted(right, type)];
      const equal: Expression = { kind: 'equal', token, type: BOOL, left: a, right: b };
      return text === '==' ? equal : operation(token, '!', BOOL, equal);
    }
    const [a, b] = [this.numericOf(left), this.numericOf(right)];
    if (text === '*' && a.rows > 1 && b.rows > 1 && a.columns * b.columns > 1)
      return this.#product(token, left, right);
    let type = this.#common(token, left, right);
    this.#checkIntegers(token, type, a, b);
    if (text === '<<' || text === '>>')
      type = numeric(isScalar(a) ? promoted(a.scalar) : a.scalar, type.rows);
    const operands = [packed(left, type), packed(right, type)];
    if (!COMPARISONS[text]) return operation(token, text, type, ...operands);
    return this.truths(operation(token, text, numeric('bool', type.rows), ...operands));
  }

  choice(token: Token, condition: Expression, first: Expression, second: Expression): Expression {
    const [left, right] = [this.decayed(first), this.decayed(second)];
    if (condition.type.kind === 'numeric' && condition.type.rows > 1)
      return this.selection(token, condition, left, right);
    const isNumeric = left.type.kind === 'numeric' && right.type.kind === 'numeric';
    const type = isSameType(left.type, right.type)
      ? left.type
      : isNumeric
        ? this.#common(token, left, right)
        : isNull(left)
          ? right.type
          : left.type;
    const arm = (value: Expression): Expression => {
      if (type === VOID) return this.cast(token, VOID, value);
      return isNumeric ? packed(value, type as Numeric) : this.converted(value, type);
    };
    return {
      kind: 'choice',
      token,
      type,
      condition: this.condition(condition),
      left: arm(left),
      right: arm(right),
    };
  }

  /** Both sides are worked out. A vector chooses each element by its own top bit. */
  selection(token: Token, by: Expression, left: Expression, right: Expression): Expression {
    const { rows, scalar } = this.numericOf(by);
    if (isReal(scalar))
      throw new Refusal(
        by.token,
        `expected integers to choose by, but this is ${this.name(by.type)}`,
      );
    const common = this.#common(token, left, right);
    if (rows > 1 && common.rows > 1 && rows !== common.rows) throw this.#mismatch(token, by, left);
    const type = numeric(common.scalar, Math.max(rows, common.rows));
    const [truths, signed] = [
      numeric('bool', type.rows),
      numeric(
        isSigned(scalar) || scalar === 'bool' ? scalar : (scalar.slice(1) as Numeric['scalar']),
        rows,
      ),
    ];
    const condition =
      rows === 1 || scalar === 'bool'
        ? packed(by, truths)
        : operation(
            token,
            '<',
            truths,
            packed(by, signed),
            packed(constant(token, INT, 0n), signed),
          );
    return operation(token, 'select', type, condition, packed(left, type), packed(right, type));
  }

  #mismatch(token: Token, left: Expression, right: Expression): Refusal {
    return new Refusal(
      token,
      `'${token.text}' cannot join ${this.name(left.type)} and ${this.name(right.type)}`,
    );
  }

  #common(token: Token, left: Expression, right: Expression): Numeric {
    const [a, b] = [this.numericOf(left), this.numericOf(right)];
    const scalar = higher(a.scalar, b.scalar);
    if (isScalar(a) && isScalar(b)) return numeric(promoted(scalar));
    const [shape, other] = isScalar(a) ? [b, a] : [a, b];
    if (!isScalar(other) && (a.rows !== b.rows || a.columns !== b.columns))
      throw this.#mismatch(token, left, right);
    // A scalar takes the type of a vector's elements, unless it would lose a fraction.
    const keeps =
      isScalar(other) && isReal(shape.scalar) === isReal(scalar) && shape.scalar !== 'bool';
    return keeps ? shape : numeric(scalar, shape.rows, shape.columns);
  }

  #checkIntegers(token: Token, type: Numeric, ...given: Numeric[]): void {
    if (!ON_INTEGERS.has(token.text) || !isReal(type.scalar)) return;
    const hint = this.dialect.hints.get(token.text);
    const types = given.map((each) => this.name(each)).join(' and ');
    throw new Refusal(
      token,
      `'${token.text}' takes integers, not ${types}${hint ? `: ${hint}` : ''}`,
    );
  }

  #truthsOf(value: Expression): Expression {
    const { type } = value;
    return type.kind === 'numeric'
      ? packed(value, numeric('bool', type.rows))
      : this.condition(value);
  }

  #logical(token: Token, first: Expression, second: Expression): Expression {
    const [a, b] = [this.#truthsOf(first), this.#truthsOf(second)];
    const [rows, others] = [(a.type as Numeric).rows, (b.type as Numeric).rows];
    if (rows > 1 && others > 1 && rows !== others) throw this.#mismatch(token, first, second);
    const type = numeric('bool', Math.max(rows, others));
    if (type !== BOOL || token.text === '^^')
      return this.truths(
        operation(token, LOGICAL[token.text]!, type, packed(a, type), packed(b, type)),
      );
    const [left, right] =
      token.text === '&&' ? [b, constant(token, BOOL, 0n)] : [constant(token, BOOL, 1n), b];
    return { kind: 'choice', token, type, condition: a, left, right };
  }

  #product(token: Token, first: Expression, second: Expression): Expression {
    const [a, b] = [first.type as Numeric, second.type as Numeric];
    if ((a.columns === 1 ? a.rows : a.columns) !== b.rows)
      throw this.#mismatch(token, first, second);
    const type =
      a.columns === 1 ? numeric('float', b.columns) : numeric('float', a.rows, b.columns);
    const [left, right] = [
      packed(first, numeric('float', a.rows, a.columns)),
      packed(second, numeric('float', b.rows, b.columns)),
    ];
    return { kind: 'product', token, type, left, right };
  }

  #onPointers(token: Token, left: Expression, right: Expression): Expression {
    const { text } = token;
    const [pointer, other] = left.type.kind === 'pointer' ? [left, right] : [right, left];
    const size = constant(token, INT, BigInt(sizeOf((pointer.type as Pointer).target)));
    if (other.type.kind === 'pointer') {
      const bytes: Expression = { kind: 'distance', token, type: INT, left, right };
      if (text === '-') return operation(token, '/', INT, bytes, size);
      if (COMPARISONS[text]) return operation(token, text, BOOL, bytes, constant(token, INT, 0n));
    } else if (isNull(other) && (text === '==' || text === '!=')) {
      return operation(token, text, BOOL, this.condition(pointer), constant(token, BOOL, 0n));
    } else if (text === '+' || (text === '-' && pointer === left)) {
      const step = text === '+' ? size : operation(token, 'negate', INT, size);
      const bytes = operation(token, '*', INT, this.integer(other), step);
      return { kind: 'advance', token, type: pointer.type, left: pointer, right: bytes };
    }
    throw this.#mismatch(token, left, right);
  }
}
