// Waits that go on while a test framework fakes the timers, whether it did so before or after this
// file was loaded. Frameworks replace the globals and the exports of the timer modules, and at most
// shadow the methods of the scheduler, whose prototype reaches Node's own timers directly.
import { scheduler } from 'node:timers/promises';

type Scheduler = typeof scheduler;

const inherited = Object.getPrototypeOf(scheduler) as Scheduler;
// In other runtimes the scheduler is a plain object.
const methods: Scheduler = Object.hasOwn(inherited, 'wait') ? inherited : scheduler;

/** Resolves in the event loop's next check phase, like `setImmediate`. */
export const immediate: () => Promise<void> = methods.yield.bind(scheduler);

const wait: Scheduler['wait'] = methods.wait.bind(scheduler);

/** Whether the promise settles within that time. It leaves no timer behind. */
export async function withinMs(promise: Promise<unknown>, milliseconds: number): Promise<boolean> {
  const timer = new AbortController();
  try {
    return await Promise.race([
      Promise.allSettled([promise]).then(() => true),
      wait(milliseconds, { signal: timer.signal }).then(() => false),
    ]);
  } finally {
    timer.abort();
  }
}
