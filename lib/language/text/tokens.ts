// Splits source into tokens, each of which knows its file and line.
import { toLines } from '../../base/source-text';
import { LIMITS, Refusal, type Position, type SourceFile } from './problems';

export interface Token extends Position {
  readonly text: string;
  readonly kind: 'name' | 'number' | 'string' | 'character' | 'mark' | 'end';
  readonly startsLine: boolean;
  readonly followsSpace: boolean;
  /** A macro's name within its own expansion, which is never expanded again. */
  readonly isPainted?: boolean;
}

// A quote that is never closed takes the rest of its line, which may be in an inactive block.
// The counts are LIMITS.length, and keep the matcher within its stack.
const TOKEN =
  /(\/\/.*|\/\*[^]*?(?:\*\/|$)|\s+)|([\p{L}_$][\p{L}\p{N}_$]{0,65536})|(\.?\d(?:[eEpP][+-]|[\w.]){0,65536})|("(?:\\.|[^"\\\n]){0,65536}"?)|('(?:\\.|[^'\\\n]){0,65536}'?)|\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||\^\^|##|[-+*/%&|^<>=!]=|[^]/gu;
const KINDS = ['name', 'number', 'string', 'character'] as const;
const CONTINUATION = /\\[ \t]{0,80}$/;

export const fileOf = (text: string, path?: string): SourceFile => ({ path, lines: toLines(text) });

/** Source of the library's own, which no message may point into. */
export const ourFile = (text: string): SourceFile => ({ ...fileOf(text), isOurs: true });

/** The text with continued lines joined, and where each line starts in it. */
function splice(lines: readonly string[]): { text: string; starts: number[] } {
  const starts: number[] = [];
  let length = 0;
  const parts = lines.map((line) => {
    const part = CONTINUATION.test(line) ? line.replace(CONTINUATION, '') : `${line}\n`;
    starts.push(length);
    length += part.length;
    return part;
  });
  return { text: parts.join(''), starts };
}

/** Comments are left out. `lines` may stand in for the file's own, with parts blanked. */
export function tokenise(file: SourceFile, lines = file.lines): Token[] {
  const { text, starts } = splice(lines);
  if (text.length > LIMITS.characters) {
    const message = `the file has more than ${LIMITS.characters} characters`;
    throw new Refusal({ file, line: 1, column: 1 }, message);
  }
  const tokens: Token[] = [];
  let [line, startsLine, followsSpace] = [1, true, false];
  for (const match of text.matchAll(TOKEN)) {
    const { 0: word, 1: gap, index } = match;
    while (line < starts.length && starts[line]! <= index) line++;
    const column = index - starts[line - 1]! + 1;
    if (gap === undefined) {
      const kind = KINDS.find((_, group) => match[group + 2] !== undefined) ?? 'mark';
      const token: Token = { text: word, kind, file, line, column, startsLine, followsSpace };
      if (word.length > LIMITS.length)
        throw new Refusal(token, `this has more than ${LIMITS.length} characters`);
      if (tokens.push(token) > LIMITS.tokens)
        throw new Refusal(token, `the file has more than ${LIMITS.tokens} tokens`);
      [startsLine, followsSpace] = [false, false];
    } else {
      if (gap.startsWith('/*') && !gap.endsWith('*/'))
        throw new Refusal({ file, line, column }, 'this comment has no end');
      startsLine ||= !gap.startsWith('/') && gap.includes('\n');
      followsSpace = true;
    }
  }
  return tokens;
}

export const spell = (tokens: readonly Token[]): string =>
  tokens.map(({ text, followsSpace }, at) => (at > 0 && followsSpace ? ` ${text}` : text)).join('');

const CLOSERS = new Map(['()', '[]', '{}'].map((pair) => [pair[0]!, pair[1]!]));

export const isOpener = ({ text }: Pick<Token, 'text'>): boolean => CLOSERS.has(text);

export const isCloser = ({ text }: Pick<Token, 'text'>): boolean =>
  text === ')' || text === ']' || text === '}';

/** A bracket that has no partner, which says more than a parser's complaint further on. */
export function unmatchedBracket(tokens: readonly Token[]): Token | undefined {
  const open: Token[] = [];
  for (const token of tokens) {
    if (isOpener(token)) open.push(token);
    if (!isCloser(token)) continue;
    const opener = open.pop();
    if (!opener || CLOSERS.get(opener.text) !== token.text) return opener ?? token;
  }
  return open.pop();
}
