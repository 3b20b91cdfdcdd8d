import * as os from 'node:os';

/** What a command found, for programs and for people. */
export interface Report {
  ok: boolean;
  data: object;
  text: string;
}

export const VERSION = (require('../../package.json') as { version: string }).version;

/** Other runtimes report a version of Node too, which they only imitate or embed. */
function describeRuntime(): string {
  const other = ['Deno', 'Bun', 'Electron'].find((name) => process.versions[name.toLowerCase()]);
  return other ? `${other} ${process.versions[other.toLowerCase()]}` : `Node ${process.version}`;
}

export const describeSystem = (): string =>
  `nodencl ${VERSION}, ${describeRuntime()}, ${os.type()} ${os.release()} ${process.arch}, ${os.cpus()[0]?.model ?? ''}`;

export function table(rows: string[][], indent = ''): string {
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const line = (row: string[]): string =>
    row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ');
  return rows.map((row) => indent + line(row).trimEnd()).join('\n');
}
