/** What a command found, for programs and for people. */
export interface Report {
  ok: boolean;
  data: object;
  text: string;
}

export const VERSION = (require('../../package.json') as { version: string }).version;

export function table(rows: string[][], indent = ''): string {
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const line = (row: string[]): string =>
    row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ');
  return rows.map((row) => indent + line(row).trimEnd()).join('\n');
}
