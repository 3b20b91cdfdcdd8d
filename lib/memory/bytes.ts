// The caller's own memory, on its way to another thread.
import { types } from 'node:util';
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

/**
 * Whether the memory stays valid while the addon has it, whatever the caller does. A resizable
 * ArrayBuffer loses its pages when it shrinks, and without V8's help any may be transferred away.
 */
export function canHold(bytes: Uint8Array): boolean {
  if ((bytes.buffer as ArrayBuffer).resizable) return false;
  return (
    abilities().backingStores ||
    types.isSharedArrayBuffer(bytes.buffer) ||
    Allocation.behind(bytes) !== undefined
  );
}

/** Bytes for the addon to read: these, or a copy where it cannot hold them. */
export function stable(bytes: Uint8Array): Uint8Array {
  return canHold(bytes) ? bytes : new Uint8Array(bytes);
}
