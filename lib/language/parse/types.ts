// Parses the parts of declarations that make types.
import { evaluate } from '../lower/lower';
import type { Expression, Parameter, Variable } from '../model/nodes';
import {
  define,
  depthOf,
  INT,
  newStruct,
  numeric,
  VOID,
  type Member,
  type Scalar,
  type Struct,
  type Type,
} from '../model/types';
import { checkNesting, checkSeries, Refusal, Unsupported } from '../text/problems';
import type { Token } from '../text/tokens';
import { constant } from './conversions';
import { Cursor } from './cursor';

export interface Specifiers {
  readonly type: Type;
  readonly words: ReadonlySet<string>;
}

export interface Declared {
  /** Left out where only a type is named. */
  readonly token?: Token;
  readonly type: Type;
  readonly isConst: boolean;
  /** For a function, whose result `type` then is. */
  readonly parameters?: Parameter[];
}

const SPACES = ['global', 'constant', 'local', 'private', 'generic'];
const INTEGER_WORDS = new Set(['signed', 'unsigned', 'char', 'short', 'int', 'long']);
const GROUPS = new Set(['struct', 'union', 'enum']);
const TYPE_OF = /^(__)?typeof(__)?$/;

/** `__global` is `global`, and `__inline__` is `inline`. */
export const plainWord = (text: string): string => /^__([a-z_]+?)(__)?$/.exec(text)?.[1] ?? text;

export function passingOf(words: ReadonlySet<string>): Variable['passing'] {
  if (words.has('varying')) return 'in';
  if (words.has('in') && words.has('out')) return 'inout';
  return (['uniform', 'in', 'out', 'inout'] as const).find((word) => words.has(word));
}

export abstract class TypeParser extends Cursor {
  protected abstract assignment(): Expression;
  protected abstract expression(): Expression;
  /** May settle the length of an array. */
  protected abstract initialiser(type: Type): Expression;

  protected constantInteger(): number {
    return evaluate(this.typing.integer(this.assignment()))[0]!;
  }

  protected typeNamed({ text }: Token): Type | undefined {
    const meaning = this.scope.find(text);
    if (meaning) return meaning.kind === 'type' ? meaning.type : undefined;
    return this.dialect.types.get(text);
  }

