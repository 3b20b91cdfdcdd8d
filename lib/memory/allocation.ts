import { abilities, addon } from '../native/channel';
import type { BufSVMType } from '../device/traits';
import type { Engine } from '../device/engine';
import { mismatch, type OpenCLError, refusal } from '../base/errors';
import type { NativeMemory } from '../native/addon';
import type { ImageLayout } from './image-layout';
import type { BufDir, OpenCLBuffer } from './types';

export interface BufferSpec {
  size: number;
  dir: BufDir;
  type: BufSVMType;
  image: ImageLayout | undefined;
}

const byArrayBuffer = new WeakMap<object, { deref(): Allocation | undefined }>();
/** Memory of V8's, moved out of a detached ArrayBuffer and kept for as long as that exists. */
const movedMemory = new WeakMap<object, ArrayBuffer>();

/** The state behind a buffer. Every view of the buffer keeps it alive. */
export class Allocation {
  /** The Buffer that users hold. Set as soon as it is made. */
  buffer!: OpenCLBuffer;
  freedBy: string | undefined;
  /** Whether a kernel has had it. Some drivers find out only then that memory has run out. */
  reachedDevice = false;
  warnedOfLongSource = false;
  /** With checks on: how many accesses for writing are unfinished. */
  pendingHostWrites = 0;
  /** With checks on, and while it is idle in the pool: the error for a write. */
  refuseWrite: ((how: string) => OpenCLError) | undefined;
  /**
   * The part of a pipeline that has reserved it, until its last release. `close()` leaves such a
   * buffer its bytes, since a source or a target may be in the middle of them.
   */
  holder: object | undefined;
  readonly id: number;
  readonly serial: number;

  constructor(
    readonly engine: Engine,
    { id, serial }: NativeMemory,
    readonly spec: BufferSpec,
    readonly arrayBuffer: ArrayBuffer,
  ) {
    this.id = id;
    this.serial = serial;
    // Where V8 owns the memory the addon holds the ArrayBuffer, so a strong link would never end.
    const link = abilities().externalMemory ? { deref: () => this } : new WeakRef(this);
    byArrayBuffer.set(arrayBuffer, link);
  }

  /** The allocation that the view lies in, if any. */
  static behind(view: ArrayBufferView): Allocation | undefined {
    return byArrayBuffer.get(view.buffer)?.deref();
  }

  assertLive(parameter: string): void {
    if (this.arrayBuffer.byteLength > 0) return;
    const fate = this.freedBy ? `freed by ${this.freedBy}` : 'detached by a transfer';
    throw refusal('ERR_BUFFER_FREED', parameter, 'a live buffer', `one that was ${fate}`);
  }

  assertWritable(writer: string): void {
    if (this.refuseWrite) throw this.refuseWrite(`given to ${writer} for writing`);
  }

  /** With checks on, makes a mistake of any write by the host before its next access. */
  forbidHostWrites(): void {
    // A source that is still being copied in would look like one.
    if (this.pendingHostWrites === 0) addon().forbidHostWrites(this.engine.id, this.id);
  }

  assertUsableIn(engine: Engine, parameter: string): void {
    this.assertLive(parameter);
    if (this.engine !== engine) {
      throw mismatch(parameter, 'a buffer of this context', 'a buffer of another context');
    }
  }

  /**
   * Empties every view. The bytes stay until the ArrayBuffer is collected, since nothing tells
   * whether some I/O has their address.
   */
  detach(freedBy: string): void {
    this.freedBy = freedBy;
    const { arrayBuffer } = this;
    if (abilities().externalMemory) {
      addon().detach(arrayBuffer);
    } else if (arrayBuffer.byteLength > 0) {
      movedMemory.set(arrayBuffer, structuredClone(arrayBuffer, { transfer: [arrayBuffer] }));
    }
  }
}
