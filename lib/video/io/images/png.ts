// The chunks of a PNG that state its colour, which FFmpeg 5 neither reads nor writes.
import { crc32, inflateSync } from 'node:zlib';

const SIGNATURE = '\x89PNG\r\n\x1a\n';
/** The signature and IHDR. */
const HEADER_BYTES = 33;
/** A chunk's length, type and checksum. */
const FRAME_BYTES = 12;
const MAX_PROFILE_BYTES = 2 ** 24;

export const isPng = (file: Buffer): boolean =>
  file.toString('latin1', 0, SIGNATURE.length) === SIGNATURE;

/** The data of a chunk that comes before the pixels. */
export function chunkOf(file: Buffer, type: string): Buffer | undefined {
  for (let at = HEADER_BYTES; at + FRAME_BYTES <= file.length;) {
    const [length, found] = [file.readUInt32BE(at), file.toString('latin1', at + 4, at + 8)];
    if (found === type) return file.subarray(at + 8, at + 8 + length);
    if (found === 'IDAT') break;
    at += FRAME_BYTES + length;
  }
  return undefined;
}

/** Empty for one that is broken. */
export function profileOfPng(file: Buffer): Buffer | undefined {
  const chunk = chunkOf(file, 'iCCP');
  try {
    const options = { maxOutputLength: MAX_PROFILE_BYTES };
    return chunk && inflateSync(chunk.subarray(chunk.indexOf(0) + 2), options);
  } catch {
    return Buffer.alloc(0);
  }
}

export function withChunk(file: Buffer, type: string, data: Buffer): Buffer {
  const chunk = Buffer.alloc(FRAME_BYTES + data.length);
  chunk.writeUInt32BE(data.length);
  chunk.write(type, 4, 'latin1');
  data.copy(chunk, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([file.subarray(0, HEADER_BYTES), chunk, file.subarray(HEADER_BYTES)]);
}