  protected startsType(ahead = 0): boolean {
    const token = this.peek(ahead);
    if (token.kind !== 'name') return false;
    if (this.typeNamed(token) || this.#isQualifier(ahead) || token.text === 'struct') return true;
    const { text } = token;
    return (
      !this.dialect.isGlsl && (GROUPS.has(text) || INTEGER_WORDS.has(text) || TYPE_OF.test(text))
    );
  }

  // specifiers = (qualifier | attribute | type-name | struct | enum | typeof)+
  protected specifiers(): Specifiers {
    const words = new Set<string>();
    let type: Type | undefined;
    let isInteger = false;
    for (let token = this.peek(); token.kind === 'name'; token = this.peek()) {
      const isFirst = !type && !isInteger;
      if (this.#attributes()) continue;
      if (this.#isQualifier(0)) words.add(plainWord(this.next().text));
      else if (!type && !this.dialect.isGlsl && INTEGER_WORDS.has(token.text))
        isInteger = !!words.add(this.next().text);
      else if (isFirst && GROUPS.has(token.text))
        type = this.nested(() => this.#group(this.next()));
      else if (isFirst && TYPE_OF.test(token.text)) type = this.nested(() => this.#typeOf());
      else if (isFirst && this.typeNamed(token)) type = this.typeNamed(this.next());
      else break;
    }
    if (isInteger) {
      const size = ['char', 'short', 'long'].find((word) => words.has(word)) ?? 'int';
      type = numeric(`${words.has('unsigned') ? 'u' : ''}${size}` as Scalar);
    }
    if (!type)
      throw this.peek().kind === 'name' ? this.unknownType(this.peek()) : this.expected('a type');
    return { type: this.dialect.isGlsl ? this.#arrays()(type) : type, words };
  }

  protected unknownType(token: Token): Refusal {
    const error = this.typing.undeclared(token);
    return !(error instanceof Unsupported)
      ? new Refusal(
          token,
          error.message.replace('use of undeclared identifier', 'unknown type name'),
        )
      : error;
  }

  protected declarator({ type, words }: Specifiers): Declared {
    const space = SPACES.find((word) => words.has(word));
    const declared = this.#declarator(space)({
      type,
      isConst: words.has('const') || space === 'constant',
    });
    checkNesting(depthOf(declared.type), this.peek(-1));
    return declared;
  }

  protected typeName(): Type {
    return this.declarator(this.specifiers()).type;
  }

  /** Some of GLSL's are names in its older versions. */
  #isQualifier(ahead: number): boolean {
    const { text } = this.peek(ahead);
    if (!this.dialect.isGlsl)
      return this.dialect.qualifiers.has(plainWord(text)) || text === '__attribute__';
    if (text === 'layout') return this.is('(', ahead + 1) && !this.scope.find(text);
    return this.dialect.qualifiers.has(text) && this.peek(ahead + 1).kind === 'name';
  }

  /** Passes any, and says whether there were. */
  #attributes(): boolean {
    const start = this.at;
    while (
      this.is('__attribute__') ||
      (this.dialect.isGlsl && this.is('layout') && this.#isQualifier(0))
    ) {
      this.next();
      this.skip();
    }
    const word = this.tokens
      .slice(start, this.at)
      .find(({ text }) => /^(packed|aligned|vector_size|ext_vector_type)$/.test(plainWord(text)));
    if (word) this.unit.unsupported ??= new Unsupported(word, `the attribute ${word.text}`);
    return this.at > start;
  }

  // declarator = ("*" qualifier*)* ("(" declarator ")" | name)? ("(" parameters ")" | ("[" length? "]")*)
  #declarator(space: string | undefined): (base: Declared) => Declared {
    const pointers: boolean[] = [];
    while (!this.dialect.isGlsl && this.take('*')) {
      let isConst = false;
      while (this.#isQualifier(0))
        isConst = !this.#attributes() && this.next().text === 'const' ? true : isConst;
      checkNesting(pointers.push(isConst), this.peek());
    }
    let inner: ((base: Declared) => Declared) | undefined;
    if (
      this.is('(') &&
      (this.is('*', 1) || (this.peek(1).kind === 'name' && !this.startsType(1)))
    ) {
      this.next();
      inner = this.nested(() => this.#declarator(space));
      this.expect(')');
    }
    const token =
      !inner && this.peek().kind === 'name' && !this.is('__attribute__') ? this.next() : undefined;
    const parameters =
      (token ?? inner) && this.take('(') ? this.nested(() => this.#parameters()) : undefined;
    const arrayOf = this.#arrays();
    this.#attributes();
    return (base) => {
      let { type, isConst } = base;
      for (const isOwnConst of pointers)
        [type, isConst] = [{ kind: 'pointer', target: type, space, isConst }, isOwnConst];
      const made = {
        token,
        type: arrayOf(type),
        isConst,
        parameters: parameters ?? base.parameters,
      };
      return inner ? inner(made) : made;
    };
  }

  #arrays(): (element: Type) => Type {
    const lengths: (number | undefined)[] = [];
    while (this.is('[') && !this.is('[', 1)) {
      const bracket = this.next();
      checkNesting(lengths.length, bracket);
      while (this.#isQualifier(0)) this.next();
      const length = this.is(']') ? undefined : this.constantInteger();
      if (length !== undefined && length < 0)
        throw new Refusal(bracket, `an array cannot have ${length} elements`);
      lengths.push(length);
      this.expect(']');
    }
    return (type) =>
      lengths.reduceRight<Type>((element, length) => ({ kind: 'array', element, length }), type);
  }

  // parameter = range? specifiers declarator range? ("=" initialiser)?
  #parameters(): Parameter[] {
    if (this.is('void') && this.is(')', 1)) this.next();
    let count = 0;
    return this.list(')', () => {
      checkSeries(++count, 'parameters', this.peek());
      const leading = this.#range();
      const start = this.at;
      const specifiers = this.specifiers();
      const { token, type: declared, isConst } = this.declarator(specifiers);
      const words = this.tokens.slice(start, this.at);
      const space = SPACES.find((word) => specifiers.words.has(word));
      const decays = declared.kind === 'array' && !this.dialect.isGlsl;
      const type: Type = decays
        ? { kind: 'pointer', target: declared.element, space, isConst }
        : declared;
      if (type === VOID) throw new Refusal(words[0]!, 'a parameter cannot be void');
      const range = leading ?? this.#range();
      const initial = this.is('=')
        ? this.#added(() => this.next() && this.initialiser(type))
        : undefined;
      const passing = passingOf(specifiers.words);
      return {
        kind: 'variable',
        token: token ?? this.peek(),
        type,
        isConst: isConst && !decays,
        passing,
        words,
        range,
        initial,
      };
    });
  }

  // range = "[" "[" "range" "(" expression "," expression ")" "]" "]"
  #range(): Expression[] | undefined {
    if (!this.is('[') || !this.is('[', 1)) return undefined;
    return this.#added(() => {
      for (const text of ['[', '[', 'range', '(']) this.expect(text);
      const low = this.assignment();
      this.expect(',');
      const high = this.assignment();
      for (const text of [')', ']', ']']) this.expect(text);
      return [low, high];
    });
  }

  #added<Result>(parse: () => Result): Result {
    const start = this.at;
    const result = parse();
    for (const token of this.tokens.slice(start, this.at)) this.unit.additions.add(token);
    return result;
  }

