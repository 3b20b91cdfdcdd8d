// The caller's own memory, on its way to another thread.
import { types } from 'node:util';
import { markAsUntransferable } from 'node:worker_threads';
import { abilities } from '../native/channel';
import { mismatch, OpenCLError } from '../base/errors';
import { Allocation } from './allocation';
import type { Bytes } from './types';

export function isBytes(value: unknown): value is Bytes {
  return ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value);
}

/** A byte view of the same memory, whose length does not follow a resize. */
export function checkBytes(parameter: string, value: unknown): Uint8Array {
  if (!isBytes(value)) {
    throw OpenCLError.invalidArgument(
      parameter,
      'a Buffer, a typed array or an ArrayBuffer',
      value,
    );
  }
  if (ArrayBuffer.isView(value)) Allocation.behind(value)?.assertLive(parameter);
  try {
    return ArrayBuffer.isView(value)
      ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
      : new Uint8Array(value, 0, value.byteLength);
  } catch {
    throw mismatch(
      parameter,
      'memory that is still there',
      'an ArrayBuffer that has been detached',
    );
  }
}

/** A resizable ArrayBuffer loses its pages when it shrinks, whoever holds it. */
export function canShrink(bytes: Uint8Array): boolean {
  return (bytes.buffer as ArrayBuffer).resizable === true;
}

/** Bytes that stay valid while the addon holds them: these, or a copy where they could not. */
export function stable(bytes: Uint8Array): Uint8Array {
  if (canShrink(bytes)) return bytes.slice();
  if (abilities().backingStores || Allocation.behind(bytes)) return bytes;
  try {
    markAsUntransferable(bytes.buffer);
    return bytes;
  } catch {
    return bytes.slice();
  }
}

export interface Range {
  offset: number;
  size: number;
}

export function rangesOverlap(first: Range, second: Range): boolean {
  return first.offset < second.offset + second.size && second.offset < first.offset + first.size;
}
