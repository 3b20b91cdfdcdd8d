// Joins defines, source and headers into the one text that the driver builds. Headers are pasted
// in because drivers disagree on quoting in -I, and some cache a build without watching them.
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { mismatch, OpenCLError } from '../../base/errors';
import { checkRecord, checkString } from '../../base/validate';
import { blankComments, decodeSource, toLines } from '../../base/source-text';
import { BUILT_IN_HEADERS } from '../../language/headers/index';

/** What the compiler calls the text in its messages. */
export const UNIT_NAME = '<source>';
export const DEFINES_NAME = '<defines>';

export interface Line {
  text: string;
  /** Left out for the caller's own source. */
  file?: string;
  number: number;
}

export interface TranslationUnit {
  text: string;
  /** Where each line of UNIT_NAME came from. */
  lines: Line[];
  /** The lines of text that come before those. */
  preludeLines: number;
  options: string[];
  /** False where the driver may read files that the text does not show. */
  isSelfContained: boolean;
}

const INCLUDE = /^\s*#\s*include\s*(?:"([^"]+)"|<([^>]+)>)/;
const PRAGMA_ONCE = /^\s*#\s*pragma\s+once\b/;

function defineLines(defines: unknown): string[] {
  return Object.entries(checkRecord('defines', defines)).map(([name, value]) => {
    if (!/^[A-Za-z_]\w*(\([\w\s,.]*\))?$/.test(name) || name.includes('\n')) {
      throw OpenCLError.invalidArgument('key in defines', 'the name of a macro', name);
    }
    const isText = typeof value === 'string' && !/[\r\n\0]|\\\s*$/.test(value);
    if (isText || typeof value === 'bigint' || Number.isFinite(value))
      return `#define ${name} ${String(value)}`;
    if (typeof value === 'boolean') return `#define ${name} ${Number(value)}`;
    throw OpenCLError.invalidArgument(
      `defines.${name}`,
      'a string of one line, a finite number or a boolean',
      value,
    );
  });
}

function checkStrings(parameter: string, value: unknown): string[] {
  if (!Array.isArray(value))
    throw OpenCLError.invalidArgument(parameter, 'an array of strings', value);
  return value.map((item, index) => checkString(`${parameter}[${index}]`, item));
}

async function findHeader(
  name: string,
  directories: string[],
): Promise<{ path: string; text: string } | undefined> {
  for (const directory of directories) {
    const path = resolve(directory, name);
    try {
      return { path, text: decodeSource(await readFile(path)) };
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (!['ENOENT', 'ENOTDIR', 'EISDIR'].includes(code ?? '')) {
        throw mismatch('includeDirs', 'headers that can be read', message);
      }
    }
  }
  const text = BUILT_IN_HEADERS.get(name);
  return text === undefined ? undefined : { path: name, text };
}

/** `chain` is the headers being read, innermost last. */
async function expand(source: string, includeDirs: string[], chain: string[]): Promise<Line[]> {
  const file = chain.at(-1);
  const texts = toLines(source);
  const code = blankComments(texts.join('\n')).split('\n');
  const parts: Line[][] = [];
  let guard: string | undefined;

  for (const [index, text] of texts.entries()) {
    const line = { text, file, number: index + 1 };
    const once = file === undefined ? null : PRAGMA_ONCE.exec(code[index]!);
    const include = INCLUDE.exec(code[index]!);
    const beside = file !== undefined && include?.[1] ? [dirname(file)] : [];
    // One that is not found may be in an inactive block, so the compiler has the last word.
    const header =
      include && (await findHeader(include[1] ?? include[2]!, [...beside, ...includeDirs]));
    if (once) {
      guard = `NODENCL_ONCE_${Buffer.from(file!).toString('hex')}`;
      parts.push(replaceDirective(line, once, []));
    } else if (header) {
      const isCircular = chain.includes(header.path);
      const body = isCircular
        ? []
        : await expand(header.text, includeDirs, [...chain, header.path]);
      parts.push(replaceDirective(line, include, body));
    } else {
      parts.push([line]);
    }
  }
  if (!guard) return parts.flat();
  const added = (text: string): Line => ({ text, file, number: 1 });
  return [added(`#ifndef ${guard}`), added(`#define ${guard}`), ...parts.flat(), added('#endif')];
}

/** Keeps what stands around the directive, which may be the ends of comments. */
function replaceDirective(line: Line, [directive]: RegExpExecArray, body: Line[]): Line[] {
  const before = line.text.slice(0, directive.indexOf('#'));
  return [{ ...line, text: before }, ...body, { ...line, text: line.text.slice(directive.length) }];
}

/** The folders that raw options give with -I. */
function foldersIn(options: string[]): string[] {
  const found = options.join(' ').matchAll(/(?:^|\s)-I\s*(?:"([^"]+)"|(\S+))/g);
  return [...found].map(([, quoted, plain]) => resolve(quoted ?? plain!));
}

export async function assemble(
  source: string,
  given: Record<string, unknown>,
  markLines: boolean,
): Promise<TranslationUnit> {
  const defines = defineLines(given.defines ?? {});
  const includeDirs = checkStrings('includeDirs', given.includeDirs ?? []).map((path) =>
    resolve(path),
  );
  const raw = given.buildOptions ?? [];
  const options = typeof raw === 'string' ? [raw] : checkStrings('buildOptions', raw);

  const lines = await expand(source, [...includeDirs, ...foldersIn(options)], []);
  const body = lines.map((line) => line.text).join('\n');
  const isSelfContained =
    !/^\s*#\s*include|__has_include/m.test(blankComments(body)) &&
    !options.some((option) => option.includes('-include'));
  // For the includes that only the compiler can resolve, such as those named by a macro.
  if (!isSelfContained)
    options.push(...includeDirs.filter((path) => !/\s/.test(path)).map((path) => `-I ${path}`));
  const mark = (name: string): string[] => (markLines ? [`#line 1 "${name}"`] : []);
  const prelude = [...mark(DEFINES_NAME), ...defines, ...mark(UNIT_NAME)];
  const text = [...prelude, body, ''].join('\n');
  return { text, lines, preludeLines: prelude.length, options, isSelfContained };
}
