import type { Engine } from '../device/engine';
import type { Allocator } from '../memory/allocator';
import { access } from '../memory/transfers';
import type { BufDir, OpenCLBuffer } from '../memory/types';
import { Need } from '../native/addon';
import type { FrameTiming } from './files/types';
import type { Input, InputFrame } from './input-frame';
import type { Shape } from './options';
import { Pace } from './pace';
import { allocationOf, DeviceStore } from './stores';

export interface Host {
  engine: Engine;
  allocator: Allocator;
}

/** A context's part in a pipeline. */
export interface Member {
  open: () => Promise<Host>;
  queues: { load: number; process: number; unload: number };
  process: (step: object) => unknown;
  hasFailed: boolean;
}

/** What one output frame is made from. */
export interface Order {
  index: number;
  part: number;
  timing: FrameTiming | undefined;
  /** One of each source. */
  frames: InputFrame[];
  /** None, or the first source's frames before and after. */
  neighbours: InputFrame[];
}

/** One context's load, process and unload, for one pass of a source. */
export class Lane {
  readonly pace = new Pace();
  readonly inputs: DeviceStore[];
  readonly outputs: DeviceStore;
  /** Resolves when `process` has returned for every order so far. */
  processed: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(
    readonly member: Member,
    readonly host: Host,
    private readonly shape: Shape,
    owner: string,
  ) {
    const readsInPlace = host.engine.traits.usesArraysInPlace && !host.engine.settings.checks;
    const storeOf = (dir: BufDir): DeviceStore =>
      new DeviceStore(
        async (size) => {
          const buffer = await host.allocator.create(size, dir, undefined, undefined, owner);
          if (dir === 'writeonly' && !host.engine.closed) buffer.discard();
          return buffer;
        },
        member.queues.load,
        readsInPlace,
      );
    this.inputs = (shape.names ?? ['input']).map(() => storeOf('readonly'));
    this.outputs = storeOf('writeonly');
  }

  /**
   * Resolves to the output, ready for the host, or to nothing if it was no longer wanted.
   * Calls of `process` keep the order of the calls of this, and never overlap.
   */
  async make(order: Order, isWanted: () => boolean): Promise<OpenCLBuffer | undefined> {
    this.pace.begin();
    const processing = this.#process(order, this.processed, () => !this.#isClosed && isWanted());
    const turn = this.processed;
    this.processed = processing.then(
      () => undefined,
      () => turn,
    );
    const output = await processing;
    if (!output || this.#isClosed) return undefined;
    // Checks would refuse a consumer that changes its frame in place.
    const need = this.host.engine.settings.checks ? Need.HostWrite : Need.HostRead;
    await access(allocationOf(output), need, this.member.queues.unload);
    this.pace.end();
    return output;
  }

  /** Releases every buffer but `kept`. */
  async close(kept?: Buffer): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.inputs, this.outputs].map((store) => store.close(kept)));
  }

  async #process(
    order: Order,
    turn: Promise<unknown>,
    isWanted: () => boolean,
  ): Promise<OpenCLBuffer | undefined> {
    const { queues, process } = this.member;
    const [inputs, neighbours, output] = await Promise.all([
      Promise.all(order.frames.map((frame, at) => frame.load(this.inputs[at]!, queues.load))),
      Promise.all(order.neighbours.map((frame) => frame.load(this.inputs[0]!, queues.load))),
      this.outputs.takeAsItIs(this.shape.outputBytes),
      turn,
    ]);
    if (!isWanted()) return undefined;
    const extras = this.#extras(order.part, inputs, neighbours);
    const step = { input: inputs[0], output, index: order.index, queue: queues.process, ...extras };
    // Nobody has asked for it, so it is not enumerable.
    if (order.timing) Object.defineProperty(step, 'time', { value: order.timing.time });
    await process(step);
    return output;
  }

  /** Only what was asked for, since a `process` may pass the rest of its step on as arguments. */
  #extras(part: number, inputs: Input[], [previous, next]: Input[]): object {
    const { names, outputsPerInput } = this.shape;
    return {
      ...(names && { inputs: Object.fromEntries(names.map((name, at) => [name, inputs[at]])) }),
      ...(previous && { previous, next }),
      ...(outputsPerInput && { part }),
    };
  }
}
