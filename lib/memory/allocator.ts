import { constants } from 'node:buffer';
import { performance } from 'node:perf_hooks';
import { abilities, addon } from '../native/channel';
import type { BufSVMType } from '../device/traits';
import type { Engine } from '../device/engine';
import { driverError, isOutOfMemory, OpenCLError } from '../base/errors';
import { Need, type NativeMemory, StorageKind } from '../native/addon';
import { nextTurn, turnIfDue } from '../native/pacing';
import { STATUS } from '../base/status';
import { checkOneOf, QUOTED } from '../base/options';
import { checkString, isInteger } from '../base/validate';
import { Allocation, type BufferSpec } from './allocation';
import { makeBuffer } from './buffer';
import { canHold, checkBytes, isBytes, stable } from './bytes';
import { callerStack } from './checks/pool-audit';
import { checkImageDims } from './image-layout';
import { type Idle, Pool } from './pool';
import { access, snapshotOf } from './transfers';
import type { BufDir, OpenCLBuffer } from './types';

const DIRECTIONS: BufDir[] = ['readonly', 'writeonly', 'readwrite'];

interface Order {
  spec: BufferSpec;
  contents: Uint8Array | undefined;
  shared: boolean;
  owner: string | undefined;
  id: string | undefined;
  /** Empty unless checks are on. */
  stack: string;
}

function poolKey({ size, dir, type, image }: BufferSpec): string {
  const shape = image && [
    image.width,
    image.height,
    image.depth,
    image.layers,
    image.order,
    image.type,
    image.rowPitch,
    image.isSlice,
  ];
  return `${size} ${dir} ${type} ${shape?.join() ?? ''}`;
}

function allocateInV8(size: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(new ArrayBuffer(size));
  } catch {
    throw driverError('allocating host memory', STATUS.CL_OUT_OF_HOST_MEMORY);
  }
}

/** Makes a context's buffers, from its pool where it can. */
export class Allocator {
  readonly pool: Pool;
  #lastKind: { spec: BufferSpec; key: string } | undefined;

  constructor(
    private readonly engine: Engine,
    maxPoolBytes = Math.floor(engine.device.globalMemSize / 2),
  ) {
    this.pool = new Pool(engine, maxPoolBytes);
  }

  /** Throws for bad arguments, and gives a ready buffer from the pool with no promise. */
  create(
    size: unknown,
    dir: unknown,
    type?: unknown,
    imageDims?: unknown,
    owner?: unknown,
    id?: unknown,
  ): OpenCLBuffer | Promise<OpenCLBuffer> {
    const contents =
      typeof size !== 'number' && isBytes(size) ? checkBytes('size', size) : undefined;
    const bytes = this.#checkSize(contents ? contents.length : size);
    const shared =
      contents !== undefined && (type ?? 'none') === 'none' && this.#canShare(contents);
    const order: Order = {
      spec: {
        size: bytes,
        dir: checkOneOf('dir', DIRECTIONS, dir, QUOTED),
        type: shared ? 'none' : this.#checkType(type),
        image: checkImageDims(this.engine, imageDims, bytes),
      },
      contents,
      shared,
      owner: checkString('owner', owner ?? '') || undefined,
      id: id as string | undefined,
      stack: owner && this.engine.settings.checks ? callerStack() : '',
    };
    const idle =
      order.owner === undefined || shared
        ? undefined
        : this.pool.take(this.#keyOf(order.spec), order.owner, order.stack);
    if (!idle) {
      const allocate = (given: Order): Promise<OpenCLBuffer> =>
        this.withRetry(() => this.#allocate(given));
      const snapshot = contents && snapshotOf(contents);
      return snapshot?.then((copy) => allocate({ ...order, contents: copy })) ?? allocate(order);
    }
    return idle.isReady && !contents && !turnIfDue()
      ? reissue(idle, order)
      : this.#makeReady(idle, order);
  }

  async #makeReady(idle: Idle, order: Order): Promise<OpenCLBuffer> {
    try {
      // Waits for any kernel that still uses it.
      await access(idle.allocation, Need.HostOverwrite, 0, { other: order.contents });
    } catch (error) {
      this.pool.free(idle.entry, 'a createBuffer() that failed');
      throw error;
    }
    return reissue(idle, order);
  }

  /** When memory runs out, frees what can be freed and tries once more. */
  async withRetry<Result>(attempt: () => Promise<Result>): Promise<Result> {
    try {
      return await attempt();
    } catch (error) {
      if (!isOutOfMemory(error) || this.engine.closed) throw error;
    }
    this.pool.freeIdle();
    // The host side of a freed buffer, and all of a dropped one, goes only when it is collected.
    await nextTurn();
    addon().collectGarbage();
    await nextTurn();
    await nextTurn();
    await this.engine.request((ticket) => addon().awaitReleases(ticket));
    return await attempt();
  }

  /** A stream asks for one kind again and again, and a new string would have to be hashed again. */
  #keyOf(spec: BufferSpec): string {
    const last = this.#lastKind;
    const isSame =
      last?.spec.size === spec.size &&
      last.spec.dir === spec.dir &&
      last.spec.type === spec.type &&
      last.spec.image === spec.image;
    return isSame ? last.key : (this.#lastKind = { spec, key: poolKey(spec) }).key;
  }

  #checkSize(size: unknown): number {
    const { maxMemAllocSize } = this.engine.device;
    const limit = Math.min(maxMemAllocSize, constants.MAX_LENGTH);
    if (isInteger(size, 1, limit)) return size;
    const whose = limit === maxMemAllocSize ? "the device's" : "Node's";
    const expected = `from 1 to ${limit} bytes (${whose} limit), as a number, Buffer, typed array or ArrayBuffer`;
    throw OpenCLError.invalidArgument('size', expected, size);
  }

