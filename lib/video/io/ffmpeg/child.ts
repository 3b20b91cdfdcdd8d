// Runs FFmpeg's programs, with an argument list and no shell.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { OpenCLError } from '../../../index';
import { atExit } from '../clip/at-exit';

type Program = 'ffmpeg' | 'ffprobe';

const INSTALL: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'winget install Gyan.FFmpeg',
  darwin: 'brew install ffmpeg',
  linux: 'sudo apt install ffmpeg',
};
const MAX_LOG_LENGTH = 16_384;
const LINES_SHOWN = 8;
/**
 * glibc would give each frame's memory back to the system, and fault it in again for the next, which
 * at UHD costs as much as decoding. Other C libraries ignore these, and the user's own values count first.
 */
const KEEP_MEMORY = {
  MALLOC_ARENA_MAX: '1',
  MALLOC_MMAP_MAX_: '0',
  MALLOC_TRIM_THRESHOLD_: `${2 ** 31}`,
};

/** Absolute and with its protocol, so that no colon or dash in the name means anything. */
export const urlOf = (path: string): string => `file:${resolve(path)}`;

/** Has each line say its level, which unlike its words is the same in every release. */
export const logLevel = (level: 'warning' | 'error'): string[] => ['-v', `repeat+level+${level}`];

export interface LogLine {
  /** The parts of FFmpeg that speak, such as a decoder. */
  sources: string[];
  isError: boolean;
  text: string;
}

function parseLine(line: string): LogLine {
  const sources = [...line.matchAll(/\[([^\]]+) @ \w+\]/g)].map(([, name]) => name!);
  const text = line.replace(/ @ \w+\]/g, ']').replace(/\[(warning|error|fatal|panic)\] /, '');
  return { sources, isError: /\[(error|fatal|panic)\] /.test(line), text: text.trim() };
}

function notStarted(program: Program, subject: string, cause: NodeJS.ErrnoException): Error {
  const command = INSTALL[process.platform];
  const state = cause.code === 'ENOENT' ? 'was not found' : `did not start (${cause.code})`;
  const message =
    `FFmpeg is needed to ${subject}, but ${program} ${state}. Install it ` +
    `${command ? `with "${command}" or ` : ''}from https://ffmpeg.org/download.html, or set ` +
    `${program.toUpperCase()}_PATH. Raw frames and y4m need no FFmpeg`;
  return new OpenCLError('ERR_NO_FFMPEG', message, { cause });
}

export class Child {
  readonly process: ChildProcessWithoutNullStreams;
  /** Settles once the program has gone, and rejects unless it succeeded. */
  readonly done: Promise<void>;
  /** The end of what it has printed to its standard error. */
  log = '';
  readonly #url: string | undefined;

  /**
   * @param subject Completes "FFmpeg could not", as in "read in.mov".
   * @param hear Is told of each line of its standard error, and says whether `log` should have it.
   */
  constructor(
    program: Program,
    args: readonly string[],
    subject: string,
    hear: (line: LogLine) => boolean = () => true,
  ) {
    // A message about a file that is not yet whole has its passing name, which tells users nothing.
    this.#url = args.at(-1)!.startsWith('file:') ? args.at(-1) : undefined;
    const file = process.env[`${program.toUpperCase()}_PATH`] || program;
    const env = { ...KEEP_MEMORY, ...process.env, AV_LOG_FORCE_NOCOLOR: '1' };
    const child = (this.process = spawn(file, args, { env, windowsHide: true }));
    const forget = atExit(() => child.kill('SIGKILL'));
    createInterface({ input: child.stderr }).on('line', (text) => {
      const line = parseLine(text);
      if (hear(line)) this.log = `${this.log}${line.text}\n`.slice(-MAX_LOG_LENGTH);
    });
    // Its exit says more than a broken pipe does.
    child.stdin.on('error', () => undefined);
    this.done = new Promise<void>((succeed, fail) => {
      child.on('error', (error) => fail(notStarted(program, subject, error)));
      child.on('close', (code, signal) => {
        if (code === 0) return succeed();
        const ending = signal ? `it was ended by ${signal}` : `its exit code was ${code}`;
        const message = `FFmpeg could not ${subject}: ${ending}${this.lastLines()}`;
        fail(new OpenCLError('ERR_FFMPEG', message));
      });
    }).finally(forget);
    this.done.catch(() => undefined);
  }

  /** Each on a line of its own, to follow a message. */
  lastLines(): string {
    const log = this.#url ? this.log.replaceAll(this.#url, 'the file') : this.log;
    const shown = [...new Set(log.split('\n').filter(Boolean))].slice(-LINES_SHOWN);
    return shown.map((line) => `\n  ${line}`).join('');
  }

  /** Resolves once it has gone. */
  async kill(): Promise<void> {
    const { stdin, stdout, stderr, pid } = this.process;
    if (pid !== undefined) this.process.kill('SIGKILL');
    // A wrapper's own child may hold these open. It ends when they break.
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
    await this.done.catch(() => undefined);
  }
}

/** Runs a program for what it prints: to its end, or until that `isEnough`. */
export async function ask(
  program: Program,
  args: readonly string[],
  subject: string,
  signal: AbortSignal | undefined,
  isEnough?: (output: string) => boolean,
): Promise<{ output: string; log: string }> {
  signal?.throwIfAborted();
  const child = new Child(program, args, subject);
  const stop = (): void => void child.kill();
  let output = '';
  child.process.stdout.setEncoding('utf8').on('data', (text: string) => {
    output += text;
    if (isEnough?.(output)) stop();
  });
  signal?.addEventListener('abort', stop);
  const ending = child.done.catch((error: Error) => isEnough?.(output) || Promise.reject(error));
  await ending.finally(() => {
    signal?.removeEventListener('abort', stop);
    signal?.throwIfAborted();
  });
  return { output, log: child.log };
}
