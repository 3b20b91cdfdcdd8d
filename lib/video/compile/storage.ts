// The device memory that an effect owns: its tables, and the frames between its passes.
import type { clContext, OpenCLBuffer } from '../../index';
import { FrameBinder, type BoundFrame } from '../formats/frames';
import { storesReadBy, type Made, type Plan } from './planner';
import { uniformsOf, type Store } from '../stages/stage';

interface Slot {
  bytes: number;
  /** The last pass that reads what is in it. */
  busyUntil: number;
  readonly stores: Made[];
}

const binderOf = ({ format, width, height }: Store): FrameBinder =>
  new FrameBinder(format, width, height);

/** An intermediate takes the place of one that no later pass reads. */
function assignSlots({ frames }: Plan): Slot[] {
  const slots: Slot[] = [];
  for (const [index, store] of frames.slice(0, -1).entries()) {
    let slot = slots.find(({ busyUntil }) => busyUntil < index);
    if (!slot) slots.push((slot = { bytes: 0, busyUntil: 0, stores: [] }));
    slot.bytes = Math.max(slot.bytes, binderOf(store).layout.bytes + 2 * (store.margin ?? 0));
    slot.busyUntil = frames.findLastIndex(({ pass }) => storesReadBy(pass).includes(store));
    slot.stores.push(store);
  }
  return slots;
}

export class Storage {
  readonly tables = new Map<ArrayBufferView, OpenCLBuffer>();
  readonly intermediates = new Map<Store, BoundFrame>();
  readonly #buffers: OpenCLBuffer[] = [];

  async allocate(context: clContext, plan: Plan): Promise<void> {
    for (const { bytes, stores } of assignSlots(plan)) {
      const buffer = await this.#create(context, bytes);
      buffer.discard();
      for (const store of stores) this.intermediates.set(store, binderOf(store).atStartOf(buffer));
    }
    for (const uniform of plan.frames.flatMap(({ pass }) => uniformsOf(pass.input))) {
      if (uniform.kind !== 'table' || this.tables.has(uniform.data)) continue;
      const { buffer: memory, byteOffset, byteLength } = uniform.data;
      const buffer = await this.#create(context, byteLength);
      buffer.set(new Uint8Array(memory, byteOffset, byteLength));
      this.tables.set(uniform.data, buffer);
    }
  }

  free(): void {
    for (const buffer of this.#buffers.splice(0)) buffer.freeAllocation();
  }

  /** Not shared virtual memory, which a discrete GPU would reach over its bus. */
  async #create(context: clContext, bytes: number): Promise<OpenCLBuffer> {
    const buffer = await context.createBuffer(bytes, 'readwrite', 'none');
    this.#buffers.push(buffer);
    return buffer;
  }
}
