// A parser's place among the tokens, and what it notes on its way.
import type { Dialect } from '../model/dialect';
import type { Routine, Variable } from '../model/nodes';
import { Scope, type Meaning } from '../model/scope';
import { checkNesting, Refusal, type Message, type Unsupported } from '../text/problems';
import { isCloser, isOpener, ourFile, type Token } from '../text/tokens';
import { Calls } from './calls';

/** What parsing finds, besides the names that it puts in the scope. */
export class Unit {
  /** In order. */
  readonly globals: Variable[] = [];
  /** Those with a body, in order. */
  readonly routines: Routine[] = [];
  readonly warnings: Message[] = [];
  /** All that some expression names. */
  readonly used = new Set<Meaning>();
  /** The names that are members', and among those, aliases. */
  readonly members = new Set<Token>();
  readonly aliases = new Set<Token>();
  /** Ranges and defaults, which no driver would take. */
  readonly additions = new Set<Token>();
  /** Something outside any function that rules out lanes. */
  unsupported?: Unsupported;

  constructor(readonly scope: Scope) {}
}

export abstract class Cursor {
  protected at = 0;
  protected scope: Scope;
  protected readonly typing: Calls;
  readonly #end: Token;
  #depth = 0;

  constructor(
    protected readonly tokens: readonly Token[],
    protected readonly dialect: Dialect,
    protected readonly unit: Unit,
  ) {
    this.scope = unit.scope;
    this.typing = new Calls(dialect);
    const last = tokens.at(-1) ?? { file: ourFile(''), line: 1, column: 1 };
    this.#end = { ...last, text: '', kind: 'end', startsLine: true, followsSpace: true };
  }

  protected peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? this.#end;
  }

  protected next(): Token {
    return this.tokens[this.at++] ?? this.#end;
  }

  protected is(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  protected take(text: string): Token | undefined {
    return this.is(text) ? this.next() : undefined;
  }

  protected expected(what: string): Refusal {
    const token = this.peek();
    // Text from a page may hold characters that cannot be seen.
    const shown = token.text.replace(
      /\p{C}/gu,
      (mark) => `U+${mark.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`,
    );
    return new Refusal(token, `expected ${what}, but found ${shown ? `'${shown}'` : 'the end'}`);
  }

  protected expect(text: string): Token {
    if (this.is(text)) return this.next();
    // What is missing belongs at the end of the line before.
    const last = this.peek(-1);
    if (text !== ';' || last.line === this.peek().line) throw this.expected(`'${text}'`);
    throw new Refusal({ ...last, column: last.column + last.text.length }, "expected ';'");
  }

  protected name(): Token {
    if (this.peek().kind === 'name') return this.next();
    throw this.expected('a name');
  }

  /** Items with commas between, and perhaps one after, up to and past the closer. */
  protected list<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(closer)) {
      items.push(item());
      if (!this.is(closer) && !this.take(',')) throw this.expected(`',' or '${closer}'`);
    }
    return items;
  }

  /** Passes one token, or a bracket with all that is in it, and returns them. */
  protected skip(): Token[] {
    const start = this.at;
    let depth = 0;
    do {
      const token = this.next();
      if (token.kind === 'end') throw this.expected('more');
      depth += Number(isOpener(token)) - Number(isCloser(token));
    } while (depth > 0);
    return this.tokens.slice(start, this.at);
  }

  protected nested<Result>(parse: () => Result): Result {
    checkNesting(++this.#depth, this.peek());
    try {
      return parse();
    } finally {
      this.#depth--;
    }
  }

  protected inScope<Result>(parse: () => Result): Result {
    const outer = this.scope;
    this.scope = new Scope(outer);
    try {
      return parse();
    } finally {
      this.scope = outer;
    }
  }

  protected declare(token: Token, meaning: Meaning): void {
    const old = this.scope.names.get(token.text);
    if (old && !(old.kind === 'type' && meaning.kind === 'type'))
      throw new Refusal(token, `redefinition of '${token.text}'`);
    this.scope.names.set(token.text, meaning);
  }

  protected warn(at: Token, message: string): void {
    this.unit.warnings.push({ at, message });
  }
}
