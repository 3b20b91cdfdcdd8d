import { performance } from 'node:perf_hooks';
import type { ClipReader } from '../../video/index';

const TERMINAL_INTERVAL_MS = 200;
/** A log keeps every line. */
const LOG_INTERVAL_MS = 2000;

function clockOf(seconds: number): string {
  const whole = Math.ceil(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

/** What goes to standard error while the command runs: notes, and how far it has come. */
export class Progress {
  readonly notes: string[] = [];
  /** When the first frame came, since until then the time goes to starting up. */
  #firstAt = 0;
  #shownAt = 0;
  #shownLength = 0;

  constructor(private readonly isSilent: boolean) {
    // The work goes on though nobody is reading about it.
    process.stderr.on('error', () => undefined);
  }

  note(message: string): void {
    // Each device builds the effect, and finds the same.
    if (this.notes.includes(message)) return;
    this.notes.push(message);
    this.clear();
    if (!this.isSilent) process.stderr.write(`${message}\n`);
  }

  frame(count: number, total: number | undefined): void {
    const now = performance.now();
    if (count === 1) this.#firstAt = this.#shownAt = now;
    const { isTTY } = process.stderr;
    const interval = isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS;
    if (this.isSilent || now - this.#shownAt < interval) return;
    this.#shownAt = now;
    const speed = (1000 * (count - 1)) / (now - this.#firstAt);
    const isBounded = total !== undefined && total >= count;
    const line =
      `Frame ${count}${isBounded ? ` of ${total}` : ''}, ${speed.toFixed(1)} frames a second` +
      (isBounded ? `, ${clockOf((total - count) / speed)} left` : '');
    process.stderr.write(isTTY ? `\r${line.padEnd(this.#shownLength)}` : `${line}\n`);
    if (isTTY) this.#shownLength = line.length;
  }

  /** Leaves a terminal's line free for what is printed next. */
  clear(): void {
    if (this.#shownLength > 0) process.stderr.write(`\r${' '.repeat(this.#shownLength)}\r`);
    this.#shownLength = 0;
  }
}

/** An estimate of the frames in the part that is read. */
export function framesIn({ frameCount, span, seconds }: ClipReader): number | undefined {
  const share =
    span && seconds ? (Math.min(span.end ?? seconds, seconds) - span.start) / seconds : 1;
  return frameCount && Math.round(frameCount * share);
}
