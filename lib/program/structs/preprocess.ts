// The source after the device's own preprocessor, which spells it out as a string.
import { blankComments } from '../../base/source-text';
import { type Built, PROBE, unansweredProbe, withProbe } from '../probing/variants';
import { tokensOf } from './declarations';

const DIRECTIVE = /^([ \t]*#.*)$/m;
const MAKES_NO_TEXT = /^\s*#\s*(line|pragma|warning)\b/;
const INCLUDE = /^\s*#\s*include/;
const PARENTHESES: Record<string, string> = { '(': 'NODENCL_OPEN', ')': 'NODENCL_CLOSE' };

/** Empties functions and tables, since the string must fit in constant memory. */
function withoutBodies(tokens: string[]): string[] {
  const kept: string[] = [];
  const opened: number[] = [];
  for (const token of tokens) {
    if (token === '{') opened.push(kept.length);
    const start = token === '}' ? opened.pop() : undefined;
    if (start !== undefined) {
      const before = kept[start - 1];
      const isCode =
        before === ')' && (kept.includes('=', start) || kept.includes('return', start));
      if (isCode || before === '=') kept.splice(start + 1, Infinity, '=');
    }
    kept.push(token);
  }
  return kept;
}

/** The argument of a macro needs balanced parentheses, and an #if may stand between a pair. */
function withBalance(tokens: string[]): string[] {
  const unmatched: number[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token === ')' && tokens[unmatched.at(-1) ?? -1] === '(') unmatched.pop();
    else if (token === '(' || token === ')') unmatched.push(index);
  }
  return tokens.map((token, index) => (unmatched.includes(index) ? PARENTHESES[token]! : token));
}

/** Directives stay, and the code between them becomes string literals, which C joins. */
function quote(part: string): string {
  if (MAKES_NO_TEXT.test(part)) return '';
  // A header that is left to the driver may declare members that would be missed.
  if (INCLUDE.test(part)) return '#error';
  if (DIRECTIVE.test(part)) return part;
  return `NODENCL_EXPAND(${withBalance(withoutBodies(tokensOf(part))).join(' ')}) " "`;
}

async function askPreprocessor(built: Built, parts: string[]): Promise<string | undefined> {
  const text = `#define NODENCL_QUOTE(...) #__VA_ARGS__
    #define NODENCL_EXPAND(...) NODENCL_QUOTE(__VA_ARGS__)
    __constant char nodencl_text[] = ""
    ${parts.map(quote).join('\n')}
    ;
    __kernel void ${PROBE}(__global int* nodencl_size, __global char* nodencl_out) {
      for (int nodencl_at = 0; nodencl_at < *nodencl_size; nodencl_at++)
        nodencl_out[nodencl_at] = nodencl_text[nodencl_at];
      *nodencl_size = sizeof nodencl_text;
    }`;
  return await withProbe(built, text, async (run) => {
    const size = new Int32Array(1);
    await run({ nodencl_size: size, nodencl_out: null });
    if (!size[0]) throw unansweredProbe(built);
    const bytes = Buffer.alloc(size[0]);
    await run({ nodencl_size: size, nodencl_out: bytes });
    return Object.entries(PARENTHESES).reduce(
      (code, [mark, standIn]) => code.replaceAll(standIn, mark),
      bytes.toString('utf8', 0, bytes.length - 1),
    );
  });
}

/** With no comments, directives or macros. Nothing if that cannot be had. */
export async function preprocess(built: Built): Promise<string | undefined> {
  const code = blankComments(built.text.replaceAll('\\\n', ''));
  const parts = code.split(DIRECTIVE);
  const telling = parts.filter((part) => !MAKES_NO_TEXT.test(part));
  const hasMacros =
    telling.some((part) => DIRECTIVE.test(part)) || /-D|-include/.test(built.options);
  return hasMacros ? await askPreprocessor(built, parts) : telling.join(' ');
}
