import { addon } from '../native/channel';
import type { Engine } from '../device/engine';
import { print } from '../base/logger';
import { withinMs } from '../base/real-time';
import { Reclaimed } from '../native/addon';
import type { Allocation } from './allocation';
import { PoolAudit } from './checks/pool-audit';
import { type Link, RecencyList } from './recency-list';
import type { MemoryStats, MemoryUse, OpenCLBuffer } from './types';

/** What the pool knows of a buffer. It does not keep the buffer alive, so a dropped one is collected. */
export interface Entry {
  readonly id: number;
  readonly index: number;
  /** With its image, where that is a second allocation. */
  readonly size: number;
  /** Buffers with the same key can stand in for each other. The caller's own memory has none. */
  readonly key: string | undefined;
  readonly allocation: WeakRef<Allocation>;
  owner: string | undefined;
  refs: number;
  idle?: { shelf: RecencyList<Idle>; onShelf: Link<Idle>; inPool: Link<Idle> };
}

export interface Idle {
  entry: Entry;
  allocation: Allocation;
}

/** With this many released buffers of a kind still busy, the next caller waits for one. */
const MAX_BUSY = 4;

/** Every live buffer of a context, and the reuse of those that have an owner. */
export class Pool {
  readonly #entries = new Set<Entry>();
  readonly #shelves = new Map<string | undefined, RecencyList<Idle>>();
  readonly #idle = new RecencyList<Idle>();
  readonly #dropped = new FinalizationRegistry<Entry>((entry) => {
    if (entry.owner !== undefined && entry.refs > 0) this.#audit?.noteLeak(entry);
    this.free(entry, 'the garbage collector');
  });
  readonly #audit: PoolAudit | undefined;
  #pooledBytes = 0;
  #reservedCount = 0;
  #nextIndex = 0;
  #onAllReleased: (() => void) | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly maxBytes: number,
  ) {
    this.#audit = engine.settings.checks ? new PoolAudit(engine) : undefined;
  }

  get nextIndex(): number {
    return this.#nextIndex;
  }

  add(
    allocation: Allocation,
    { size, key, owner }: Pick<Entry, 'size' | 'key' | 'owner'>,
    stack: string,
  ): Entry {
    const index = this.#nextIndex++;
    const entry: Entry = {
      id: allocation.id,
      index,
      size,
      key,
      allocation: new WeakRef(allocation),
      owner,
      refs: 1,
      idle: undefined,
    };
    this.#entries.add(entry);
    this.#dropped.register(allocation, entry, entry);
    if (owner !== undefined) {
      this.#pooledBytes += entry.size;
      this.#reservedCount++;
      this.#audit?.noteReserved(entry, allocation, stack);
      this.#trim();
    }
    return entry;
  }

  /** Reserves an idle buffer. The newest is the most likely to be in the cache. */
  take(key: string, owner: string, stack: string): (Idle & { isReady: boolean }) | undefined {
    const shelf = this.#shelves.get(key);
    if (!shelf?.newest || !shelf.oldest) return undefined;
    let { entry, allocation } = shelf.newest.item;
    let state = this.#reclaim(entry, allocation);
    if (state === Reclaimed.Busy) {
      ({ entry, allocation } = shelf.oldest.item);
      state = this.#reclaim(entry, allocation);
      if (state === Reclaimed.Busy && shelf.size < MAX_BUSY) return undefined;
    }
    this.#unshelve(entry);
    entry.owner = owner;
    entry.refs = 1;
    this.#reservedCount++;
    this.#audit?.noteReserved(entry, allocation, stack);
    return { entry, allocation, isReady: state === Reclaimed.Ready };
  }

  addRef(entry: Entry, allocation: Allocation): void {
    if (this.#isReserved(entry, allocation, 'addRef')) entry.refs++;
  }

  release(entry: Entry, allocation: Allocation): void {
    if (!this.#isReserved(entry, allocation, 'release')) return;
    if (--entry.refs > 0 || entry.owner === undefined) return;
    allocation.holder = undefined;
    if (!this.#entries.has(entry)) return this.free(entry, 'close()');
    this.#noteUnreserved();
    if (entry.key === undefined) return this.free(entry, 'its last release()');

    this.#audit?.noteReleased(entry, allocation);
    let shelf = this.#shelves.get(entry.key);
    if (!shelf) this.#shelves.set(entry.key, (shelf = new RecencyList()));
    const idle = { entry, allocation };
    entry.idle = { shelf, onShelf: shelf.add(idle), inPool: this.#idle.add(idle) };
    this.#trim();
  }

  free(entry: Entry, freedBy: string): void {
    const allocation = entry.allocation.deref();
    const lateWrite = allocation && entry.idle && this.#audit?.findLateWrite(entry, allocation);
    if (allocation && !allocation.freedBy) allocation.detach(freedBy);
    const wasReserved = entry.refs > 0;
    entry.refs = 0;
    if (!this.#entries.delete(entry)) return;
    this.#dropped.unregister(entry);
    addon().release(this.engine.id, entry.id);
    if (entry.owner !== undefined) {
      this.#pooledBytes -= entry.size;
      if (wasReserved) this.#noteUnreserved();
      this.#unshelve(entry);
      // Kept while in use: deleting and adding a key for every frame would keep rehashing the map.
      if (this.#shelves.get(entry.key)?.size === 0) this.#shelves.delete(entry.key);
    }
    if (lateWrite) this.#warn(lateWrite.message);
  }

  freeOwnedBy(owner: string): void {
    for (const entry of this.#entries) {
      if (entry.owner === owner) this.free(entry, `releaseBuffers('${owner}')`);
    }
  }

  freeIdle(): void {
    this.#trim(0, 'the pool, when memory ran out');
  }

  /** Gives reserved buffers a while to be released, then frees all that have an owner. */
  async close(patienceMs: number): Promise<void> {
    for (const entry of this.#entries) {
      if (entry.allocation.deref()?.holder) this.#leaveToHolder(entry);
    }
    if (this.#reservedCount > 0) {
      await withinMs(new Promise<void>((resolve) => (this.#onAllReleased = resolve)), patienceMs);
    }
    const pooled = [...this.#entries].filter((entry) => entry.owner !== undefined);
    const reserved = pooled.filter((entry) => entry.refs > 0);
    for (const entry of pooled) this.free(entry, 'close()');
    this.#entries.clear();

    for (const entry of reserved) this.#audit?.noteLeak(entry);
    const owners = [...new Set(reserved.map((entry) => entry.owner))].join(', ');
    const lines = [
      ...(owners ? [`freed buffers still reserved by ${owners}`] : []),
      ...(this.#audit?.describeLeaks() ?? []),
    ];
    if (lines.length > 0) this.#warn(`close: ${lines.join('\n')}`);
  }

  buffers(): OpenCLBuffer[] {
    return [...this.#entries].flatMap((entry) => {
      const allocation = entry.owner === undefined ? undefined : entry.allocation.deref();
      return allocation ? [allocation.buffer] : [];
    });
  }

  stats(): MemoryStats {
    const total = noMemoryUse();
    const owners = new Map<string, MemoryUse>();
    for (const { owner, size, refs } of this.#entries) {
      total.liveBytes += size;
      if (owner === undefined) continue;
      const use = owners.get(owner) ?? noMemoryUse();
      owners.set(owner, use);
      const state = refs > 0 ? 'reservedBytes' : 'idleBytes';
      use.liveBytes += size;
      use[state] += size;
      total[state] += size;
    }
    return { ...total, maxPoolBytes: this.maxBytes, owners: Object.fromEntries(owners) };
  }

  #leaveToHolder(entry: Entry): void {
    this.#entries.delete(entry);
    this.#dropped.unregister(entry);
    this.#pooledBytes -= entry.size;
    this.#noteUnreserved();
  }

  #reclaim(entry: Entry, allocation: Allocation): Reclaimed {
    const lateWrite = this.#audit?.findLateWrite(entry, allocation);
    if (lateWrite) throw lateWrite;
    return addon().reclaim(this.engine.id, entry.id);
  }

  #trim(limit = this.maxBytes, freedBy = 'the pool, to stay within maxPoolBytes'): void {
    while (this.#pooledBytes > limit && this.#idle.oldest)
      this.free(this.#idle.oldest.item.entry, freedBy);
  }

  #unshelve(entry: Entry): void {
    if (!entry.idle) return;
    entry.idle.shelf.remove(entry.idle.onShelf);
    this.#idle.remove(entry.idle.inPool);
    entry.idle = undefined;
  }

  #noteUnreserved(): void {
    if (--this.#reservedCount === 0) this.#onAllReleased?.();
  }

  #isReserved(entry: Entry, { freedBy }: Allocation, method: string): boolean {
    if (entry.refs > 0) return true;
    const state = freedBy ? `was freed by ${freedBy}` : 'is unreserved';
    this.#warn(`${method}: buffer ${entry.index} of ${entry.owner ?? 'no owner'} ${state}`);
    return false;
  }

  #warn(message: string): void {
    print(this.engine.settings.logger, 'warn', message);
  }
}

export function noMemoryUse(): MemoryUse {
  return { liveBytes: 0, reservedBytes: 0, idleBytes: 0 };
}
