#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { OpenCLError } from '../base/errors';
import { detectSystem } from '../device/platform';
import type * as Commands from './deferred';
import { MEASURE_USAGE } from './measure/usage';
import { PREVIEW_USAGE } from './preview/usage';
import { type Report, VERSION } from './report';
import { catchInterruption, overdue } from './video/interruption';
import { VIDEO_USAGE } from './video/usage';

const USAGE = `Usage: nodencl <command> [options]

Commands:
  video <in> <out>    Convert a clip, or run effects on it (see nodencl video --help)
  preview [clip]      See an effect in a browser as you write it, with scopes
  measure <clip>      Report a clip's levels, light and black bars
  devices             List the OpenCL devices
  doctor              Run a kernel on every device, and say what is wrong or missing
  bench               Check a few effects on every device, and time them and the transfers
  check <file.cl>     Build a file, and print its kernels' signatures or its errors

Options:
  --json              Print JSON
  --timeout <s>       doctor, bench: how long a device may take (default 60)
  --device <name>     check: gpu, cpu or part of a name (default NODENCL_DEVICE, else the first GPU)
                      bench: that device alone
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

/** Partial files and child processes are removed at the exit. */
const exitSoon = (): void => void setTimeout(() => process.exit(), EXIT_PATIENCE_MS).unref();

const help = (usage: string): Report => ({ ok: true, data: { usage }, text: usage });

interface ClipCommand {
  usage: string;
  /**
   * Gives nothing where help is asked for. `usesStdout` is set where frames go there, which leaves
   * standard error for the report.
   */
  parse(args: string[], signal: AbortSignal): { run: Command; usesStdout?: boolean } | undefined;
}

/** These have options of their own, and clear up when they are interrupted. */
const CLIP_COMMANDS: Record<string, ClipCommand> = {
  video: {
    usage: VIDEO_USAGE,
    parse(args, signal) {
      const settings = commands().parseVideoArguments(args);
      if (!settings) return undefined;
      const { output } = settings;
      return {
        run: () => commands().measuredVideo(settings, signal),
        usesStdout: typeof output !== 'string' || output === '/dev/stdout',
      };
    },
  },
  measure: {
    usage: MEASURE_USAGE,
    parse(args, signal) {
      const settings = commands().parseMeasureArguments(args);
      return settings && { run: () => commands().measure(settings, signal) };
    },
  },
  preview: {
    usage: PREVIEW_USAGE,
    parse(args, signal) {
      const settings = commands().parsePreviewArguments(args);
      return settings && { run: () => commands().preview(settings, signal) };
    },
  },
};

function parseClipCommand(
  command: ClipCommand,
  args: string[],
): { run: Command; usesStdout?: boolean } {
  const signal = catchInterruption();
  // Drivers take about as long to load as our own modules do, and can do so meanwhile.
  if (args.some((arg) => !arg.startsWith('-'))) detectSystem().catch(() => undefined);
  const parsed = command.parse(args, signal) ?? { run: () => help(command.usage) };
  const givingUp = overdue(signal);
  // The preview has reported long before, and so has nothing more to say.
  givingUp.catch(exitSoon);
  return { ...parsed, run: () => Promise.race([parsed.run(), givingUp]) };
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
  if (file !== undefined || !['devices', 'doctor', 'bench'].includes(command ?? '')) {
    throw OpenCLError.invalidArgument(
      'command',
      'video <in> <out>, preview, measure <clip>, devices, doctor, bench or check <file.cl>',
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
  if (command === 'bench') return () => commands().bench(seconds, values);
  return command === 'devices' ? commands().devices : () => commands().doctor(seconds);
}

async function main(args: string[]): Promise<number> {
  const wantsJson = args.includes('--json');
  const name = args.find((arg) => arg !== '--json') ?? '';
  const ofClips = Object.hasOwn(CLIP_COMMANDS, name) ? CLIP_COMMANDS[name] : undefined;
  let isServing = false;
  let print = console.log;
  let run: Command | undefined;
  try {
    const command = ofClips
      ? parseClipCommand(ofClips, args.toSpliced(args.indexOf(name), 1))
      : { run: parseCommand(args) };
    run = command.run;
    if (command.usesStdout) print = console.error;
    const { ok, data, text } = await run();
    isServing = 'url' in data;
    print(wantsJson ? JSON.stringify({ ok, ...data }, null, 2) : text);
    return ok ? 0 : 1;
  } catch (error) {
    const { code, message, exitCode = 1 } = error as NodeJS.ErrnoException & { exitCode?: number };
    const usage = ofClips ? `${ofClips.usage.split('\n')[0]}; --help lists them` : USAGE;
    if (wantsJson) print(JSON.stringify({ ok: false, error: { code, message } }, null, 2));
    else console.error(run ? message : `${message}\n\n${usage}`);
    return run ? exitCode : 2;
  } finally {
    if (ofClips && !isServing) exitSoon();
  }
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
