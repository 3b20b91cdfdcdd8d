import { read } from 'node:fs';
import { Socket } from 'node:net';
import { promisify } from 'node:util';
import { Wakeup } from '../wakeup';
import { checkLocation, openDescriptor, PooledFile } from './descriptor';
import type { ByteReader } from './types';

/** Node refuses a read or a write of 2 GiB. */
export const MAX_CALL_BYTES = 2 ** 30;

const readSome = promisify(read);

/** Has the event loop read a pipe into the caller's memory, with no promise for each piece. */
class PipeReader implements ByteReader {
  readonly #socket: Socket;
  readonly #wakeup = new Wakeup();
  /** Node asks where to read next before the next target is known, so its first byte lands here. */
  readonly #spare = new Uint8Array(1);
  #landing: Uint8Array = this.#spare;
  #rest: Uint8Array = new Uint8Array();
  #isEnded = false;
  #error: Error | undefined;

  constructor(fd: number) {
    const onread = {
      buffer: (): Uint8Array => (this.#landing = this.#rest.length > 0 ? this.#rest : this.#spare),
      callback: (count: number): boolean => this.#received(count),
    };
    const options = { fd, readable: true, writable: false, onread };
    this.#socket = new Socket(options).pause();
    this.#socket.on('error', (error) => (this.#error = error));
    this.#socket.on('close', () => {
      this.#isEnded = true;
      this.#wakeup.notify();
    });
  }

  async readInto(target: Uint8Array): Promise<number> {
    const { length } = target;
    this.#rest = target;
    if (length > 0) this.#socket.resume();
    await this.#wakeup.until(() => this.#rest.length === 0 || this.#isEnded);
    if (this.#error) throw this.#error;
    return length - this.#rest.length;
  }

  async close(): Promise<void> {
    this.#socket.destroy();
    await this.#wakeup.until(() => this.#isEnded);
  }

  /** Whether more is wanted. */
  #received(count: number): boolean {
    if (this.#landing === this.#spare) this.#rest.set(this.#spare);
    this.#rest = this.#rest.subarray(count);
    if (this.#rest.length > 0) return true;
    this.#wakeup.notify();
    return false;
  }
}

export async function openReader(location: unknown): Promise<ByteReader> {
  const descriptor = await openDescriptor(checkLocation(location), 'r');
  if (descriptor.isPolled) return new PipeReader(descriptor.fd);
  const file = new PooledFile(descriptor);
  return {
    readInto: (target) =>
      file.transfer(target.length, async (fd, offset) => {
        const length = Math.min(target.length - offset, MAX_CALL_BYTES);
        return (await readSome(fd, target, offset, length, null)).bytesRead;
      }),
    close: () => file.close(),
  };
}
