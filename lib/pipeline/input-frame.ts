import type { OpenCLBuffer } from '../memory/types';
import type { FrameTiming } from './files/types';
import type { Filled } from './sources/feed';
import type { DeviceStore, Store } from './stores';
import type { DecodedFrame } from './types';

export type Input = OpenCLBuffer | DecodedFrame;

/** A frame of one source. Steps share it, and it goes to each device that needs it only once. */
export class InputFrame {
  readonly #loads = new Map<DeviceStore, Promise<Input>>();
  readonly #buffers = new Map<Store, Buffer>();
  #users = 1;

  constructor(
    private readonly filled: Filled,
    home: Store,
  ) {
    if ('bytes' in filled) this.#buffers.set(home, filled.bytes);
  }

  get timing(): FrameTiming | undefined {
    return this.filled.timing;
  }

  /** The frame in that store, on its way to the device. */
  load(store: DeviceStore, queue: number): Promise<Input> {
    const load = this.#loads.get(store) ?? this.#load(store, queue);
    this.#loads.set(store, load);
    return load;
  }

  hold(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users > 0) return;
    this.#buffers.forEach((buffer, store) => store.giveBack(buffer));
    if ('giveBack' in this.filled) this.filled.giveBack();
  }

  async #load(store: DeviceStore, queue: number): Promise<Input> {
    if ('frame' in this.filled) return this.filled.frame;
    const { bytes, over } = this.filled;
    if (!this.#buffers.has(store)) {
      const copy = await store.take(bytes.length);
      this.#buffers.set(store, copy);
      await store.copy(bytes, copy, 0);
    }
    const buffer = this.#buffers.get(store) as OpenCLBuffer;
    if (buffer.reserved) await buffer.hostAccess('none', queue);
    return over ? over(buffer) : buffer;
  }
}
