import { driverError, OpenCLError } from '../base/errors';
import { withinMs } from '../base/real-time';
import { STATUS } from '../base/status';
import { abandon, addon } from '../native/channel';

const LOOK_EVERY_MS = 250;
/** A driver may connect again by itself, so a device is lost only when it stays away this long. */
const LOOKS_UNTIL_LOST = 4;

interface Watched {
  readonly id: number;
  readonly device: { readonly name: string };
}

/** Ends a context's waits when its driver will never answer them. */
export class Watchdog {
  /** Why the driver was given up, once it has been. */
  verdict: OpenCLError | undefined;

  /** `engine` must be the owner of the waits. */
  constructor(private readonly engine: Watched) {}

  /** Gives up if the device goes away before `work` settles. */
  async watchDevice(work: Promise<unknown>): Promise<void> {
    for (let misses = 0; !(await withinMs(work, LOOK_EVERY_MS)) && !this.verdict;) {
      misses = addon().isAvailable(this.engine.id) ? 0 : misses + 1;
      if (misses < LOOKS_UNTIL_LOST) continue;
      const detail = `: the connection to ${this.engine.device.name} is lost`;
      this.#giveUp(driverError('A remote command', STATUS.CL_DEVICE_NOT_AVAILABLE, detail));
    }
  }

  /** Waits for `work`, and gives up if what is `left` of it stays the same for `milliseconds`. */
  async watchProgress(
    work: Promise<unknown>,
    what: string,
    milliseconds: number,
    left = (): number => 0,
  ): Promise<void> {
    if (milliseconds === Infinity) return void (await Promise.allSettled([work]));
    for (let before = left(); !(await withinMs(work, milliseconds)); before = left()) {
      if (left() !== before) continue;
      const message =
        `close() gave up on ${this.engine.device.name}: its driver made no progress with ${what} ` +
        `for ${milliseconds} ms. What it holds stays until the process ends. If the work really ` +
        'takes that long, raise closeTimeout';
      return this.#giveUp(new OpenCLError('ERR_DRIVER_TIMEOUT', message));
    }
  }

  #giveUp(reason: OpenCLError): void {
    addon().giveUpWaiting();
    abandon(this.engine, (this.verdict ??= reason));
  }
}
