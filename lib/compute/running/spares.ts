// The arrays that a sort's passes write to, between the caller's.
import type { Bytes, OpenCLBuffer } from '../../index';
import type { Scratch } from './scratch';

/** Rounded up by at most a quarter, so that slowly growing arrays seldom outgrow it. */
function capacityFor(length: number): number {
  const step = 2 ** Math.max(Math.floor(Math.log2(length)) - 2, 0);
  return Math.ceil(length / step) * step;
}

export class Spares {
  #buffers: OpenCLBuffer[] = [];
  #capacity = 0;
  #growing: Promise<unknown> = Promise.resolve();

  /** `sizes` has the bytes of an element of each array. */
  constructor(
    private readonly scratch: Scratch,
    private readonly sizes: readonly number[],
    private readonly maxCapacity: number,
  ) {}

  /** Nothing, if they are too short. */
  holding(length: number): Bytes[] | undefined {
    return length <= this.#capacity ? this.#buffers : undefined;
  }

  reserve(length: number): Promise<void> {
    const grown = this.#growing.then(() => this.#grow(length));
    this.#growing = grown.catch(() => undefined);
    return grown;
  }

  async #grow(length: number): Promise<void> {
    if (length <= this.#capacity) return;
    this.#capacity = 0;
    for (const buffer of this.#buffers.splice(0)) this.scratch.free(buffer);
    const capacity = Math.min(capacityFor(length), this.maxCapacity);
    for (const size of this.sizes) this.#buffers.push(await this.scratch.allocate(capacity * size));
    this.#capacity = capacity;
  }
}
