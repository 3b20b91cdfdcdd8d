// The command line that renders what is shown.
import { format, parse } from 'node:path';
import type { Settings } from './arguments';

/** For a POSIX shell, or on Windows for PowerShell, which takes curly quotes as quotes too. */
export function quoted(word: string, platform = process.platform): string {
  if (platform === 'win32')
    return /^[\w=:./\\+-]+$/.test(word) ? word : `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
  return /^[\w%+,./:@-][\w%+,./:=@-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** An output of the same kind beside the input. The mark goes first, clear of a sequence's number. */
function namesOf(input: string | undefined): string[] {
  if (input === undefined) return ['INPUT', 'OUTPUT'];
  const { dir, base } = parse(input);
  return [input, format({ dir, base: `new-${base}` })].map((name) => name.replace(/^-/, './-'));
}

export function commandOf({ input, words }: Settings, values: ReadonlyMap<string, string>): string {
  const sets = [...values].flatMap(([name, text]) => ['--set', `${name}=${text}`]);
  return ['nodencl', 'video', ...namesOf(input), ...words, ...sets]
    .map((word) => quoted(word))
    .join(' ');
}
