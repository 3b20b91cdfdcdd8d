import type { BufSVMType } from '../device/traits';

/** How kernels are expected to use a buffer. Only a hint: they may always read and write. */
export type BufDir = 'readonly' | 'writeonly' | 'readwrite';

/** What the host will do with a buffer. `'none'` hands it to the device. */
export type HostAccessMode = BufDir | 'none';

/** Memory to take bytes from: a Buffer, a typed array, a DataView or an ArrayBuffer. */
export type Bytes = ArrayBufferView | ArrayBufferLike;

/** The channels of an image's pixels, and the type of each. */
export interface ImageFormat {
  /** In the order in which they lie in memory. */
  channels: 'R' | 'RG' | 'RGBA' | 'BGRA';
  /** Kernels see the `unorm` types as floats from 0 to 1. */
  type:
    | 'unorm8'
    | 'unorm16'
    | 'int8'
    | 'int16'
    | 'int32'
    | 'uint8'
    | 'uint16'
    | 'uint32'
    | 'half'
    | 'float';
}

/** Makes a buffer's bytes an image as well. */
export interface ImageDims {
  /** In pixels. */
  width: number;
  /** In pixels. `createBuffer` does without it where one row, or one for each layer, is the whole buffer. */
  height: number;
  /** Makes the image an `image3d_t`. With 1, it can be an `image2d_t` as well. */
  depth?: number;
  /** Makes it an `image2d_array_t`, or with one row in each layer an `image1d_array_t` too. */
  layers?: number;
  /** The default is RGBA float. */
  format?: Partial<ImageFormat>;
  /** Bytes from one row to the next. The default has no padding. */
  rowPitch?: number;
}

/** A buffer's place in its context's pool. */
export interface ContextBuffer {
  /** The size in bytes, and 0 once it is freed. */
  readonly length: number;
  /** As given to `createBuffer`. */
  readonly bufDir: BufDir;
  /** The kind of memory that it has. */
  readonly bufType: BufSVMType;
  /** Empty where the buffer is no image. */
  readonly imageDims: Partial<ImageDims>;
  /** Only buffers with an owner are pooled. */
  readonly owner: string | undefined;
  /** Unique within the context. */
  readonly index: number;
  /** 1 at first. `addRef` and `release` count. */
  readonly refs: number;
  /** Whether any reference is left. */
  readonly reserved: boolean;
}

/** A typed array class, such as `Float32Array`. */
export interface ViewClass<View> {
  /** The size of one element. */
  readonly BYTES_PER_ELEMENT: number;
  /** A view of part of an ArrayBuffer. */
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}

/** A Buffer over memory that OpenCL uses. Its `subarray` and typed views are regions of it. */
export interface OpenCLBuffer extends Buffer, ContextBuffer {
  /** The size in bytes, and 0 once it is freed. */
  readonly length: number;
  /** The size that it was made with. */
  readonly numBytes: number;
  /** Whether the memory is the caller's own, with no copy made. */
  readonly shared: boolean;
  /** How long the allocation took, in microseconds. */
  readonly creationTime: number;
  /** The number of its context's queues. */
  readonly numQueues: number;
  /** For the caller's use. */
  timestamp: number;
  /** For the caller's use. */
  loadstamp: number;
  /** For the caller's use. */
  id: string | undefined;

  /**
   * Makes the bytes ready for the host, after all earlier work on them, and copies in `source`.
   * In an overlapping context, `'readonly'` and `'none'` with a queue resolve once the transfer is
   * enqueued, and `waitFinish(queue)` completes it.
   */
  hostAccess(mode?: HostAccessMode, queue?: number, source?: Bytes): Promise<void>;
  /** Copies in `source` on queue 0, and resolves when the host may write. */
  hostAccess(mode: HostAccessMode, source: Bytes): Promise<void>;
  /**
   * Says that the present bytes do not matter, so that the next command moves none of them. Work
   * already asked for still sees them. Call `hostAccess` before the host touches the buffer again.
   */
  discard(): void;
  /** A typed view of the same memory. */
  as<View>(type: ViewClass<View>): View;
  /** Takes one more reference, which keeps a pooled buffer reserved. */
  addRef(): void;
  /** Drops a reference. With none left, a pooled buffer may be handed out again. */
  release(): void;
  /** Frees the buffer and detaches every view of it. Work already asked for still finishes. */
  freeAllocation(): void;
  /** Releases a buffer that has an owner, and frees one that has none. */
  [Symbol.dispose](): void;
}

/** Bytes held by buffers, and by their images where those are a second allocation. */
export interface MemoryUse {
  /** All that are not yet freed. */
  liveBytes: number;
  /** Pooled and in use. */
  reservedBytes: number;
  /** Pooled and waiting to be used again. */
  idleBytes: number;
}

/** A context's memory. Buffers with no owner count towards the total `liveBytes` only. */
export interface MemoryStats extends MemoryUse {
  /** Idle buffers are freed to keep the pool within this. */
  maxPoolBytes: number;
  /** The pooled buffers, by owner. */
  owners: Record<string, MemoryUse>;
}
