import { open } from 'node:fs/promises';
import type { ByteReader } from '../../../index';

export interface RegularFile {
  path: string;
  bytes: number;
}

/** Node refuses a read of 2 GiB. */
const MAX_READ_BYTES = 2 ** 30;

/** Reads a regular file from that byte on. */
export async function readerFrom(path: string, position: number): Promise<ByteReader> {
  const file = await open(path);
  return {
    async readInto(target) {
      let filled = 0;
      while (filled < target.length && file.fd >= 0) {
        const length = Math.min(target.length - filled, MAX_READ_BYTES);
        const { bytesRead } = await file.read(target, filled, length, position);
        if (bytesRead === 0) break;
        filled += bytesRead;
        position += bytesRead;
      }
      return filled;
    },
    close: () => file.close(),
  };
}