  #checkType(given: unknown): BufSVMType {
    const { bufferTypes, fastestType } = this.engine.traits;
    const type = (given ?? fastestType) as BufSVMType;
    if (bufferTypes.includes(type)) return abilities().externalMemory ? type : 'none';
    throw OpenCLError.invalidArgument(
      'type',
      `a kind that the device has, ${QUOTED.choices(bufferTypes)}`,
      given,
    );
  }

  #canShare(contents: Uint8Array): boolean {
    const { shareAlignment, sizeMultiple } = this.engine.traits;
    return (
      this.#storageKind('none') === StorageKind.Unified &&
      canHold(contents) &&
      !Allocation.behind(contents) &&
      contents.length % sizeMultiple === 0 &&
      addon().isAligned(contents, shareAlignment)
    );
  }

  #storageKind(type: BufSVMType): StorageKind {
    // Checks need a host side that no kernel touches.
    if (this.engine.settings.checks) return StorageKind.Staged;
    if (type !== 'none') return type === 'fine' ? StorageKind.FineSvm : StorageKind.CoarseSvm;
    const staged = this.engine.traits.staged || !abilities().externalMemory;
    return staged ? StorageKind.Staged : StorageKind.Unified;
  }

  async #allocate({ spec, contents, shared, owner, id, stack }: Order): Promise<OpenCLBuffer> {
    const { engine, pool } = this;
    const began = performance.now();
    // A second attempt comes later, when the caller may have transferred or shrunk the contents.
    if (contents && contents.length !== spec.size) {
      throw OpenCLError.invalidArgument(
        'size',
        `the ${spec.size} bytes it had at the call`,
        contents,
      );
    }
    const inV8 = abilities().externalMemory ? undefined : allocateInV8(spec.size);
    const request = {
      kind: this.#storageKind(spec.type),
      size: spec.size,
      image: spec.image,
      host: shared ? contents : inV8,
      contents: contents && !shared ? stable(contents) : undefined,
      exposed: !inV8,
      watched: engine.settings.checks === true,
    };
    const memory = await engine.request<NativeMemory>((ticket) =>
      addon().allocate(engine.id, request, ticket),
    );
    const allocation = new Allocation(engine, memory, spec, inV8?.buffer ?? memory.arrayBuffer!);
    const key = shared ? undefined : poolKey(spec);
    const entry = pool.add(allocation, { size: spec.size + memory.imageBytes, key, owner }, stack);
    const creationTime = Math.ceil((performance.now() - began) * 1000);
    return (allocation.buffer = makeBuffer(allocation, entry, pool, { shared, creationTime, id }));
  }
}

function reissue({ allocation }: Idle, { id }: Order): OpenCLBuffer {
  const { buffer } = allocation;
  buffer.id = id;
  buffer.timestamp = buffer.loadstamp = 0;
  return buffer;
}
