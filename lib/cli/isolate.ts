// Work that touches a driver runs as a process of its own, which may be lost.
import { fork } from 'node:child_process';
import { join } from 'node:path';

export interface Outcome<Value> {
  /** The last that the process sent, which may have come before a problem. */
  value?: Value;
  problem?: string;
}

const MAX_STDERR = 500;

/** On Windows, a process that crashes exits with the status of its exception. */
const WINDOWS_FAULTS = new Map([
  [0xc0000005, 'access violation'],
  [0xc000001d, 'illegal instruction'],
  [0xc0000094, 'integer division by zero'],
  [0xc00000fd, 'stack overflow'],
  [0xc0000374, 'heap corruption'],
  [0xc0000409, 'abort or stack buffer overrun'],
]);

function describeExit(code: number): string {
  const status = code >>> 0;
  if (status < 2 ** 31) return `exit code ${code}`;
  const hex = `0x${status.toString(16).toUpperCase()}`;
  return WINDOWS_FAULTS.has(status) ? `${hex}, ${WINDOWS_FAULTS.get(status)}` : `exit code ${hex}`;
}

/** Runs a script of this folder, which answers with `reply`. */
export function isolated<Value>(
  script: string,
  args: readonly (string | number)[],
  seconds: number,
  env?: NodeJS.ProcessEnv,
): Promise<Outcome<Value>> {
  return new Promise((resolve) => {
    const child = fork(join(__dirname, script), args.map(String), {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      timeout: seconds * 1000,
      killSignal: 'SIGKILL',
    });
    const outcome: Outcome<Value> = {};
    let stderr = '';
    child.stderr?.on(
      'data',
      (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-MAX_STDERR)),
    );
    child.on('message', (message) => Object.assign(outcome, message));
    child.on('error', (error) => resolve({ problem: error.message }));
    child.on('close', (code, signal) => {
      const fate = child.killed
        ? `hung for ${seconds} s`
        : `crashed (${signal ?? describeExit(code ?? 0)})`;
      resolve(
        code === 0 ? outcome : { ...outcome, problem: `the driver ${fate} ${stderr}`.trim() },
      );
    });
  });
}

/** In the script: sends the outcome of its work, and lets the process end. */
export function reply(work: Promise<unknown>): void {
  void work
    .then(
      (value) => ({ value }),
      (error: Error) => ({ problem: error.message }),
    )
    .then((outcome) => process.send?.(outcome, () => process.disconnect()));
}
