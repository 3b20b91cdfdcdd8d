// Carries out directives, and gives the tokens that are left, with macros expanded.
import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { decodeSource } from '../../base/source-text';
import { BUILT_IN_HEADERS } from '../headers/index';
import { isTrue } from './condition';
import { Macros } from './macros';
import { LIMITS, Refusal, type Message, type SourceFile } from './problems';
import { fileOf, ourFile, spell, tokenise, type Token } from './tokens';

export interface Preprocessed {
  readonly tokens: readonly Token[];
  /** As they stand at the end. */
  readonly macros: Macros;
  /** Each `#pragma OPENCL`, which only a driver understands. */
  readonly pragmas: readonly string[];
  readonly warnings: readonly Message[];
}

interface Conditional {
  readonly directive: Token;
  isActive: boolean;
  /** An earlier branch was taken, or the whole lies in an inactive block. */
  isSettled: boolean;
}

const IGNORED = new Set(['line', 'extension']);
const DEVICE_MACRO = /^(cl_[a-z]+_\w+|__opencl_c_\w+|__IMAGE_SUPPORT__|FP_FAST_FMA\w*)$/;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Beside the file that asks for it, or else in the current folder. */
export function findFile(name: string, beside: SourceFile): string | undefined {
  const paths =
    beside.path && !isAbsolute(name) ? [join(dirname(beside.path), name), name] : [name];
  return paths.find(isFile);
}

