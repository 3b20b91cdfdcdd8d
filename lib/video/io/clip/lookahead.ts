import type { ByteReader } from '../../../index';

/** A reader whose next bytes can be looked at, and are then read again. */
export class Lookahead implements ByteReader {
  #ahead: Buffer = Buffer.alloc(0);
  /** Ends the look that is under way. */
  #giveUp: ((count: number) => void) | undefined;

  constructor(private reader: ByteReader) {}

  /** Goes on with another reader, such as one of a later part of the same file. */
  async switchTo(reader: ByteReader): Promise<void> {
    const old = this.reader;
    [this.reader, this.#ahead] = [reader, Buffer.alloc(0)];
    await old.close();
  }

  /** The next `length` bytes, or fewer at the end, with one character for each. */
  async peek(length: number): Promise<string> {
    if (this.#ahead.length < length) {
      const more = Buffer.alloc(length - this.#ahead.length);
      // On Windows, closing does not end a read of a pipe.
      const count = await new Promise<number>((resolve, reject) => {
        this.#giveUp = resolve;
        this.reader.readInto(more).then(resolve, reject);
      });
      this.#ahead = Buffer.concat([this.#ahead, more.subarray(0, count)]);
    }
    return this.#ahead.toString('latin1', 0, length);
  }

  /** Drops bytes that have been looked at. */
  skip(length: number): void {
    this.#ahead = this.#ahead.subarray(length);
  }

  async readInto(target: Uint8Array): Promise<number> {
    const count = this.#ahead.copy(target);
    this.skip(count);
    if (count === target.length) return count;
    return count + (await this.reader.readInto(count > 0 ? target.subarray(count) : target));
  }

  close(): Promise<void> {
    this.#giveUp?.(0);
    return this.reader.close();
  }
}
