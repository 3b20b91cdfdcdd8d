import { OpenCLError } from '../base/errors';
import { print } from '../base/logger';
import type { OpenCLBuffer } from '../memory/types';
import type { FrameTiming } from './files/types';
import { InputFrame } from './input-frame';
import type { Lane, Order } from './lane';
import type { Shape } from './options';
import { Pace } from './pace';
import type { Feed } from './sources/feed';
import { allocationOf, HostStore, type Store } from './stores';
import { partOf, withDuration } from './timing';
import { Wakeup } from './wakeup';

/** A finished frame. */
export interface Output {
  frame: OpenCLBuffer;
  timing: FrameTiming | undefined;
}

interface Job extends Order {
  lane?: Lane;
  output?: OpenCLBuffer;
}

/** Any other error is the caller's, and would be the same on every device. */
const isDeviceFailure = (error: unknown): error is OpenCLError =>
  error instanceof OpenCLError &&
  (error.errno !== undefined || error.code === 'ERR_CONTEXT_CLOSED');

/**
 * One pass of the sources through a pipeline. It reads ahead on its own, so that neither a slow
 * source nor a slow consumer holds up the other.
 */
export class Flow {
  /** In the order of their output. The first may be with the consumer. */
  readonly #jobs: Job[] = [];
  readonly #stores: Store[];
  readonly #wakeup = new Wakeup();
  readonly #reading: Promise<void>;
  #held: Job | undefined;
  #count = 0;
  /** The index of the first frame that will not come, and why, unless it is the natural end. */
  #end: { index: number; failure?: { error: unknown } } = { index: Infinity };
  #sourceFailure: { error: unknown } | undefined;
  #isStopped = false;
  #stopping: Promise<void> | undefined;

  constructor(
    private readonly shape: Shape,
    private readonly lanes: Lane[],
    private readonly feeds: Feed[],
  ) {
    // With several devices, a frame's bytes must not be lost with the one that had them.
    this.#stores = lanes.length > 1 ? feeds.map(() => new HostStore()) : lanes[0]!.inputs;
    this.#reading = this.#readAll().then(() => this.#endAt(this.#count, this.#sourceFailure));
  }