export function readFile(path: string, at: Message['at']): SourceFile {
  try {
    if (statSync(path).size <= LIMITS.characters)
      return fileOf(decodeSource(readFileSync(path)), path);
  } catch (error) {
    throw new Refusal(at, `'${path}' cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
  throw new Refusal(at, `'${path}' has more than ${LIMITS.characters} characters`);
}

class Preprocessor implements Preprocessed {
  readonly tokens: Token[] = [];
  readonly pragmas: string[] = [];
  readonly warnings: Message[] = [];
  readonly #once = new Set<string>();
  /** Expanded as late as can be, since an #if may stand among a macro's arguments. */
  #waiting: Token[] = [];
  #includes = 0;

  constructor(
    readonly macros: Macros,
    private readonly headers: string[],
  ) {}

  read(tokens: readonly Token[], depth: number): void {
    const open: Conditional[] = [];
    for (let at = 0; at < tokens.length;) {
      const token = tokens[at++]!;
      const isActive = open.at(-1)?.isActive ?? true;
      if (token.text !== '#' || !token.startsLine) {
        if (isActive) this.#waiting.push(token);
        continue;
      }
      const start = at;
      while (at < tokens.length && !tokens[at]!.startsLine) at++;
      const [directive, ...rest] = tokens.slice(start, at);
      if (!directive) continue;
      if (/^((el)?if(n?def)?|else|endif)$/.test(directive.text))
        this.#branch(directive, rest, open);
      else if (isActive) this.#carryOut(directive, rest, depth);
    }
    const unended = open.pop()?.directive;
    if (unended) throw new Refusal(unended, `this #${unended.text} has no #endif`);
    this.#flush();
  }

  #flush(): void {
    const expanded = this.macros.expand(this.#waiting);
    this.#waiting = [];
    for (let at = 0; at < expanded.length; at++) {
      if (expanded[at]!.text === '_Pragma' && expanded[at + 3]?.text === ')') at += 3;
      else this.tokens.push(expanded[at]!);
    }
  }

  #branch(directive: Token, rest: Token[], open: Conditional[]): void {
    const { text } = directive;
    if (text.startsWith('if'))
      open.push({ directive, isActive: false, isSettled: open.at(-1)?.isActive === false });
    const last = open.at(-1);
    if (!last) throw new Refusal(directive, `this #${text} has no #if`);
    if (text === 'endif') return void open.pop();
    last.isActive = !last.isSettled && (text === 'else' || this.#holds(directive, rest));
    last.isSettled ||= last.isActive;
  }

  #holds(directive: Token, rest: Token[]): boolean {
    if (directive.text.endsWith('def'))
      return this.#isDefined(nameAfter(directive, rest[0])) !== directive.text.endsWith('ndef');
    const answered: Token[] = [];
    for (let at = 0; at < rest.length; at++) {
      const token = rest[at]!;
      let answer: boolean | undefined;
      if (token.text === 'defined') {
        const hasBrackets = rest[at + 1]?.text === '(';
        answer = this.#isDefined(nameAfter(token, rest[at + (hasBrackets ? 2 : 1)]));
        at += hasBrackets ? 3 : 1;
      } else if (token.text.startsWith('__has_') && rest[at + 1]?.text === '(') {
        const start = at + 2;
        while (at < rest.length && rest[at]!.text !== ')') at++;
        const name = spell(rest.slice(start, at)).slice(1, -1);
        answer =
          token.text === '__has_include' &&
          (BUILT_IN_HEADERS.has(name) || findFile(name, token.file) !== undefined);
      }
      answered.push(
        answer === undefined ? token : { ...token, kind: 'number', text: String(Number(answer)) },
      );
    }
    return isTrue(this.macros.expand(answered), directive);
  }

  #isDefined(name: Token): boolean {
    const isDefined = this.macros.has(name.text);
    if (!isDefined && DEVICE_MACRO.test(name.text)) {
      const message = `'${name.text}' is never defined here, as the source is read once for every device`;
      this.warnings.push({ at: name, message });
    }
    return isDefined;
  }

  #carryOut(directive: Token, rest: Token[], depth: number): void {
    const { text, file } = directive;
    if (text === 'define' || text === 'undef' || text === 'include') this.#flush();
    if (text === 'define') this.macros.define(nameAfter(directive, rest[0]), rest.slice(1));
    else if (text === 'undef') this.macros.undefine(nameAfter(directive, rest[0]).text);
    else if (text === 'include') this.#include(directive, rest, depth + 1);
    else if (text === 'version')
      this.macros.define({ ...directive, text: '__VERSION__' }, rest.slice(0, 1));
    else if (text === 'error') throw new Refusal(directive, spell(rest) || '#error');
    else if (text === 'warning') this.warnings.push({ at: directive, message: spell(rest) });
    else if (text === 'pragma') {
      if (rest[0]?.text === 'once' && file.path) this.#once.add(resolve(file.path));
      if (rest[0]?.text === 'OPENCL') this.pragmas.push(`#pragma ${spell(rest)}`);
    } else if (!IGNORED.has(text) && directive.kind !== 'number')
      throw new Refusal(directive, `there is no directive #${text}`);
  }

  #include(directive: Token, rest: Token[], depth: number): void {
    const words = spell(rest[0]?.kind === 'name' ? this.macros.expand(rest) : rest);
    const name = /^"([^"]+)"|^<([^>]+)>/.exec(words)?.slice(1).join('');
    const at = rest[0] ?? directive;
    if (!name) throw new Refusal(at, 'expected "a file" or <a file> after #include');
    if (depth > LIMITS.includeDepth || ++this.#includes > LIMITS.includes) {
      const { includes, includeDepth } = LIMITS;
      throw new Refusal(at, `more than ${includes} headers, or ${includeDepth} within each other`);
    }
    const [path, builtIn] = [findFile(name, at.file), BUILT_IN_HEADERS.get(name)];
    if (!path && !builtIn) throw new Refusal(at, `'${name}' file not found`);
    if (path && this.#once.has(resolve(path))) return;
    if (path && !this.headers.includes(path)) this.headers.push(path);
    const tokens = tokenise(path ? readFile(path, at) : fileOf(builtIn!, name));
    this.macros.spend(tokens.length, at);
    this.read(tokens, depth);
  }
}

function nameAfter(directive: Token, name: Token | undefined): Token {
  if (name?.kind === 'name') return name;
  throw new Refusal(name ?? directive, `expected a macro's name after '${directive.text}'`);
}

/** `inherited` is left as it is. `headers` is given the path of each that is read. */
export function preprocess(
  tokens: readonly Token[],
  inherited?: Macros,
  headers: string[] = [],
): Preprocessed {
  const preprocessor = new Preprocessor(new Macros(inherited), headers);
  preprocessor.read(tokens, 0);
  return preprocessor;
}

export const preprocessOurs = (text: string, inherited?: Macros): Preprocessed =>
  preprocess(tokenise(ourFile(text)), inherited);
