import { constants } from 'node:os';
import { OpenCLError } from '../../index';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Shells report a program that a signal ended as this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;
/** Nothing stops a kernel or a driver's compiler, and clearing up waits for both. */
const CLEARING_UP_MS = 3000;

/**
 * Turns the first of each signal into an abort, so that the work can clear up after itself.
 * Call it before the drivers load: a handler that is installed meanwhile may be lost to theirs.
 */
export function catchInterruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of SIGNALS) {
    process.once(name, () => {
      const message = `Interrupted by ${name}, before the output was whole`;
      const exitCode = SIGNAL_EXIT_BASE + constants.signals[name];
      controller.abort(Object.assign(new OpenCLError('ERR_INTERRUPTED', message), { exitCode }));
    });
  }
  return controller.signal;
}

/** Rejects with the interruption if the process is still there some time after it. */
export function overdue(signal: AbortSignal): Promise<never> {
  return new Promise((_, fail) => {
    const giveUp = (): void => fail(signal.reason as Error);
    signal.addEventListener('abort', () => setTimeout(giveUp, CLEARING_UP_MS).unref());
  });
}
