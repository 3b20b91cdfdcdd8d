// What checks add to the pool: who made and released each buffer, and whether it is written after.
import { join } from 'node:path';
import type { Engine } from '../../device/engine';
import { OpenCLError } from '../../base/errors';
import { addon } from '../../native/channel';
import type { Allocation } from '../allocation';

/** The pool's record of a buffer. */
interface Pooled {
  readonly id: number;
  readonly index: number;
  readonly owner: string | undefined;
}

/** A bundle in the form of an ES module has no `__dirname`. */
const LIBRARY = typeof __dirname === 'string' ? join(__dirname, '..', '..') : undefined;
const STACK_DEPTH = 20;

/** The frames of the calls that led here, less the library's own unless there are no others. */
export function callerStack(): string {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = STACK_DEPTH;
  const frames = String(new Error().stack).split('\n').slice(1);
  Error.stackTraceLimit = stackTraceLimit;
  const callers = frames.filter((frame) => !LIBRARY || !frame.includes(LIBRARY));
  return (callers.length > 0 ? callers : frames).join('\n');
}

export class PoolAudit {
  readonly #madeAt = new WeakMap<Pooled, string>();
  /** How many buffers with each description were never released. */
  readonly #leaks = new Map<string, number>();

  constructor(private readonly engine: Engine) {}

  noteReserved(entry: Pooled, allocation: Allocation, stack: string): void {
    this.#madeAt.set(entry, stack);
    allocation.refuseWrite = undefined;
  }

  noteReleased(entry: Pooled, allocation: Allocation): void {
    const history = `It was made\n${this.#madeAt.get(entry)}\nand released\n${callerStack()}\n`;
    allocation.refuseWrite = (how) =>
      new OpenCLError(
        'ERR_BUFFER_RELEASED',
        `Buffer ${entry.index} of ${entry.owner} was ${how} after its last release(). Release it ` +
          `later, or keep it with addRef(). ${history}`,
      );
    allocation.forbidHostWrites();
  }

  /** The error for what the host has written into an idle buffer, if anything. */
  findLateWrite(entry: Pooled, allocation: Allocation): OpenCLError | undefined {
    const offset = addon().takeStrayWrite(this.engine.id, entry.id);
    return offset === undefined
      ? undefined
      : allocation.refuseWrite?.(`written at byte offset ${offset}`);
  }

  /** For a buffer that is reserved at close, or that was when the collector took it. */
  noteLeak(entry: Pooled): void {
    const description = `of ${entry.owner}, never released, made\n${this.#madeAt.get(entry)}`;
    this.#leaks.set(description, (this.#leaks.get(description) ?? 0) + 1);
  }

  describeLeaks(): string[] {
    return [...this.#leaks].map(
      ([description, count]) => `${count} ${count > 1 ? 'buffers' : 'buffer'} ${description}`,
    );
  }
}
