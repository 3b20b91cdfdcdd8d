import type { Engine } from '../device/engine';
import { OpenCLError } from '../base/errors';
import { Allocation } from '../memory/allocation';
import type { Allocator } from '../memory/allocator';
import { checkBytes } from '../memory/bytes';
import { access } from '../memory/transfers';
import type { OpenCLBuffer } from '../memory/types';
import { Need } from '../native/addon';
import type { ChunkReader } from './chunk-reader';
import type { PipelineOptions } from './types';
import { Wakeup } from './wakeup';

export interface Setup extends Required<PipelineOptions> {
  engine: Engine;
  allocator: Allocator;
  queues: { load: number; process: number; unload: number };
  owner: string;
}

interface Slot {
  input?: OpenCLBuffer;
  output?: OpenCLBuffer;
}

interface Frame {
  slot: Slot;
  unloaded: Promise<unknown>;
}

const allocationOf = (buffer: OpenCLBuffer): Allocation => Allocation.behind(buffer)!;

function release(slot: Slot): void {
  for (const buffer of [slot.input, slot.output]) if (buffer?.reserved) buffer.release();
  slot.input = slot.output = undefined;
}

/**
 * One pass of a source through a pipeline. It loads ahead on its own, so that neither a slow source
 * nor a slow consumer holds up the other. Slots keep their buffers from frame to frame: one fresh
 * from the pool belongs to the host, and a discrete device would have to upload it.
 */
export class Flow {
  readonly #slots: Slot[];
  readonly #free: Slot[];
  readonly #inFlight: Frame[] = [];
  readonly #wakeup = new Wakeup();
  readonly #loading: Promise<void>;
  /** The slot whose output the consumer has. */
  #held: Slot | undefined;
  #ending: { failed: boolean; error?: unknown } | undefined;
  #isStopped = false;
  #stopping: Promise<void> | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly reader: ChunkReader,
  ) {
    this.#slots = Array.from({ length: setup.depth }, () => ({}));
    this.#free = [...this.#slots];
    this.#loading = this.#loadAll()
      .then(
        () => void (this.#ending = { failed: false }),
        (error: unknown) => void (this.#ending = { failed: true, error }),
      )
      .then(() => this.#wakeup.notify());
  }

  /** Takes back the last frame, and gives the next. Nothing at the end, or once stopped. */
  async next(): Promise<OpenCLBuffer | undefined> {
    this.#takeBack();
    await this.#wakeup.until(() => this.#inFlight.length > 0 || this.#ending);
    const frame = this.#inFlight[0];
    if (frame) await this.#unlessStopped(frame.unloaded);
    if (this.#isStopped) return undefined;
    if (!frame) {
      if (this.#ending?.failed) throw this.#ending.error;
      return undefined;
    }
    this.#inFlight.shift();
    this.#held = frame.slot;
    return frame.slot.output;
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
    this.#slots.forEach(release);
  }

  async #windDown(): Promise<void> {
    await this.#loading;
    await this.reader.close();
    await Promise.allSettled(this.#inFlight.map((frame) => frame.unloaded));
    this.#slots.filter((slot) => slot !== this.#held).forEach(release);
  }

  #takeBack(): void {
    const slot = this.#held;
    if (!slot) return;
    this.#held = undefined;
    // A buffer that someone has kept with addRef is theirs now.
    for (const side of ['input', 'output'] as const) {
      const buffer = slot[side];
      if (buffer?.refs === 1) continue;
      if (buffer?.reserved) buffer.release();
      slot[side] = undefined;
    }
    this.#free.push(slot);
    this.#wakeup.notify();
  }

  async #loadAll(): Promise<void> {
    const { queues, outputBytes, allocator, owner, process } = this.setup;
    for (let index = 0; ; index++) {
      await this.#wakeup.until(() => this.#free.length > 0 || this.#isStopped);
      const slot = this.#free.pop();
      const input = slot && (await this.#fill(slot));
      if (!input) return;
      await input.hostAccess('none', queues.load);
      const output = (slot.output ??= await allocator.create(
        outputBytes,
        'writeonly',
        undefined,
        undefined,
        owner,
      ));
      if (this.#isStopped) return;
      await this.#unlessStopped(
        (async () => process({ input, output, index, queue: queues.process }))(),
      );
      if (this.#isStopped) return;
      const unloaded = Promise.resolve(access(allocationOf(output), Need.HostRead, queues.unload));
      // Its failure is raised when its turn comes.
      unloaded.catch(() => undefined);
      this.#inFlight.push({ slot, unloaded });
      this.#wakeup.notify();
    }
  }

  /** Nothing at the end of the source, or once stopped. */
  async #fill(slot: Slot): Promise<OpenCLBuffer | undefined> {
    const { inputBytes, queues, allocator, owner } = this.setup;
    for (let offset = 0; offset < inputBytes;) {
      const piece = this.#isStopped
        ? undefined
        : await this.#unlessStopped(this.reader.read(inputBytes - offset));
      if (this.#isStopped || (!piece && offset === 0)) return undefined;
      if (!piece) {
        const message = `The source ended in a partial frame: expected ${inputBytes} bytes, but received ${offset}`;
        throw new OpenCLError('ERR_PARTIAL_FRAME', message);
      }
      const { length } = piece;
      slot.input ??= await allocator.create(inputBytes, 'readonly', undefined, undefined, owner);
      const need = offset === 0 ? Need.HostOverwrite : Need.HostWrite;
      await access(allocationOf(slot.input), need, queues.load, {
        other: checkBytes('chunk of source', piece),
        offset,
      });
      offset += length;
    }
    return slot.input;
  }

  /** Promise.race with a promise that lasts the whole flow would keep every result alive. */
  async #unlessStopped<Value>(promise: Promise<Value>): Promise<Value | undefined> {
    let isSettled = false;
    const settle = (): void => {
      isSettled = true;
      this.#wakeup.notify();
    };
    promise.then(settle, settle);
    await this.#wakeup.until(() => isSettled || this.#isStopped);
    return this.#isStopped ? undefined : await promise;
  }
}

/** A copy of a frame, made off the JavaScript thread. */
export async function copyOf(frame: OpenCLBuffer, queue: number): Promise<Buffer> {
  const copy = Buffer.allocUnsafeSlow(frame.length);
  await access(allocationOf(frame), Need.HostRead, queue, { other: copy });
  return copy;
}
