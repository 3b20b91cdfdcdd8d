// What can be wrong with a user's source, and how it is shown.
import type { Diagnostic } from '../../base/errors';

/** No source, however it was made, takes the front end past these. */
export const LIMITS = {
  /** In one file. */
  characters: 16_000_000,
  /** Read from files or made by macros, in all. */
  tokens: 4_000_000,
  /** Of statements, brackets, macros' arguments and types. */
  nesting: 400,
  /** Operators in a row, and the parameters, members or overloads of one thing. */
  series: 2000,
  /** Of one token. */
  length: 65_536,
  includeDepth: 64,
  includes: 2000,
};

export interface SourceFile {
  /** Left out for text that came from no file. */
  readonly path?: string;
  readonly lines: readonly string[];
  readonly isOurs?: boolean;
}

/** Lines and columns count from 1. */
export interface Position {
  readonly file: SourceFile;
  readonly line: number;
  readonly column: number;
}

export interface Message {
  readonly at: Position;
  readonly message: string;
}

/** The source is wrong. */
export class Refusal extends Error implements Message {
  constructor(
    readonly at: Position,
    message: string,
  ) {
    super(message);
  }
}

/** The source may be right, but cannot be made into lanes. `what` is a noun, such as "goto". */
export class Unsupported extends Refusal {
  constructor(
    at: Position,
    readonly what: string,
  ) {
    super(at, `${what} is not supported`);
  }
}

export const checkNesting = (depth: number, at: Position): void => {
  if (depth > LIMITS.nesting)
    throw new Refusal(at, `this is nested more than ${LIMITS.nesting} deep`);
};

/** `things` is a plural. */
export const checkSeries = (count: number, things: string, at: Position): void => {
  if (count > LIMITS.series) throw new Refusal(at, `more than ${LIMITS.series} ${things}`);
};

/** The most of a line that is quoted on either side of a fault. */
const MAX_QUOTED = 200;

export interface Shown {
  readonly diagnostic: Diagnostic;
  /** With the line quoted. */
  readonly text: string;
}

export function show({ at, message }: Message, severity: Diagnostic['severity']): Shown {
  const { file, line, column } = at;
  const start = Math.max(column - 1 - MAX_QUOTED, 0);
  const quoted = (file.lines[line - 1] ?? '').slice(start, column + MAX_QUOTED);
  const caret = `${quoted.slice(0, column - 1 - start).replace(/[^\t]/g, ' ')}^`;
  return {
    diagnostic: { ...(file.path && { file: file.path }), line, column, severity, message },
    text: `${file.path ?? '<shade>'}:${line}:${column}: ${severity}: ${message}\n  ${quoted}\n  ${caret}`,
  };
}
