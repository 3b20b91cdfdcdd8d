import type { Allocation } from '../../memory/allocation';
import type { Range } from '../../base/ranges';
import { type ArgumentKind, RunSlot, SLOTS_PER_ARGUMENT } from '../../native/addon';
import { type Geometry, hasWork } from '../geometry';

/** Memory that an argument points to. */
export interface MemoryArgument extends Range {
  name: string;
  index: number;
  writes: boolean;
  isImage: boolean;
  /** One of these two. */
  allocation?: Allocation;
  array?: Uint8Array;
  /** What an array's address must divide by for the kernel, or 0 for the device's alignment. */
  alignment?: number;
}

/** The memory in which one run is described to the addon. It is filled anew for each run. */
export class RunBlock {
  readonly bytes: Uint8Array;
  readonly slots: Float64Array;
  readonly values: DataView;
  readonly valueBytes: Uint8Array;
  memory: MemoryArgument[] = [];
  localBytes = 0;
  hasPlainArrays = false;
  /** Settles once any warnings that wait for the compiler have been given. */
  warnings: Promise<unknown> | undefined;
  /** False for a work size of 0. */
  hasWork = true;
  #geometry: Geometry | undefined;

  constructor(parameterCount: number, valueSize: number) {
    const slotCount = RunSlot.Arguments + SLOTS_PER_ARGUMENT * parameterCount;
    const valuesStart = slotCount * Float64Array.BYTES_PER_ELEMENT;
    const arrayBuffer = new ArrayBuffer(valuesStart + valueSize);
    this.bytes = new Uint8Array(arrayBuffer);
    this.slots = new Float64Array(arrayBuffer, 0, slotCount);
    this.values = new DataView(arrayBuffer, valuesStart);
    this.valueBytes = new Uint8Array(arrayBuffer, valuesStart);
  }

  reset(): void {
    this.memory = [];
    this.localBytes = 0;
    this.hasPlainArrays = false;
    this.warnings = undefined;
  }

  setGeometry(geometry: Geometry): void {
    if (geometry === this.#geometry) return;
    this.slots.set((this.#geometry = geometry), RunSlot.Geometry);
    this.hasWork = hasWork(geometry);
  }

  setArgument(
    index: number,
    kind: ArgumentKind,
    offset: number,
    size: number,
    source = 0,
    writes = false,
  ): void {
    const { slots } = this;
    const first = RunSlot.Arguments + SLOTS_PER_ARGUMENT * index;
    slots[first] = kind;
    slots[first + 1] = Number(writes);
    slots[first + 2] = source;
    slots[first + 3] = offset;
    slots[first + 4] = size;
  }
}
