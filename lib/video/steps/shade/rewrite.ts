// A user's source as it goes into a kernel: under names of its own, and fit to be vectorised.
import type { Diagnostic } from '../../../index';
import { STAGE_PREFIX_LENGTH } from '../../compile/emit';
import type { UserCode } from '../../stages/stage';
import commonText from './common.cl';
import mathsText from './maths.cl';
import type { Outline } from './outline';
import pixelText from './pixel.cl';
import type { Token } from './tokens';

const LIBRARY = pixelText + commonText + mathsText;
const FAST_PREFIX = 'nodencl_';
const OWN_PREFIX = 'user_';
const UNROLLED = '_Pragma("unroll") ';
const INLINED = '__attribute__((always_inline)) ';

/** The built-in functions that the library has a version of. */
const FAST = new Set([
  ...[...LIBRARY.matchAll(/^(?:NODENCL_(?:UN|BIN)ARY\(|#define nodencl_)(\w+)/gm)].map(
    ([, name]) => name,
  ),
  'dot',
  'length',
]);
/** The most that the bound of a loop may be, for it to be unrolled. */
const MAX_UNROLLED = 32;

const DOUBLE_CONSTANT = /^M_(E|LOG2E|LOG10E|LN2|LN10|PI|PI_[24]|[12]_PI|2_SQRTPI|SQRT2|SQRT1_2)$/;
const ADDED_TO_NAMES = new RegExp(`\\b(?:s\\d+_${OWN_PREFIX}|${FAST_PREFIX}|_cl_)(?=\\w)`, 'g');

const isDoubleLiteral = (text: string): boolean =>
  /^0x/i.test(text) ? /p[+-]?\d+$/i.test(text) : /[.e]/i.test(text) && /[\d.]$/.test(text);

/** The message for a place in a user's source, with the line quoted. */
export function showDiagnostic(
  { line, column, severity, message }: Diagnostic,
  lines: readonly string[],
): string {
  const text = lines[line - 1] ?? '';
  const caret = `${text.slice(0, column - 1).replace(/[^\t]/g, ' ')}^`;
  return `<shade>:${line}:${column}: ${severity}: ${message}\n  ${text}\n  ${caret}`;
}

export class Rewriter {
  readonly #usesDouble: boolean;
  readonly #unrollsByHand: boolean;
  readonly #firstOfFunctions: ReadonlySet<Token | undefined>;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly declared: Outline,
  ) {
    this.#usesDouble = tokens.some(({ text }) => /^double\d*$/.test(text));
    this.#unrollsByHand = tokens.some(({ text }) => text.includes('unroll'));
    this.#firstOfFunctions = new Set(declared.functions.map(({ head }) => head[0]));
  }

  /** A name as a template has it, where it is no member's. */
  nameOf(text: string): string {
    const { macros, names } = this.declared;
    const isOwn = macros.has(text) || names.has(text) || text === 'LANES' || text.includes('$');
    return isOwn ? `$${OWN_PREFIX}${text.replaceAll('$', '_')}` : text;
  }

  rewrite(lines: readonly string[]): UserCode {
    const rewritten = lines.map(() => '');
    /** For each line, where its tokens start in the kernel and where they did for the user. */
    const columns = lines.map((): [inKernel: number, given: number][] => []);
    const ends = lines.map(() => 0);
    for (const [at, token] of this.tokens.entries()) {
      const { line, column, text } = token;
      const before = rewritten[line]! + ' '.repeat(column - ends[line]!) + this.#hintBefore(at);
      const prefixes = before.split('$').length - 1;
      columns[line]!.push([before.length + prefixes * (STAGE_PREFIX_LENGTH - 1), column]);
      rewritten[line] = before + this.#textOf(at);
      ends[line] = column + text.length;
      const next = this.tokens[at + 1];
      if (!token.directive || next?.directive !== token.directive) continue;
      for (let joined = line; joined < next.line; joined++) rewritten[joined] += ' \\';
    }
    return {
      template: rewritten.join('\n'),
      library: LIBRARY,
      explain({ line, column, severity, message }) {
        const starts = columns[line - 1]!;
        const [inKernel, given] = starts.findLast(([start]) => start < column) ??
          starts[0] ?? [0, 0];
        const token = /^[\w$.]+|^./.exec(lines[line - 1]!.slice(given))?.[0] ?? '';
        const within = Math.min(Math.max(column - 1 - inKernel, 0), token.length);
        const diagnostic = {
          line,
          column: given + within + 1,
          severity,
          message: message.replace(ADDED_TO_NAMES, ''),
        };
        return { diagnostic, text: showDiagnostic(diagnostic, lines) };
      },
    };
  }

  /** A call or an inner loop that is left would stop the loop over pixels from being vectorised. */
  #hintBefore(at: number): string {
    const token = this.tokens[at]!;
    if (this.#firstOfFunctions.has(token)) return INLINED;
    if (token.text !== 'for' || this.#unrollsByHand) return '';
    const header = this.tokens
      .slice(at, at + 16)
      .map(({ text }) => text)
      .join(' ');
    const [, ...bounds] =
      /^for \( \w+ \w+ = (?:- )?(\w+) ; \w+ [<>] (?:= )?(?:- )?(\w+) ;/.exec(header) ?? [];
    const isSmall = (bound: string): boolean => parseInt(this.#valueOf(bound)) <= MAX_UNROLLED;
    return bounds.length > 0 && bounds.every(isSmall) ? UNROLLED : '';
  }

  /** The number that a macro or a constant plainly stands for, or else the word itself. */
  #valueOf(word: string): string {
    const { tokens } = this;
    const at = tokens.findIndex(({ text }) => text === word);
    const isConstant =
      ['const', 'constant'].includes(tokens[at - 2]?.text ?? '') && tokens[at + 1]?.text === '=';
    const value =
      tokens[at - 1]?.text === 'define' ? tokens[at + 1] : isConstant ? tokens[at + 2] : undefined;
    return value?.text ?? word;
  }

  #textOf(at: number): string {
    const token = this.tokens[at]!;
    const { text, kind, directive } = token;
    const { macros, members } = this.declared;
    // A double would halve a CPU's vectors, and many GPUs have none.
    if (kind === 'number') return !this.#usesDouble && isDoubleLiteral(text) ? `${text}f` : text;
    if (kind === 'other') return text.replaceAll('$', '\\044');
    if (token === directive?.[1] || directive?.[1]?.text === 'pragma') return text;
    const isMember = members.has(token) || ['.', '->'].includes(this.tokens[at - 1]?.text ?? '');
    if (isMember && !macros.has(text)) return text;
    const name = this.nameOf(text);
    if (name !== text || this.#usesDouble) return name;
    if (DOUBLE_CONSTANT.test(text) && !directive?.[1]?.text.startsWith('if')) return `${text}_F`;
    const plain = text.replace(/^(native|half|fast)_/, '');
    return FAST.has(plain) && this.tokens[at + 1]?.text === '(' ? FAST_PREFIX + plain : text;
  }
}
