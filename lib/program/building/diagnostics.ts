import { type Diagnostic, driverError, type OpenCLError } from '../../base/errors';
import { DEFINES_NAME, type TranslationUnit, UNIT_NAME } from './translation-unit';

const SEVERITY = '(?:fatal )?(error|warning|note): ';
/** Clang puts the severity after the place, and PoCL before it. */
const MESSAGE = new RegExp(
  `^(?:${SEVERITY})?(.+?):(\\d+):(\\d+)(?: <Spelling=.*?>)?: (?:${SEVERITY})?(.*)$`,
);
const PLACE = new RegExp(`${UNIT_NAME}:(\\d+)`, 'g');
/** What drivers call the text when it has no #line, or they take no notice of it. */
const RAW_PLACE = /^(?:input\.cl|<kernel>|<program source>|\d+):(\d+)(?=:\d)/gm;
const MAX_SHOWN = 10;

interface Located {
  diagnostic: Diagnostic;
  /** The offending line, where it is known. */
  text?: string;
}

function withUnitPlaces(log: string, { preludeLines }: TranslationUnit): string {
  return log.trim().replace(RAW_PLACE, (_, raw: string) => {
    const line = Number(raw);
    return line > preludeLines ? `${UNIT_NAME}:${line - preludeLines}` : `${DEFINES_NAME}:${line}`;
  });
}

function parseLog(log: string, unit: TranslationUnit): Located[] {
  return withUnitPlaces(log, unit)
    .split(/\r?\n/)
    .flatMap((row): Located[] => {
      const [, before, file, line, column, after, message = ''] = MESSAGE.exec(row) ?? [];
      const severity = (before ?? after) as Diagnostic['severity'] | undefined;
      if (!severity) return [];
      const origin =
        file === UNIT_NAME ? unit.lines[Math.min(Number(line), unit.lines.length) - 1] : undefined;
      if (!origin)
        return [
          { diagnostic: { file, line: Number(line), column: Number(column), severity, message } },
        ];
      // The compiler counts bytes, and editors count characters.
      const characters =
        Buffer.from(origin.text).toString('utf8', 0, Number(column) - 1).length + 1;
      const place = {
        ...(origin.file && { file: origin.file }),
        line: origin.number,
        column: characters,
      };
      return [{ diagnostic: { ...place, severity, message }, text: origin.text }];
    });
}

function show({ diagnostic: { file, line, column, severity, message }, text }: Located): string {
  const heading = `${file ?? UNIT_NAME}:${line}:${column}: ${severity}: ${message}`;
  if (text === undefined) return heading;
  return `${heading}\n  ${text}\n  ${text.slice(0, column - 1).replace(/[^\t]/g, ' ')}^`;
}

export function countErrors({ buildLog = '' }: OpenCLError): number {
  return buildLog.match(/\berror: /g)?.length ?? 0;
}

/** The compiler's output, with places counted in the caller's own files. */
export function translateLog(log: string, unit: TranslationUnit): string {
  return withUnitPlaces(log, unit).replace(PLACE, (place, line: string) => {
    const origin = unit.lines[Number(line) - 1];
    return origin ? `${origin.file ?? UNIT_NAME}:${origin.number}` : place;
  });
}

/** The addon's error for a failed build, with the compiler's messages worked in. */
export function explainBuildFailure(error: OpenCLError, unit: TranslationUnit): OpenCLError {
  const located = parseLog(error.buildLog ?? '', unit);
  const buildLog = translateLog(error.buildLog ?? '', unit);
  const errors = located.filter(({ diagnostic }) => diagnostic.severity === 'error');
  const detail =
    errors.slice(0, MAX_SHOWN).map(show).join('\n') || buildLog || 'The driver gave no build log.';
  return Object.assign(driverError('clBuildProgram', error.errno ?? 0, `:\n${detail}`), {
    buildLog,
    diagnostics: located.map(({ diagnostic }) => diagnostic),
  });
}
