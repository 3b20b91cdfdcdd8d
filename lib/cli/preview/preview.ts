// `nodencl preview`: starts the server, and leaves it running until it is interrupted.
import { spawn } from 'node:child_process';
import { access } from 'node:fs/promises';
import { OpenCLError } from '../../index';
import { checkRereadable, measuredSteps } from '../measure/steps';
import { openDevice } from '../measure/survey';
import type { Report } from '../report';
import type { Settings } from './arguments';
import { Footage } from './footage';
import { serve } from './server';
import { Session } from './session';

const OPENERS: Partial<Record<string, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function openBrowser(url: string): void {
  const [file, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  const advise = (): void => console.error('No browser could be started. Open the address in one');
  spawn(file!, [...args, url], { detached: true, stdio: 'ignore' })
    .once('error', advise)
    .once('exit', (code) => code && advise())
    .unref();
}

/** An error within a file can be mended while the preview runs. A wrong name cannot. */
async function checkFiles({ input, steps: { shades, lut } }: Settings): Promise<void> {
  if (input !== undefined) await checkRereadable(input, 'a preview moves about in it');
  for (const path of lut ? [...shades, lut.path] : shades) {
    await access(path).catch(({ code }: NodeJS.ErrnoException) => {
      const option = shades.includes(path) ? '--shade' : '--lut';
      throw OpenCLError.invalidArgument(option, `a file that can be read (${code})`, path);
    });
  }
}

export async function preview(given: Settings, signal: AbortSignal): Promise<Report> {
  const closers: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await Promise.allSettled([closer()]);
  };
  try {
    await checkFiles(given);
    const { steps, notes } = await measuredSteps({ ...given, input: given.input! }, signal);
    const settings = { ...given, steps };
    const warn = (note: string): void => void (notes.includes(note) || notes.push(note));
    const footage = await Footage.open(settings, { signal, logger: { warn } });
    closers.push(() => footage.close());
    const context = await openDevice(settings.devices, console.error);
    closers.push(() => context.close());
    const session = await Session.open(context, settings, footage, notes);
    closers.push(() => session.close());
    const server = await serve(session, settings.port);
    closers.push(() => server.close());
    signal.throwIfAborted();
    signal.addEventListener('abort', () => void close());
    session.on('problem', console.error);
    void session.rebuild();
    session.prepare();
    if (settings.opens) openBrowser(server.url);
    return { ok: true, data: { url: server.url }, text: server.url };
  } catch (error) {
    await close();
    signal.throwIfAborted();
    throw error;
  }
}
