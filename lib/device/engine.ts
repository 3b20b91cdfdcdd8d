import { abandon, addon, newTicket, outcomeOf, request } from '../native/channel';
import type { DetectedDevice } from './platform';
import { type Traits, traitsOf } from './traits';
import { closedError, OpenCLError } from '../base/errors';
import type { Logger } from '../base/logger';
import { MAX_UNFINISHED_COMMANDS, type NativeContext, Settle, Status } from '../native/addon';
import { turnIfDue } from '../native/pacing';
import { withinMs } from '../base/real-time';
import { isInteger } from '../base/validate';

export interface EngineSettings {
  overlapping: boolean;
  profiling: boolean;
  polling: boolean;
  checks?: boolean;
  /** How many milliseconds `close()` gives a driver that finishes nothing. */
  closeTimeout?: number;
  memory?: 'unified' | 'staged';
  logger: Logger;
}

const CLOSE_TIMEOUT_MS = 60_000;

const abandoned = new FinalizationRegistry<number>((id) => addon().closeContext(id));

/** An open native context: the device, its queues, and the work that is on its way. */
export class Engine {
  readonly id: number;
  /** From the call of `close()`, no new work is taken. */
  closed = false;
  readonly #tasks = new Set<Promise<unknown>>();
  /** Set once `close()` has given the driver up. */
  #timeout: OpenCLError | undefined;

  private constructor(
    readonly native: NativeContext,
    readonly device: DetectedDevice['info'],
    readonly traits: Traits,
    readonly queueCount: number,
    readonly settings: EngineSettings,
  ) {
    this.id = native.id;
    abandoned.register(this, this.id);
  }

  static async open(device: DetectedDevice, settings: EngineSettings): Promise<Engine> {
    const traits = traitsOf(device, settings.memory);
    const queueCount = settings.overlapping ? 3 : 1;
    const { platformIndex, deviceIndex } = device.info;
    const native = await request<NativeContext>((ticket) =>
      addon().openContext(
        { ...traits, ...settings, platformIndex, deviceIndex, queueCount },
        ticket,
      ),
    );
    return new Engine(native, device.info, traits, queueCount, settings);
  }

  assertOpen(): void {
    if (this.closed) throw closedError();
  }

  checkQueue(queue: unknown): number {
    if (isInteger(queue, 0, this.queueCount - 1)) return queue;
    const expected = this.queueCount > 1 ? '0, 1 or 2' : '0, as the context is not overlapping';
    throw OpenCLError.invalidArgument('queue', expected, queue);
  }

  /** What to await for a command just given to the addon. It has a value if the addon sent one. */
  follow<Value>(
    status: Status,
    settle: Settle,
    ticket: number,
  ): Promise<Value | undefined> | undefined {
    if (status === Status.Full) {
      throw new OpenCLError(
        'ERR_QUEUE_FULL',
        `The context already has ${MAX_UNFINISHED_COMMANDS} unfinished commands, which is the ` +
          'limit. Await some of them, or waitFinish(), before submitting more',
      );
    }
    const pending =
      status === Status.Backlogged || (status === Status.Queued && settle !== Settle.Never);
    return pending ? outcomeOf(ticket, this) : turnIfDue();
  }

  /** Gives a command to the addon, and returns something to await. */
  submit(settle: Settle, command: (ticket: number) => Status): Promise<unknown> | undefined {
    this.assertOpen();
    return this.#send(settle, command);
  }

  #send(settle: Settle, command: (ticket: number) => Status): Promise<unknown> | undefined {
    const ticket = newTicket();
    return this.follow(command(ticket), settle, ticket);
  }

  /** Taken after `close()` too, which needs it. */
  async finish(queue: number): Promise<void> {
    const settle = Settle.WhenFinished;
    await this.#send(settle, (ticket) => addon().finish(this.id, queue, settle, ticket));
  }

  /** Waits for every queue, and returns their late failures. */
  async drain(): Promise<Error[]> {
    const queues = Array.from({ length: this.queueCount }, (_, queue) => this.finish(queue));
    const outcomes = Promise.allSettled(queues);
    await this.#whileDriverWorks(outcomes, 'its queued work', () => addon().unfinished(this.id));
    return (await outcomes).flatMap((outcome) =>
      outcome.status === 'rejected' && outcome.reason !== this.#timeout
        ? [outcome.reason as Error]
        : [],
    );
  }

  /** Background work outside the queues. It is refused after `close()`, which waits for it. */
  async request<Value>(start: (ticket: number) => void): Promise<Value> {
    this.assertOpen();
    let ended = (): void => undefined;
    const task = new Promise<void>((resolve) => (ended = resolve));
    this.#tasks.add(task);
    try {
      const value = await request<Value>(start, this);
      this.assertOpen();
      return value;
    } finally {
      this.#tasks.delete(task);
      ended();
    }
  }

  /** Releases the queues, and every memory and program that is left. Throws if the driver hangs. */
  async release(): Promise<void> {
    const tasks = this.#tasks;
    await this.#whileDriverWorks(Promise.all(tasks), 'a build or an allocation', () => tasks.size);
    if (this.#timeout) {
      addon().closeContext(this.id);
    } else {
      const released = request((ticket) => addon().closeContext(this.id, ticket), this);
      await this.#whileDriverWorks(released, 'releasing the queues and memory');
    }
    if (this.#timeout) throw this.#timeout;
  }

  /** Waits for `work`. If `left` stays the same for the whole timeout, every wait is abandoned. */
  async #whileDriverWorks(work: Promise<unknown>, what: string, left = () => 0): Promise<void> {
    const { closeTimeout = CLOSE_TIMEOUT_MS } = this.settings;
    if (closeTimeout === Infinity) return void (await work);
    for (let before = left(); !(await withinMs(work, closeTimeout)); before = left()) {
      if (left() !== before) continue;
      this.#timeout = new OpenCLError(
        'ERR_DRIVER_TIMEOUT',
        `close() gave up on ${this.device.name}: its driver made no progress with ${what} for ` +
          `${closeTimeout} ms. What it holds stays until the process ends. If the work really ` +
          'takes that long, raise closeTimeout',
      );
      return abandon(this, this.#timeout);
    }
  }
}
