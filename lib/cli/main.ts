#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { OpenCLError } from '../base/errors';
import { check } from './check';
import { devices } from './devices';
import { doctor } from './doctor';
import { type Report, VERSION } from './report';

const USAGE = `Usage: nodencl <command> [options]

Commands:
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

/** Throws for bad arguments, before anything has been done. */
function parseCommand(args: string[]): () => Report | Promise<Report> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [command, file, ...extra] = positionals;
  if (values.help) return () => ({ ok: true, data: { usage: USAGE }, text: USAGE });
  if (values.version) return () => ({ ok: true, data: { version: VERSION }, text: VERSION });
  if (command === 'check') {
    if (file === undefined || extra.length > 0)
      throw OpenCLError.invalidArgument('file', 'one file to check', positionals.slice(1));
    return () => check(file, values);
  }
  if (file !== undefined || (command !== 'devices' && command !== 'doctor')) {
    throw OpenCLError.invalidArgument(
      'command',
      'devices, doctor or check <file.cl>',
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
  return command === 'devices' ? devices : () => doctor(seconds);
}

async function main(args: string[]): Promise<number> {
  const wantsJson = args.includes('--json');
  let run: ReturnType<typeof parseCommand> | undefined;
  try {
    run = parseCommand(args);
    const { ok, data, text } = await run();
    console.log(wantsJson ? JSON.stringify({ ok, ...data }, null, 2) : text);
    return ok ? 0 : 1;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (wantsJson) console.log(JSON.stringify({ ok: false, error: { code, message } }, null, 2));
    else console.error(run ? message : `${message}\n\n${USAGE}`);
    return run ? 1 : 2;
  }
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