  #typeOf(): Type {
    this.next();
    this.expect('(');
    const type = this.startsType() ? this.typeName() : this.expression().type;
    this.expect(')');
    return type;
  }

  // group = ("struct" | "union" | "enum") name? ("{" ... "}")?
  #group(keyword: Token): Type {
    this.#attributes();
    const tag = this.peek().kind === 'name' ? this.next() : undefined;
    const key = `${keyword.text} ${tag?.text}`;
    const known = tag && (this.is('{') ? this.scope.names.get(key) : this.scope.find(key));
    const isNamed = tag && this.dialect.overloadsBuiltIns;
    const name = isNamed ? tag.text : tag ? key : keyword.text;
    const type =
      known?.kind === 'type'
        ? known.type
        : keyword.text === 'enum'
          ? INT
          : newStruct(name, keyword.text === 'union');
    if (tag && !known) this.scope.names.set(key, { kind: 'type', type });
    // As in C++, the tag is a type's name by itself.
    if (isNamed && !known) this.declare(tag, { kind: 'type', type });
    if (!tag && !this.is('{')) throw this.expected("a name or '{'");
    if (!this.take('{')) return type;
    if (type.kind === 'struct') this.#members(type, tag ?? keyword);
    else this.#enumerators();
    return type;
  }

  #enumerators(): void {
    let value = -1;
    this.list('}', () => {
      const token = this.name();
      value = this.take('=') ? this.constantInteger() : value + 1;
      this.declare(token, { kind: 'enumerator', value: constant(token, INT, BigInt(value)) });
    });
  }

  #members(struct: Struct, at: Token): void {
    if (struct.members) throw new Refusal(at, `redefinition of '${at.text}'`);
    const members: Omit<Member, 'offset'>[] = [];
    while (!this.take('}')) {
      if (this.take(';')) continue;
      const specifiers = this.specifiers();
      do {
        const { token, type } = this.declarator(specifiers);
        this.checkComplete(token ?? at, type);
        if (token) this.unit.members.add(token);
        if (type.kind === 'array' && type.length === undefined)
          throw new Refusal(token ?? at, 'expected a length for this array');
        checkSeries(members.push({ name: token?.text ?? '', type }), 'members', at);
      } while (this.take(','));
      this.expect(';');
    }
    checkNesting(define(struct, members).depth, at);
  }

  protected checkComplete(at: Token, type: Type): void {
    const inner = type.kind === 'array' ? type.element : type;
    const isUnknown =
      inner === VOID ||
      (inner.kind === 'array' && inner.length === undefined) ||
      (inner.kind === 'struct' && !inner.members && !inner.unsupported);
    if (!isUnknown && inner !== type) this.checkComplete(at, inner);
    if (isUnknown) throw new Refusal(at, `the size of ${this.typing.name(type)} is not known`);
  }
}
