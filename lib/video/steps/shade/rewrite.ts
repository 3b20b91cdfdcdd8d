// A user's source as it goes into a kernel: under names of its own, and fit to be vectorised.
import type { Diagnostic } from '../../../index';
import { STAGE_PREFIX_LENGTH } from '../../compile/emit';
import type { UserCode } from '../../compile/stage';
import mathsText from './maths.cl';
import type { Outline } from './outline';
import pixelText from './pixel.cl';
import type { Token } from './tokens';

const LIBRARY = pixelText + mathsText;
const FAST_PREFIX = 'nodencl_';
const OWN_PREFIX = 'user_';
const INLINED = '__attribute__((always_inline)) ';

/** The built-in functions that maths.cl has a version of. */
const FAST = new Set(
  [...mathsText.matchAll(/^NODENCL_(?:UNARY|BINARY)\((\w+)/gm)].map(([, name]) => name),
);

const DOUBLE_CONSTANT = /^M_(E|LOG2E|LOG10E|LN2|LN10|PI|PI_[24]|[12]_PI|2_SQRTPI|SQRT2|SQRT1_2)$/;
const ADDED_TO_NAMES = new RegExp(`\\b(?:s\\d+_${OWN_PREFIX}|${FAST_PREFIX})(?=\\w)`, 'g');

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
  readonly #firstOfFunctions: ReadonlySet<Token | undefined>;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly declared: Outline,
  ) {
    this.#usesDouble = tokens.some(({ text }) => /^double\d*$/.test(text));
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
      const before =
        rewritten[line]! +
        ' '.repeat(column - ends[line]!) +
        (this.#firstOfFunctions.has(token) ? INLINED : '');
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
    const plain = text.replace(/^(native|half)_/, '');
    return FAST.has(plain) && this.tokens[at + 1]?.text === '(' ? FAST_PREFIX + plain : text;
  }
}
