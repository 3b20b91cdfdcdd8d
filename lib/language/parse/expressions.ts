// Parses expressions, and gives each its type as it goes.
import type { Expression } from '../model/nodes';
import {
  BOOL,
  findMember,
  FLOAT,
  INT,
  isScalar,
  numeric,
  sizeOf,
  slotOf,
  type Type,
} from '../model/types';
import { bytesOf, characterOf, numberOf } from '../text/literals';
import { PRECEDENCE } from '../text/operators';
import { checkSeries, Refusal, Unsupported } from '../text/problems';
import { isCloser, type Token } from '../text/tokens';
import { constant } from './conversions';
import { TypeParser } from './types';

const ASSIGNMENT = /^(<<|>>|[-+*/%&|^])?=$/;
const PREFIXES = new Set(['+', '-', '!', '~', '&', '*']);
const HAS_EFFECT = new Set(['assignment', 'call', 'sequence', 'choice', 'unsupported']);

export abstract class ExpressionParser extends TypeParser {
  /** Without the word `double` anywhere, 0.5 is a float: a double would halve a CPU's lanes. */
  protected readonly hasDoubles =
    this.dialect.types.get('double') === numeric('double') &&
    this.tokens.some(({ text }) => /^double\d*$/.test(text));

  /** A `{ ... }` of that type. */
  protected abstract braced(type: Type): Expression;

  /** What no lanes can be made of is passed over, and matters only if it is reached. */
  protected tolerantly(type: Type, parse: () => Expression, enders = [';']): Expression {
    const { at, scope } = this;
    try {
      return parse();
    } catch (problem) {
      if (!(problem instanceof Unsupported)) throw problem;
      [this.at, this.scope] = [at, scope];
      while (!isCloser(this.peek()) && !enders.includes(this.peek().text)) this.skip();
      for (let n = at; n < this.at; n++) this.#noteSkipped(n);
      return { kind: 'unsupported', token: this.tokens[at]!, type, problem };
    }
  }

