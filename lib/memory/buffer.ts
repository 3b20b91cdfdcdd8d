import { OpenCLError } from '../base/errors';
import type { Allocation } from './allocation';
import type { Entry, Pool } from './pool';
import { WholeBuffer } from './region';
import { discard, hostAccess } from './transfers';
import type { OpenCLBuffer, ViewClass } from './types';

const ENTRY = Symbol('nodencl.entry');

interface WithEntry {
  [ENTRY]: Entry;
}

/** The same functions for every buffer, so that all buffers have one shape in V8. */
const POOL_MEMBERS: PropertyDescriptorMap & ThisType<WithEntry> = {
  owner: {
    get(this: WithEntry) {
      return this[ENTRY].owner;
    },
  },
  refs: {
    get(this: WithEntry) {
      return this[ENTRY].refs;
    },
  },
  reserved: {
    get(this: WithEntry) {
      return this[ENTRY].refs > 0;
    },
  },
};

/** By name, since the class may come from another realm, as it does under Jest. */
function isViewClass(type: unknown): boolean {
  if (typeof type !== 'function') return false;
  const parent: unknown = Object.getPrototypeOf(type);
  return (typeof parent === 'function' && parent.name === 'TypedArray') || isViewClass(parent);
}

function typedView<View>(allocation: Allocation, type: ViewClass<View>): View {
  allocation.assertLive('buffer');
  if (!isViewClass(type)) {
    throw OpenCLError.invalidArgument('type', 'a typed array class such as Float32Array', type);
  }
  const { size } = allocation.spec;
  if (size % type.BYTES_PER_ELEMENT !== 0) {
    const expected = `one whose elements divide the buffer's ${size} bytes`;
    throw OpenCLError.invalidArgument('type', expected, type);
  }
  return new type(allocation.arrayBuffer, 0, size / type.BYTES_PER_ELEMENT);
}

/**
 * A plain Buffer with members of its own. None is enumerable and the prototype is Buffer's,
 * so it compares deep-equal to any Buffer of the same bytes.
 */
export function makeBuffer(
  allocation: Allocation,
  entry: Entry,
  pool: Pool,
  facts: { shared: boolean; creationTime: number; id: string | undefined },
): OpenCLBuffer {
  const { spec, engine } = allocation;
  const release = (): void => pool.release(entry, allocation);
  const freeAllocation = (): void => pool.free(entry, 'freeAllocation()');
  const dispose = (): void => {
    if (entry.owner === undefined) freeAllocation();
    else if (entry.refs > 0) release();
  };
  // Configurable and writable, so that tests of other programs can spy on them.
  const method = (value: unknown): PropertyDescriptor => ({
    value,
    writable: true,
    configurable: true,
  });

  const buffer = Buffer.from(allocation.arrayBuffer);
  new WholeBuffer(buffer, allocation);
  return Object.defineProperties(buffer, {
    ...POOL_MEMBERS,
    [ENTRY]: { value: entry },
    numBytes: { value: spec.size },
    bufDir: { value: spec.dir },
    bufType: { value: spec.type },
    imageDims: { value: spec.image?.dims ?? {} },
    shared: { value: facts.shared },
    creationTime: { value: facts.creationTime },
    numQueues: { value: engine.queueCount },
    index: { value: entry.index },
    timestamp: { value: 0, writable: true },
    loadstamp: { value: 0, writable: true },
    id: { value: facts.id, writable: true },
    hostAccess: method((mode?: unknown, queue?: unknown, source?: unknown) =>
      hostAccess(allocation, mode, queue, source),
    ),
    as: method((type: ViewClass<unknown>) => typedView(allocation, type)),
    discard: method(() => discard(allocation)),
    addRef: method(() => pool.addRef(entry, allocation)),
    release: method(release),
    freeAllocation: method(freeAllocation),
    [Symbol.dispose]: method(dispose),
  }) as Buffer as OpenCLBuffer;
}
