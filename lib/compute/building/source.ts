// Joins the caller's text with the library's, and traces the compiler's errors back to the former.
import { type Diagnostic, OpenCLError } from '../../index';
import { toLines } from '../../base/source-text';

/** The caller's own text. It gets lines to itself, so that its columns stay. */
export interface Quote {
  /** The option that it came in. */
  readonly name: string;
  readonly lines: readonly string[];
  /** What is compiled, where that is the lines with parts blanked out. */
  readonly code?: string;
}

/** In the library's text, `$` starts a name that must not collide with the caller's. */
export type Part = string | Quote;

export const PREFIX = 'nodencl_';
const MAX_SHOWN = 10;

export function quote(name: string, text: unknown, mayBeEmpty = false): Quote {
  if (typeof text === 'string' && !text.includes('\0') && (mayBeEmpty || text.trim() !== ''))
    return { name, lines: toLines(text) };
  throw OpenCLError.invalidArgument(name, 'OpenCL C text', text);
}

function textOf(part: Part): string {
  return typeof part === 'string'
    ? part.replaceAll('$', PREFIX)
    : (part.code ?? part.lines.join('\n'));
}

export const join = (parts: readonly Part[]): string => parts.map(textOf).join('\n');

interface Traced {
  diagnostic: Diagnostic;
  text?: string;
  /** False for a place in the library's text, which is put at the end of the quote before it. */
  isExact: boolean;
}

function trace(diagnostic: Diagnostic, parts: readonly Part[]): Traced {
  if (diagnostic.file !== undefined) return { diagnostic, isExact: true };
  const at = ({ name, lines }: Quote, line: number, column: number, isExact: boolean): Traced => ({
    diagnostic: { ...diagnostic, file: `<${name}>`, line, column },
    text: lines[line - 1],
    isExact,
  });
  let { line } = diagnostic;
  let last: Quote | undefined;
  for (const part of parts) {
    const count = toLines(textOf(part)).length;
    if (typeof part !== 'string') last = part;
    if (line <= count && part === last) return at(last, line, diagnostic.column, true);
    if ((line -= count) <= 0) break;
  }
  if (!last) return { diagnostic, isExact: false };
  return at(last, last.lines.length, last.lines.at(-1)!.length + 1, false);
}

function show({ diagnostic: { file, line, column, severity, message }, text }: Traced): string {
  const heading = `${file ?? '<source>'}:${line}:${column}: ${severity}: ${message}`;
  if (text === undefined) return heading;
  return `${heading}\n  ${text}\n  ${text.slice(0, column - 1).replace(/[^\t]/g, ' ')}^`;
}

/** The error of a failed build, with its places counted in the caller's own text. */
export function explain(error: unknown, parts: readonly Part[]): unknown {
  if (!(error instanceof OpenCLError) || !error.diagnostics) return error;
  const errors = error.diagnostics
    .filter(({ severity }) => severity === 'error')
    .map((diagnostic) => trace(diagnostic, parts));
  if (errors.length === 0) return error;
  // After the first, errors in the library's text only follow from the caller's.
  const causes = errors.filter(({ isExact }, index) => isExact || index === 0);
  const unique = new Map(causes.map((each) => [show(each), each.diagnostic]));
  const message = [error.message.split('\n')[0], ...[...unique.keys()].slice(0, MAX_SHOWN)];
  const { errno, call, buildLog } = error;
  return Object.assign(new OpenCLError(error.code, message.join('\n')), {
    errno,
    call,
    buildLog,
    diagnostics: [...unique.values()],
  });
}
