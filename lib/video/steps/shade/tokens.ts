// Splits OpenCL C into tokens: enough to find its names, with no preprocessing.

export interface Token {
  readonly text: string;
  readonly kind: 'name' | 'number' | 'other';
  /** From 0. */
  readonly line: number;
  readonly column: number;
  /** For a token in a preprocessor line, that line's tokens, from its `#` on. */
  readonly directive?: readonly Token[];
}

const TOKEN =
  /\/\/(?:\\\n|[^\n])*|\/\*[^]*?(?:\*\/|$)|\\\n|\n|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[A-Za-z_$][\w$]*|\.?\d(?:[eEpP][+-]|[\w.])*|->|[^\s]/g;

const kindOf = (text: string): Token['kind'] =>
  /^[A-Za-z_$]/.test(text) ? 'name' : /^\.?\d/.test(text) ? 'number' : 'other';

/** Comments are left out. Lines end in `\n`. */
export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart, isFirst] = [0, 0, true];
  let directive: Token[] | undefined;
  for (const { 0: text, index } of source.matchAll(TOKEN)) {
    if (text === '\n') {
      [directive, isFirst] = [undefined, true];
    } else if (!/^(\/\/|\/\*|\\\n)/.test(text)) {
      if (text === '#' && isFirst) directive = [];
      const token = { text, kind: kindOf(text), line, column: index - lineStart, directive };
      tokens.push(token);
      directive?.push(token);
      isFirst = false;
    }
    if (!text.includes('\n')) continue;
    line += text.split('\n').length - 1;
    lineStart = index + text.lastIndexOf('\n') + 1;
  }
  return tokens;
}

/** The tokens outside preprocessor lines, and outside what `#if 0` and the `#else` of `#if 1` leave out. */
export function codeOf(tokens: readonly Token[]): Token[] {
  /** For each open `#if`: whether its branch is taken, where that can be told. */
  const open: (boolean | undefined)[] = [];
  return tokens.filter((token) => {
    const { directive } = token;
    if (!directive) return !open.includes(false);
    if (token !== directive[0]) return false;
    const words = directive
      .slice(1)
      .map(({ text }) => text)
      .join(' ');
    if (words.startsWith('if'))
      open.push(words === 'if 0' ? false : words === 'if 1' ? true : undefined);
    else if (words.startsWith('endif')) open.pop();
    else if (words.startsWith('el')) open.push(open.pop() === true ? false : undefined);
    return false;
  });
}
