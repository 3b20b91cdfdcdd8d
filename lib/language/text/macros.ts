// Defines and expands macros.
import { checkNesting, checkSeries, LIMITS, Refusal } from './problems';
import { ourFile, spell, tokenise, type Token } from './tokens';

interface Macro {
  readonly name: string;
  /** Left out for a macro that takes no brackets. */
  readonly parameters?: readonly string[];
  readonly isVariadic?: boolean;
  readonly body: readonly Token[];
}

/** On the stack of what is still to be read, a macro marks the end of its own expansion. */
type Pending = (Token | Macro)[];

/** One token, made from text, where another stands. */
function retyped(at: Token, text: string): Token {
  const made = text.length > LIMITS.length || text === '/*' ? [] : tokenise(ourFile(text));
  if (made.length !== 1)
    throw new Refusal(at, `this macro makes '${text.slice(0, 40)}', which is not one token`);
  return { ...at, text, kind: made[0]!.kind, isPainted: false };
}

/** `( a, b, ... )`, which starts `tokens`. */
function parseParameters(name: Token, tokens: readonly Token[]): Macro {
  const end = tokens.findIndex(({ text }) => text === ')');
  const list = spell(tokens.slice(1, end));
  const parameters = list ? list.split(',').map((word) => word.trim()) : [];
  checkSeries(parameters.length, 'parameters', name);
  const isVariadic = list.endsWith('...');
  if (isVariadic) parameters.push(parameters.pop()!.slice(0, -3).trim() || '__VA_ARGS__');
  if (end < 0 || parameters.some((word) => !/^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(word)))
    throw new Refusal(name, `expected names with commas between, as the macro's parameters`);
  return { name: name.text, parameters, isVariadic, body: tokens.slice(end + 1) };
}

export class Macros {
  readonly #defined: Map<string, Macro>;
  readonly #active = new Set<string>();
  #count = 0;

  constructor(inherited?: Macros) {
    this.#defined = new Map(inherited && inherited.#defined);
  }

  has(name: string): boolean {
    return this.#defined.has(name) || name === '__LINE__' || name === '__FILE__';
  }

  define(name: Token, rest: readonly Token[]): void {
    const takesBrackets = rest[0]?.text === '(' && !rest[0].followsSpace;
    const macro = takesBrackets ? parseParameters(name, rest) : { name: name.text, body: rest };
    this.#defined.set(name.text, macro);
  }

  undefine(name: string): void {
    this.#defined.delete(name);
  }

  /** Counts tokens against the limit. */
  spend(count: number, at: Token): void {
    if ((this.#count += count) > LIMITS.tokens)
      throw new Refusal(at, `macros and headers make more than ${LIMITS.tokens} tokens`);
  }

  expand(tokens: readonly Token[], depth = 0): Token[] {
    const pending: Pending = tokens.toReversed();
    const made: Token[] = [];
    for (let token; (token = this.#next(pending));) {
      const macro = token.isPainted ? undefined : this.#defined.get(token.text);
      if (!macro || (macro.parameters && !this.#takesBracket(pending))) {
        made.push(token.text.startsWith('__') ? withPlace(token) : token);
        continue;
      }
      checkNesting(depth, token);
      const given = macro.parameters ? this.#arguments(macro, token, pending) : [];
      const body = this.#substitute(macro, token, given, depth);
      this.#active.add(macro.name);
      pending.push(macro);
      for (const each of body.reverse()) pending.push(each);
    }
    return made;
  }

  #next(pending: Pending): Token | undefined {
    for (let item; (item = pending.pop()); this.#active.delete(item.name)) {
      if ('text' in item) return this.#active.has(item.text) ? { ...item, isPainted: true } : item;
    }
    return undefined;
  }

  #takesBracket(pending: Pending): boolean {
    const token = this.#next(pending);
    if (token && token.text !== '(') pending.push(token);
    return token?.text === '(';
  }

  #arguments({ name, parameters = [], isVariadic }: Macro, at: Token, pending: Pending): Token[][] {
    const given: Token[][] = [[]];
    for (let depth = 0; ;) {
      const token = this.#next(pending);
      if (!token) throw new Refusal(at, `the arguments of the macro '${name}' have no end`);
      this.spend(1, at);
      if (token.text === '(') depth++;
      if (token.text === ')' && depth-- === 0) break;
      const isRest = isVariadic && given.length === parameters.length;
      if (token.text === ',' && depth === 0 && !isRest) given.push([]);
      else given.at(-1)!.push(token);
    }
    if (isVariadic && given.length === parameters.length - 1) given.push([]);
    const count =
      parameters.length === 0 && given[0]!.length === 0 ? given.length - 1 : given.length;
    if (count !== parameters.length)
      throw new Refusal(
        at,
        `the macro '${name}' takes ${parameters.length} arguments, not ${count}`,
      );
    return given;
  }

  /** The macro's own tokens take the place of its use, and its arguments keep theirs. */
  #substitute(macro: Macro, at: Token, given: readonly Token[][], depth: number): Token[] {
    const { body, parameters = [] } = macro;
    const { file, line, column } = at;
    const expanded: Token[][] = [];
    const made: Token[] = [];
    let [pastes, isLeftEmpty] = [false, true];
    for (let n = 0; n < body.length; n++) {
      const token = { ...body[n]!, file, line, column };
      if (token.text === '##') {
        pastes = true;
        continue;
      }
      const quoted =
        token.text === '#' ? given[parameters.indexOf(body[n + 1]?.text ?? '')] : undefined;
      const index = parameters.indexOf(token.text);
      let piece = quoted
        ? [retyped(token, JSON.stringify(spell(quoted)))]
        : (given[index] ?? [token]);
      if (quoted) n++;
      else if (index >= 0 && !pastes && body[n + 1]?.text !== '##')
        piece = expanded[index] ??= this.expand(piece, depth + 1);
      this.spend(piece.length + 1, at);
      // `, ## __VA_ARGS__` drops the comma when there is nothing after it.
      const isRest = macro.isVariadic && index === parameters.length - 1;
      if (pastes && isRest && made.at(-1)?.text === ',') {
        if (piece.length === 0) made.pop();
      } else if (pastes && !isLeftEmpty && piece.length > 0) {
        const left = made.pop()!;
        piece = [retyped(left, left.text + piece[0]!.text), ...piece.slice(1)];
      }
      isLeftEmpty = piece.length === 0 && (isLeftEmpty || !pastes);
      pastes = false;
      for (const each of piece) made.push(each);
    }
    return made;
  }
}

function withPlace(token: Token): Token {
  if (token.text === '__LINE__') return retyped(token, String(token.line));
  return token.text === '__FILE__' ? retyped(token, JSON.stringify(token.file.path ?? '')) : token;
}
