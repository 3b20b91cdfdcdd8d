import { stable } from '../../memory/bytes';
import { ArgumentKind } from '../../native/addon';
import type { RunBlock } from './run-block';

/** Up to this size, an array that is only read is copied at the call, like a scalar. */
const MAX_SNAPSHOT_BYTES = 64 * 1024;

/** How many unfinished runs will write into each ArrayBuffer. */
const pendingWrites = new WeakMap<object, number>();

function countWrite({ buffer }: Uint8Array, change: number): void {
  pendingWrites.set(buffer, (pendingWrites.get(buffer) ?? 0) + change);
}

/** The caller's own typed arrays in one run. The addon uploads them and copies them back. */
export class PlainArrays {
  /** For the addon. */
  readonly arrays: Uint8Array[] = [];
  readonly #written: { original: Uint8Array; given: Uint8Array }[] = [];

  constructor(block: RunBlock) {
    // Writers first, so that a reader of the same memory is not parted from them by a snapshot.
    const uses = block.memory.toSorted(
      (first, second) => Number(second.writes) - Number(first.writes),
    );
    for (const { array, index, writes, size } of uses) {
      if (!array) continue;
      const given = writes ? this.#forWriting(array) : forReading(array);
      block.setArgument(
        index,
        ArgumentKind.PlainArray,
        0,
        size,
        this.arrays.push(given) - 1,
        writes,
      );
    }
  }

  #forWriting(original: Uint8Array): Uint8Array {
    const twin = this.#written.find(
      (other) =>
        other.original.buffer === original.buffer &&
        other.original.byteOffset === original.byteOffset,
    );
    const given = twin?.given ?? stable(original);
    this.#written.push({ original, given });
    countWrite(original, 1);
    return given;
  }

  finish(succeeded: boolean): void {
    for (const { original, given } of this.#written) {
      countWrite(original, -1);
      // A view that has lost its memory in the meantime has a length of 0.
      if (succeeded && given !== original && original.length > 0) original.set(given);
    }
  }
}

function forReading(array: Uint8Array): Uint8Array {
  const isSettled = !pendingWrites.get(array.buffer);
  return isSettled && array.length <= MAX_SNAPSHOT_BYTES ? array.slice() : stable(array);
}
