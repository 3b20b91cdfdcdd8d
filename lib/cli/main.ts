#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { OpenCLError } from '../base/errors';
import { detectSystem } from '../device/platform';
import type * as Commands from './deferred';
import { type Report, VERSION } from './report';
import { catchInterruption } from './video/interruption';
import { VIDEO_USAGE } from './video/usage';

const USAGE = `Usage: nodencl <command> [options]

Commands:
  video <in> <out>    Convert a clip, or run effects on it (see nodencl video --help)
  devices             List the OpenCL devices
  doctor              Run a kernel on every device, and say what is wrong or missing
  check <file.cl>     Build a file, and print its kernels' signatures or its errors

Options:
  --json              Print JSON
  --timeout <s>       doctor: how long a driver may take (default 60)
  --device <name>     check: gpu, cpu or part of a name (default NODENCL_DEVICE, else the first GPU)
  -I <dir>            check: look for headers here too
  -D <name[=value]>   check: define a macro
  -h, --help          Print this
  -v, --version       Print the version

The exit code is 0 when all is well, 1 when something is wrong, and 2 for bad arguments.`;

const OPTIONS = {
  json: { type: 'boolean' },
  timeout: { type: 'string', default: '60' },
  device: { type: 'string' },
  include: { type: 'string', short: 'I', multiple: true },
  define: { type: 'string', short: 'D', multiple: true },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const MAX_TIMEOUT = 86_400;
/** How long a read of a pipe that cannot be given up, as on Windows, may delay the exit. */
const EXIT_PATIENCE_MS = 500;

type Command = () => Report | Promise<Report>;

const commands = (): typeof Commands => require('./deferred') as typeof Commands;

const help = (usage: string): Report => ({ ok: true, data: { usage }, text: usage });

/** `usesStdout` is set where the frames go there, which leaves standard error for the report. */
function parseVideo(args: string[]): { run: Command; usesStdout?: boolean } {
  const signal = catchInterruption();
  // Drivers take about as long to load as our own modules do, and can do so meanwhile.
  if (args.length > 2) detectSystem().catch(() => undefined);
  const { parseVideoArguments, video } = commands();
  const settings = parseVideoArguments(args.toSpliced(args.indexOf('video'), 1));
  if (!settings) return { run: () => help(VIDEO_USAGE) };
  const { output } = settings;
  return {
    run: () => video(settings, signal),
    usesStdout: typeof output !== 'string' || output === '/dev/stdout',
  };
}

/** Throws for bad arguments, before anything has been done. */
function parseCommand(args: string[]): Command {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [command, file, ...extra] = positionals;
  if (values.help) return () => help(USAGE);
  if (values.version) return () => ({ ok: true, data: { version: VERSION }, text: VERSION });
  if (command === 'check') {
    if (file === undefined || extra.length > 0)
      throw OpenCLError.invalidArgument('file', 'one file to check', positionals.slice(1));
    return () => commands().check(file, values);
  }
  if (file !== undefined || (command !== 'devices' && command !== 'doctor')) {
    throw OpenCLError.invalidArgument(
      'command',
      'video <in> <out>, devices, doctor or check <file.cl>',
      positionals.join(' '),
    );
  }
  const seconds = Number(values.timeout);
  if (!(seconds > 0 && seconds <= MAX_TIMEOUT)) {
    throw OpenCLError.invalidArgument(
      '--timeout',
      `seconds above 0 and up to ${MAX_TIMEOUT}`,
      values.timeout,
    );
  }
  return command === 'devices' ? commands().devices : () => commands().doctor(seconds);
}

async function main(args: string[]): Promise<number> {
  const wantsJson = args.includes('--json');
  const isVideo = args.find((arg) => arg !== '--json') === 'video';
  let print = console.log;
  let run: Command | undefined;
  try {
    const command = isVideo ? parseVideo(args) : { run: parseCommand(args) };
    run = command.run;
    if (command.usesStdout) print = console.error;
    const { ok, data, text } = await run();
    print(wantsJson ? JSON.stringify({ ok, ...data }, null, 2) : text);
    return ok ? 0 : 1;
  } catch (error) {
    const { code, message, exitCode = 1 } = error as NodeJS.ErrnoException & { exitCode?: number };
    const usage = isVideo ? `${VIDEO_USAGE.split('\n')[0]}; --help lists them` : USAGE;
    if (wantsJson) print(JSON.stringify({ ok: false, error: { code, message } }, null, 2));
    else console.error(run ? message : `${message}\n\n${usage}`);
    return run ? exitCode : 2;
  } finally {
    if (isVideo) setTimeout(() => process.exit(), EXIT_PATIENCE_MS).unref();
  }
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
