import { canHold, stable } from '../../memory/bytes';
import { Shadow } from '../../memory/shadow';
import { ArgumentKind } from '../../native/addon';
import type { RunBlock } from './run-block';

/** Up to this size, an array that is only read is copied at the call, like a scalar. */
const MAX_SNAPSHOT_BYTES = 64 * 1024;

/** How many unfinished runs will write into each ArrayBuffer. */
const pendingWrites = new WeakMap<object, number>();

function countWrite({ buffer }: Uint8Array, change: number): void {
  pendingWrites.set(buffer, (pendingWrites.get(buffer) ?? 0) + change);
}

/** The caller's own typed arrays in one run. The addon uses them in place, or else copies them both ways. */
export class PlainArrays {
  /** For the addon. */
  readonly arrays: Uint8Array[] = [];
  readonly #written: { array: Uint8Array; endWrite?: (succeeded: boolean) => void }[] = [];

  constructor(block: RunBlock) {
    // Writers first, so that a reader of the same memory is not parted from them by a snapshot.
    const uses = block.memory.toSorted(
      (first, second) => Number(second.writes) - Number(first.writes),
    );
    for (const { array, index, writes, size, alignment = 0 } of uses) {
      if (!array) continue;
      const place = this.arrays.push(writes ? this.#forWriting(array) : forReading(array)) - 1;
      block.setArgument(index, ArgumentKind.PlainArray, alignment, size, place, writes);
    }
  }

  #forWriting(array: Uint8Array): Uint8Array {
    const shadow = canHold(array) ? undefined : Shadow.of(array);
    const given = shadow?.view(array) ?? array;
    this.#written.push({ array, endWrite: shadow?.beginWrite(array) });
    countWrite(array, 1);
    return given;
  }

  finish(succeeded: boolean): void {
    for (const { array, endWrite } of this.#written) {
      countWrite(array, -1);
      endWrite?.(succeeded);
    }
  }
}

function forReading(array: Uint8Array): Uint8Array {
  if (pendingWrites.get(array.buffer)) return canHold(array) ? array : Shadow.of(array).view(array);
  return array.length <= MAX_SNAPSHOT_BYTES ? array.slice() : stable(array);
}
