// The memory of one source or output, which goes round from frame to frame.
import { Allocation } from '../memory/allocation';
import { access } from '../memory/transfers';
import type { OpenCLBuffer } from '../memory/types';
import { Need, Reclaimed } from '../native/addon';
import { addon } from '../native/channel';

/** Where a source's frames are put. */
export interface Store {
  /** Whether the device reads plain memory as fast as the store's own. */
  readonly readsInPlace: boolean;
  /** Memory that the host may overwrite. */
  take(size: number): Promise<Buffer>;
  giveBack(buffer: Buffer): void;
  copy(piece: Uint8Array, buffer: Buffer, offset: number): Promise<unknown> | void;
  /** Notes that something outside nodencl uses the memory until `work` has settled. */
  lend<Value>(buffer: Buffer, work: Promise<Value>): Promise<Value>;
}

/** Up to here, a copy takes less time than a message to another thread and back. */
const INLINE_COPY_BYTES = 256 * 1024;

export const allocationOf = (buffer: Buffer): Allocation => Allocation.behind(buffer)!;

/** Plain memory, which outlives a device that fails. */
export class HostStore implements Store {
  readonly readsInPlace = false;
  readonly #free: Buffer[] = [];

  async take(size: number): Promise<Buffer> {
    const buffer = this.#free.pop();
    return buffer?.length === size ? buffer : Buffer.alloc(size);
  }

  giveBack(buffer: Buffer): void {
    this.#free.push(buffer);
  }

  copy(piece: Uint8Array, buffer: Buffer, offset: number): void {
    buffer.set(piece, offset);
  }

  lend<Value>(_buffer: Buffer, work: Promise<Value>): Promise<Value> {
    return work;
  }
}

/**
 * A context's buffers. They stay reserved from frame to frame: one fresh from the pool belongs to
 * the host, and some devices would have to map it and unmap it again.
 */
export class DeviceStore implements Store {
  readonly #owned = new Set<OpenCLBuffer>();
  readonly #free: OpenCLBuffer[] = [];
  /** Those that a consumer released in our place, and that the pool has since given us again. */
  readonly #retaken = new Set<Buffer>();
  readonly #lent = new Set<Buffer>();
  readonly #arriving = new Set<Promise<unknown>>();
  #isClosed = false;

  constructor(
    private readonly create: (size: number) => Promise<OpenCLBuffer>,
    private readonly queue: number,
    readonly readsInPlace: boolean,
  ) {}

  /** A buffer as it was left. The newest is the most likely to be in the cache. */
  async takeAsItIs(size: number): Promise<OpenCLBuffer> {
    this.#assertOpen();
    const last = this.#free.pop();
    if (last?.length === size) return last;
    if (last) this.#release(last);
    const arriving = this.create(size).then((buffer) => {
      if (this.#owned.has(buffer)) this.#retaken.add(buffer);
      this.#owned.add(buffer);
      allocationOf(buffer).holder = this;
      if (this.#isClosed) this.#release(buffer);
      return buffer;
    });
    this.#arriving.add(arriving);
    const buffer = await arriving.finally(() => this.#arriving.delete(arriving));
    this.#assertOpen();
    return buffer;
  }

  async take(size: number): Promise<OpenCLBuffer> {
    const buffer = await this.takeAsItIs(size);
    const allocation = allocationOf(buffer);
    const { engine, id } = allocation;
    allocation.assertLive('input');
    // A command would wait its turn behind the upload of the frame before.
    const mayReclaim = !engine.closed && !engine.settings.checks;
    if (!mayReclaim || addon().reclaim(engine.id, id) !== Reclaimed.Ready)
      await access(allocation, Need.HostOverwrite, this.queue);
    this.#assertOpen();
    return buffer;
  }

  giveBack(given: Buffer): void {
    const buffer = given as OpenCLBuffer;
    if (this.#retaken.delete(buffer)) return;
    // A buffer that someone has kept with addRef is theirs now.
    if (this.#isClosed || buffer.refs !== 1 || allocationOf(buffer).holder !== this)
      this.#release(buffer);
    else this.#free.push(buffer);
  }

  copy(piece: Uint8Array, buffer: Buffer, offset: number): Promise<unknown> | void {
    this.#assertOpen();
    const allocation = allocationOf(buffer);
    allocation.assertLive('buffer');
    if (piece.length <= INLINE_COPY_BYTES) return buffer.set(piece, offset);
    return access(allocation, Need.HostWrite, this.queue, { other: piece, offset });
  }

  async lend<Value>(buffer: Buffer, work: Promise<Value>): Promise<Value> {
    this.#lent.add(buffer);
    try {
      return await work;
    } finally {
      this.#lent.delete(buffer);
      // Freed memory takes no bytes, which would look like the end of the source.
      allocationOf(buffer).assertLive('input');
    }
  }

  /** Releases every buffer but `kept`, at once. It resolves when none is on its way any more. */
  async close(kept?: Buffer): Promise<void> {
    this.#isClosed = true;
    for (const buffer of this.#owned) {
      // A read that cannot be stopped must not land in a buffer that the pool hands out again.
      if (this.#lent.has(buffer)) buffer.freeAllocation();
      if (buffer !== kept) this.#release(buffer);
    }
    await Promise.allSettled(this.#arriving);
  }

  #release(buffer: OpenCLBuffer): void {
    const allocation = allocationOf(buffer);
    if (!this.#owned.delete(buffer) || allocation.holder !== this) return;
    allocation.holder = undefined;
    if (buffer.reserved) buffer.release();
  }

  /** Unwinds work that nobody waits for any more. */
  #assertOpen(): void {
    if (this.#isClosed) throw new Error('The pipeline has stopped');
  }
}