  #noteSkipped(at: number): void {
    const token = this.tokens[at]!;
    const isMember = ['.', '->'].includes(this.tokens[at - 1]!.text);
    const meaning = this.scope.find(this.tokens[isMember ? at - 2 : at]!.text);
    if (meaning) this.unit.used.add(meaning);
    if (isMember) this.#noteMember(token, meaning?.kind === 'variable' ? meaning.type : INT);
  }

  #noteMember(token: Token, owner: Type): void {
    const type = owner.kind === 'pointer' ? owner.target : owner;
    this.unit.members.add(token);
    if (type.kind === 'struct' && findMember(type, token.text)?.isAlias)
      this.unit.aliases.add(token);
  }

  // expression = assignment ("," assignment)*
  protected expression(): Expression {
    let left = this.assignment();
    for (let count = 0, token; (token = this.take(',')); count++) {
      const right = this.assignment();
      checkSeries(count, 'operators in a row', token);
      if (count === 0 && !HAS_EFFECT.has(left.kind)) {
        const hint = this.dialect.hints.get(',');
        this.warn(token, `what stands before this comma is thrown away${hint ? `: ${hint}` : ''}`);
      }
      left = { kind: 'sequence', token, type: right.type, left, right };
    }
    return left;
  }

  // assignment = binary ("?" expression ":" assignment | assignment-operator assignment)?
  protected assignment(): Expression {
    return this.nested(() => {
      const left = this.#binary(1);
      const token = this.peek();
      if (this.take('?')) {
        const first = this.expression();
        this.expect(':');
        return this.typing.choice(token, left, first, this.assignment());
      }
      if (!ASSIGNMENT.test(token.text)) return left;
      this.next();
      return this.typing.assignment(token, left, this.assignment(), token.text.slice(0, -1));
    });
  }

  // binary = unary (operator unary)*
  #binary(least: number): Expression {
    let left = this.#unary();
    for (let count = 0, level; (level = PRECEDENCE.get(this.peek().text) ?? 0) >= least; count++) {
      const token = this.next();
      checkSeries(count, 'operators in a row', token);
      left = this.typing.binary(
        token,
        left,
        this.nested(() => this.#binary(level + 1)),
      );
    }
    return left;
  }

  // unary = (prefix | "++" | "--" | "sizeof" | "(" type ")") unary | postfix
  #unary(): Expression {
    const { typing } = this;
    const token = this.peek();
    const { text } = token;
    const operand = (): Expression => this.nested(() => this.#unary());
    if (text === '++' || text === '--') return this.#stepped(this.next(), operand(), false);
    if (PREFIXES.has(text)) return typing.unary(this.next(), operand());
    if (this.dialect.isGlsl) return this.#postfix(this.#primary());
    if (this.take('sizeof')) {
      const type = this.#bracketedType() ?? operand().type;
      if (type.kind === 'struct' && type.unsupported)
        throw new Unsupported(token, type.unsupported);
      return constant(token, numeric('ulong'), BigInt(sizeOf(type)));
    }
    const type = this.#bracketedType();
    if (!type) return this.#postfix(this.#primary());
    if (this.is('{')) return this.#postfix(this.braced(type));
    const isVector = type.kind === 'numeric' && !isScalar(type);
    if (!isVector || !this.is('(') || this.startsType(1))
      return typing.cast(token, type, operand());
    return this.#postfix(typing.constructed(token, type, this.#operands()));
  }

  #bracketedType(): Type | undefined {
    if (
      !this.is('(') ||
      !this.startsType(1) ||
      (this.typeNamed(this.peek(1)) && this.is('(', 2) && !this.is('*', 3))
    )
      return undefined;
    this.next();
    const type = this.typeName();
    this.expect(')');
    return type;
  }

  #stepped(token: Token, target: Expression, givesOld: boolean): Expression {
    return this.typing.assignment(token, target, constant(token, INT, 1n), token.text[0], givesOld);
  }

  #operands(): Expression[] {
    this.expect('(');
    if (this.is('void') && this.is(')', 1)) this.next();
    return this.list(')', () => this.assignment());
  }

  // postfix = primary ("[" expression "]" | ("." | "->") name | "++" | "--")*
  #postfix(first: Expression): Expression {
    const { typing } = this;
    for (let base = first, count = 0; ; count++) {
      const token = this.peek();
      checkSeries(count, 'operators in a row', token);
      if (this.take('[')) {
        base = typing.element(token, base, this.expression());
        this.expect(']');
      } else if (this.take('.') ?? this.take('->')) {
        base = this.#member(
          this.name(),
          token.text === '.' ? base : typing.dereference(token, base),
        );
      } else if (this.take('++') ?? this.take('--')) base = this.#stepped(token, base, true);
      else return base;
    }
  }

  #member(name: Token, base: Expression): Expression {
    const { type } = base;
    if (name.text === 'length' && this.is('(') && this.is(')', 1)) {
      this.skip();
      const length =
        type.kind === 'array'
          ? type.length
          : type.kind === 'numeric' && (type.columns > 1 ? type.columns : type.rows);
      if (length) return constant(name, INT, BigInt(length));
    }
    this.#noteMember(name, type);
    return this.typing.member(name, base);
  }

  // primary = literal | "(" expression ")" | name | (name | type) "(" operands ")"
  #primary(): Expression {
    const token = this.peek();
    if (token.kind === 'name') return this.#named(token);
    if (token.kind === 'string') return this.#string(token);
    if (token.kind === 'character') return constant(token, INT, characterOf(this.next()));
    if (token.kind === 'number') {
      const { scalar, value } = numberOf(this.next());
      if (this.dialect.isGlsl && typeof value === 'bigint')
        return constant(token, /u$/i.test(token.text) ? numeric('uint') : INT, value);
      return constant(
        token,
        scalar === 'double' && !this.hasDoubles ? FLOAT : numeric(scalar),
        value,
      );
    }
    if (!this.take('(')) throw this.expected('an expression');
    if (this.is('{')) throw new Unsupported(token, 'a statement within an expression');
    const value = this.expression();
    this.expect(')');
    return value;
  }

  #string(token: Token): Expression {
    const element = numeric('char');
    const pieces: number[][] = [];
    while (this.peek().kind === 'string') pieces.push(bytesOf(this.next()));
    const bytes = pieces.flat();
    const items = bytes.map((byte, offset) => ({
      offset,
      value: constant(token, element, BigInt.asIntN(8, BigInt(byte))),
    }));
    return {
      kind: 'list',
      token,
      items,
      type: { kind: 'array', element, length: bytes.length + 1 },
    };
  }

  #named(token: Token): Expression {
    if (this.typeNamed(token)) return this.#constructed(token);
    this.next();
    const meaning = this.scope.find(token.text);
    if (meaning) this.unit.used.add(meaning);
    if (this.is('(')) {
      // Its operands may be types, or anything.
      if (!meaning && token.text.startsWith('_') && !this.dialect.isGlsl)
        throw this.typing.undeclared(token);
      return this.typing.call(token, this.#operands(), this.scope);
    }
    if (meaning?.kind === 'variable')
      return { kind: 'variable', token, type: meaning.type, variable: meaning };
    if (meaning?.kind === 'enumerator') return { ...meaning.value, token };
    if (token.text === 'true' || token.text === 'false')
      return constant(token, BOOL, BigInt(token.text === 'true'));
    if (meaning) throw new Refusal(token, `'${token.text}' is a function, and needs brackets`);
    throw this.peek().kind === 'name' ? this.unknownType(token) : this.typing.undeclared(token);
  }

  /** `vec3(...)`, `Light(...)` or `float[3](...)`. */
  #constructed(token: Token): Expression {
    const { typing, dialect } = this;
    if (!dialect.overloadsBuiltIns) {
      const advice = this.is('(', 1) ? `: write (${token.text})(...)` : '';
      throw new Refusal(token, `expected an expression, but '${token.text}' is a type${advice}`);
    }
    const { type } = this.specifiers();
    const parts = this.#operands();
    if (type.kind === 'numeric') return typing.constructed(token, type, parts);
    const made = type.kind === 'array' ? { ...type, length: type.length ?? parts.length } : type;
    const count =
      made.kind === 'array' ? made.length : made.kind === 'struct' && made.members?.length;
    if (count !== parts.length)
      throw new Refusal(token, `${typing.name(made)} cannot be made of ${parts.length} values`);
    const items = parts.map((part, at) => {
      const slot = slotOf(made, at)!;
      return { offset: slot.offset, value: typing.converted(part, slot.type) };
    });
    return { kind: 'list', token, type: made, items };
  }
}
