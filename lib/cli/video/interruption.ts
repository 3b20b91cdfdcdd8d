import { constants } from 'node:os';
import { OpenCLError } from '../../index';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Shells report a program that a signal ended as this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;

/** Turns the first of each signal into an abort, so that the work can clear up after itself. */
export async function interruptible<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (name: (typeof SIGNALS)[number]): void => {
    const error = new OpenCLError(
      'ERR_INTERRUPTED',
      `Interrupted by ${name}, before the output was whole`,
    );
    controller.abort(
      Object.assign(error, { exitCode: SIGNAL_EXIT_BASE + constants.signals[name] }),
    );
  };
  for (const name of SIGNALS) process.once(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
