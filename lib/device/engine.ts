import { addon, newTicket, outcomeOf, request } from '../native/channel';
import type { DetectedDevice } from './platform';
import { type Traits, traitsOf } from './traits';
import { Watchdog } from './watchdog';
import { closedError, OpenCLError } from '../base/errors';
import { type Logger, print } from '../base/logger';
import { MAX_UNFINISHED_COMMANDS, type NativeContext, Settle, Status } from '../native/addon';
import { turnIfDue } from '../native/pacing';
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
/** PoCL-Remote is known to hang there, in calls that are each one trip to the server. */
const REMOTE_RELEASE_MS = 10_000;

const abandoned = new FinalizationRegistry<number>((id) => addon().closeContext(id));

/** An open native context: the device, its queues, and the work that is on its way. */
export class Engine {
  readonly id: number;
  /** From the call of `close()`, no new work is taken. */
  closed = false;
  readonly #tasks = new Set<Promise<unknown>>();
  readonly #warnings = new Set<string>();
  readonly #watchdog = new Watchdog(this);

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

  get unloadQueue(): number {
    return this.queueCount - 1;
  }

  assertOpen(): void {
    if (this.closed) throw closedError();
    this.#assertAnswering();
  }

  warnOnce(message: string): void {
    if (this.#warnings.has(message)) return;
    this.#warnings.add(message);
    print(this.settings.logger, 'warn', message);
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
    return pending ? this.#watched(outcomeOf(ticket, this)) : turnIfDue();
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
    this.#assertAnswering();
    const settle = Settle.WhenFinished;
    await this.#send(settle, (ticket) => addon().finish(this.id, queue, settle, ticket));
  }

  /** Waits for every queue, and returns their late failures. */
  async drain(): Promise<Error[]> {
    const queues = Array.from({ length: this.queueCount }, (_, queue) => this.finish(queue));
    const outcomes = Promise.allSettled(queues);
    await this.#whileProgressing(outcomes, 'its queued work', () => addon().unfinished(this.id));
    return (await outcomes).flatMap((outcome) =>
      outcome.status === 'rejected' && outcome.reason !== this.#watchdog.verdict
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
      const value = await this.#watched(request<Value>(start, this));
      this.assertOpen();
      return value;
    } finally {
      this.#tasks.delete(task);
      ended();
    }
  }

  /** Releases the queues, and every memory and program that is left. Throws if the driver hangs. */
  async release(): Promise<void> {
    const [tasks, watchdog] = [this.#tasks, this.#watchdog];
    const { closeTimeout = this.traits.isRemote ? REMOTE_RELEASE_MS : CLOSE_TIMEOUT_MS } =
      this.settings;
    await this.#whileProgressing(Promise.all(tasks), 'a build or an allocation', () => tasks.size);
    if (watchdog.verdict) {
      addon().closeContext(this.id);
    } else {
      const released = request((ticket) => addon().closeContext(this.id, ticket), this);
      await watchdog.watchProgress(released, 'releasing the queues and memory', closeTimeout);
    }
    if (watchdog.verdict) throw watchdog.verdict;
  }

  #whileProgressing(work: Promise<unknown>, what: string, left: () => number): Promise<void> {
    const { closeTimeout = CLOSE_TIMEOUT_MS } = this.settings;
    return this.#watchdog.watchProgress(work, what, closeTimeout, left);
  }

  #watched<Value>(work: Promise<Value>): Promise<Value> {
    if (this.traits.isRemote) void this.#watchdog.watchDevice(work);
    return work;
  }

  #assertAnswering(): void {
    if (this.#watchdog.verdict) throw this.#watchdog.verdict;
  }
}
