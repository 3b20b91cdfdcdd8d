import { write, WriteStream } from 'node:fs';
import { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { mismatch, OpenCLError } from '../../base/errors';
import { checkLocation, isLocation, openDescriptor, PooledFile } from './descriptor';
import { MAX_CALL_BYTES } from './reader';
import type { ByteWriter } from './types';

const writeSome = promisify(write);

/** `isEnded` is false where the other end must see no shutdown, as others may still write there. */
function streamWriter(stream: Writable, isEnded: boolean): ByteWriter {
  // Other streams, such as a PassThrough, still use a chunk after they have called back.
  const letsGo = stream instanceof Socket || stream instanceof WriteStream;
  let fail: ((error: Error) => void) | undefined;
  const done = finished(stream, { readable: false });
  done.catch((error: Error) => fail?.(error));
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        fail = reject;
        stream.write(letsGo ? bytes : Buffer.from(bytes), (error) =>
          error ? reject(stream.errored ?? error) : resolve(),
        );
      }),
    async close() {
      if (!isEnded) return void stream.destroy();
      stream.end();
      await done;
    },
    abort: async () => void stream.destroy(),
  };
}

export async function openWriter(location: unknown, signal?: AbortSignal): Promise<ByteWriter> {
  const descriptor = await openDescriptor(checkLocation(location), 'w', signal);
  if (descriptor.isPolled)
    return streamWriter(new Socket({ fd: descriptor.fd, readable: false, writable: true }), false);
  const file = new PooledFile(descriptor);
  return {
    async write(bytes) {
      const { length } = bytes;
      const written = await file.transfer(length, async (fd, offset) => {
        const size = Math.min(length - offset, MAX_CALL_BYTES);
        return (await writeSome(fd, bytes, offset, size, null)).bytesWritten;
      });
      if (written < length) throw mismatch('target', 'an open file', 'one that has been closed');
    },
    close: () => file.close(),
    abort: () => file.close(),
  };
}

/** Throws at once for a value that is no target, and otherwise gives the way to open it. */
export function checkTarget(value: unknown): (signal?: AbortSignal) => Promise<ByteWriter> {
  const target = value as Partial<Writable & ByteWriter & { fd: unknown }> | null | undefined;
  const isStream = typeof target?.write === 'function' && typeof target.end === 'function';
  if (isStream && target.fd === 1 && value === process.stdout) {
    return async () => {
      // What has been printed goes first.
      await new Promise((resolve) => process.stdout.write('', resolve));
      return await openWriter(value);
    };
  }
  if (isStream) return async () => streamWriter(value as Writable, true);
  if (isLocation(value)) return (signal) => openWriter(value, signal);
  if ([target?.write, target?.close, target?.abort].every((method) => typeof method === 'function'))
    return async () => value as ByteWriter;
  const expected = 'a path, { fd }, a Writable, or an object with write, close and abort';
  throw OpenCLError.invalidArgument('target', expected, value);
}