  /** Takes back the last frame, and gives the next. Nothing at the end, or once stopped. */
  async next(): Promise<Output | undefined> {
    this.#takeBack();
    const index = this.#jobs[0]?.index ?? this.#count;
    const isReady = (): unknown =>
      this.#isStopped || index >= this.#end.index || this.#jobs[0]?.output;
    // A device may fail, and its output be lost, between the wake-up and the return.
    while (!isReady()) await this.#wakeup.until(isReady);
    if (this.#isStopped) return undefined;
    if (index < this.#end.index) {
      this.#held = this.#jobs[0]!;
      allocationOf(this.#held.output!).assertLive('output');
      return { frame: this.#held.output!, timing: this.#held.timing };
    }
    if (this.#end.failure) throw this.#end.failure.error;
    return undefined;
  }

  /** Releases all but the frame that the consumer has. */
  stop(): Promise<void> {
    this.#isStopped = true;
    this.#wakeup.notify();
    return (this.#stopping ??= this.#windDown());
  }

  /** Releases everything. */
  async close(): Promise<void> {
    await this.stop();
    await Promise.all(this.lanes.map((lane) => lane.close()));
  }

  async #windDown(): Promise<void> {
    await this.#reading;
    // Not awaited, since an abort must not wait for a `process` that is stuck.
    const processed = Promise.all(this.lanes.map((lane) => lane.processed));
    await Promise.all(this.feeds.map((feed) => feed.close(processed)));
    await Promise.all(this.lanes.map((lane) => lane.close(this.#held?.output)));
  }

  #takeBack(): void {
    const job = this.#held;
    if (!job) return;
    // The consumer may have found it empty, unless it let go of the frame itself.
    const allocation = allocationOf(job.output!);
    if (allocation.holder && allocation.freedBy !== 'freeAllocation()')
      allocation.assertLive('output');
    this.#held = undefined;
    this.#jobs.shift();
    job.lane!.outputs.giveBack(job.output!);
    for (const frame of [...job.frames, ...job.neighbours]) frame.release();
    this.#wakeup.notify();
  }

  #endAt(index: number, failure?: { error: unknown }): void {
    if (index < this.#end.index) this.#end = { index, failure };
    this.#wakeup.notify();
  }

  get #isOver(): boolean {
    return this.#isStopped || this.#end.index < Infinity;
  }

  /** Whether another frame is wanted, once there is room for it. */
  async #room(): Promise<boolean> {
    const capacity = this.shape.depth * this.lanes.length;
    await this.#wakeup.until(() => this.#jobs.length < capacity || this.#isOver);
    return !this.#isOver;
  }

  async #readAll(): Promise<void> {
    const { neighbours: looksAround, outputsPerInput = 1 } = this.shape;
    let frames = await this.#read();
    let previous = looksAround ? frames?.[0]?.hold() : undefined;
    let whole: FrameTiming | undefined;
    while (frames) {
      const own = frames[0]!.timing;
      const looksAhead = looksAround || (outputsPerInput > 1 && own && !own.duration);
      const coming = looksAhead ? await this.#read() : undefined;
      whole = withDuration(own, coming?.[0]!.timing, looksAhead ? whole : undefined);
      const neighbours = previous ? [previous, (coming ?? frames)[0]!] : [];
      for (let part = 0; part < outputsPerInput && (await this.#room()); part++) {
        const timing = whole && partOf(whole, part, outputsPerInput);
        const job = { index: this.#count++, part, timing, frames, neighbours };
        for (const frame of [...frames, ...neighbours]) frame.hold();
        this.#jobs.push(job);
        this.#dispatch(job);
      }
      previous?.release();
      previous &&= frames[0]!.hold();
      for (const frame of frames) frame.release();
      frames = looksAhead ? coming : await this.#read();
    }
  }

  /** A frame of each source. Nothing at the end of any, after an error, or once stopped. */
  async #read(): Promise<InputFrame[] | undefined> {
    // An iterator may set things for the frame that it yields, which `process` then reads.
    const takesTurns = this.lanes.length === 1 && this.feeds.some((feed) => !feed.isDirect);
    if (takesTurns) await this.#unlessOver(this.lanes[0]!.processed);
    if (!(await this.#room())) return undefined;
    const reads = this.feeds.map(async (feed, at) => {
      const store = this.#stores[at]!;
      const filled = await feed.read(store);
      return filled && new InputFrame(filled, store);
    });
    try {
      const frames = await this.#unlessOver(Promise.all(reads));
      return frames?.every((frame) => frame !== undefined) ? frames : undefined;
    } catch (error) {
      this.#sourceFailure = { error };
      return undefined;
    }
  }

  #dispatch(job: Job): void {
    const working = this.lanes.filter(({ member }) => !member.hasFailed);
    // Another pass of the same pipeline may have seen all of these fail.
    const lane = Pace.soonest(working.length > 0 ? working : this.lanes);
    job.lane = lane;
    job.output = undefined;
    const isWanted = (): boolean =>
      job.lane === lane && job.index < this.#end.index && !this.#isStopped;
    lane.make(job, isWanted).then(
      (output) => {
        if (isWanted()) job.output = output;
        this.#wakeup.notify();
      },
      (error: unknown) => {
        if (isWanted() && !this.#failOver(lane, error)) this.#endAt(job.index, { error });
      },
    );
  }

  /** Gives a failed device's frames to the others, if there are any. */
  #failOver(lane: Lane, error: unknown): boolean {
    const hasOthers = this.lanes.some((other) => other !== lane && !other.member.hasFailed);
    if (!hasOthers || !isDeviceFailure(error)) return false;
    const { device, settings } = lane.host.engine;
    if (!lane.member.hasFailed) {
      const message = `${device.name} has failed, and the pipeline goes on without it: ${error.message}`;
      print(settings.logger, 'warn', message);
    }
    lane.member.hasFailed = true;
    void lane.close(this.#held?.output);
    for (const job of this.#jobs) if (job.lane === lane && job !== this.#held) this.#dispatch(job);
    return true;
  }

  async #unlessOver<Value>(promise: Promise<Value>): Promise<Value | undefined> {
    await this.#wakeup.settledOr(promise, () => this.#isOver);
    return this.#isOver ? undefined : await promise;
  }
}
