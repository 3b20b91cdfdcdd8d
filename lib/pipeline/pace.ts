import { performance } from 'node:perf_hooks';

/** The share of the estimate that the newest frame has. */
const WEIGHT = 0.25;
/** A device that has been passed over for this many of its frame times gets another try. */
const RETRY_AFTER_FRAMES = 50;

/** How much work a device has, and how long it takes over a frame. */
export class Pace {
  #unfinished = 0;
  #finished = 0;
  #frameMs = 0;
  /** When the device last finished a frame, or if it was idle, got one. */
  #since = performance.now();

  begin(): void {
    if (this.#unfinished++ === 0) this.#since = performance.now();
  }

  end(): void {
    const now = performance.now();
    // The first frame says nothing, since drivers finish compiling then.
    const weight = ++this.#finished <= 2 ? 1 : WEIGHT;
    this.#frameMs += weight * (now - this.#since - this.#frameMs);
    this.#since = now;
    this.#unfinished--;
  }

  /** The one whose device would finish one more frame first. */
  static soonest<Item extends { pace: Pace }>(items: readonly Item[]): Item {
    const areKnown = items.every(({ pace }) => pace.#finished >= 2);
    const waits = items.map(({ pace }) => (areKnown ? pace.#waitMs() : pace.#unfinished));
    return items[waits.indexOf(Math.min(...waits))]!;
  }

  #waitMs(): number {
    const idleMs = this.#unfinished === 0 ? performance.now() - this.#since : 0;
    return idleMs > RETRY_AFTER_FRAMES * this.#frameMs ? 0 : (this.#unfinished + 1) * this.#frameMs;
  }
}
