import type { Range } from '../base/ranges';

const shadows = new WeakMap<object, Shadow>();

/**
 * What kernels write in place of an ArrayBuffer that the addon cannot hold. All runs share one, so
 * that each sees the results of those before it, awaited or not.
 */
export class Shadow {
  readonly #memory: ArrayBuffer;
  /** Where unfinished runs write. There the shadow is newer than the original. */
  readonly #pending = new Set<Range>();

  private constructor({ byteLength, resizable, maxByteLength }: ArrayBuffer) {
    this.#memory = new ArrayBuffer(byteLength, resizable ? { maxByteLength } : undefined);
  }

  static of({ buffer }: Uint8Array): Shadow {
    let shadow = shadows.get(buffer);
    if (!shadow) shadows.set(buffer, (shadow = new Shadow(buffer as ArrayBuffer)));
    return shadow;
  }

  /** The shadow's bytes for those of `original`, brought up to date. */
  view(original: Uint8Array): Uint8Array {
    const { byteOffset: start, length } = original;
    // It only ever grows, which leaves its pages where they are.
    if (start + length > this.#memory.byteLength) this.#memory.resize(start + length);
    const view = new Uint8Array(this.#memory, start, length);
    let done = 0;
    const copyUpTo = (end: number): void => {
      if (end > done && done < length) view.set(original.subarray(done, end), done);
    };
    for (const { offset, size } of [...this.#pending].sort((a, b) => a.offset - b.offset)) {
      copyUpTo(offset - start);
      done = Math.max(done, offset + size - start);
    }
    copyUpTo(length);
    return view;
  }

  /** Gives the function that ends the write, and on success copies its result to `original`. */
  beginWrite(original: Uint8Array): (succeeded: boolean) => void {
    const range = { offset: original.byteOffset, size: original.length };
    this.#pending.add(range);
    return (succeeded) => {
      this.#pending.delete(range);
      // A view that has lost its memory in the meantime has a length of 0.
      if (succeeded && original.length > 0)
        original.set(new Uint8Array(this.#memory, range.offset, range.size));
    };
  }
}
