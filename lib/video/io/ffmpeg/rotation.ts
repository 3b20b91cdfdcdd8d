// Sets the rotation of a finished QuickTime or MP4 file, which FFmpeg 5 cannot do while it encodes.
import { open, type FileHandle } from 'node:fs/promises';
import { wrong } from '../clip/errors';

interface Range {
  start: number;
  end: number;
}

const HEADER_BYTES = 8;
const LONG_HEADER_BYTES = 16;
/** A track's header ends with its 3 by 3 matrix, its width and its height, of 4 bytes each. */
const MATRIX_FROM_END = 44;
const FIXED_ONE = 0x10000;

/** The contents of the first box of that type. */
async function findBox(file: FileHandle, within: Range, type: string): Promise<Range> {
  const header = Buffer.alloc(LONG_HEADER_BYTES);
  for (let at = within.start; at + HEADER_BYTES <= within.end;) {
    await file.read(header, 0, header.length, at);
    const isLong = header.readUInt32BE() === 1;
    const size = isLong ? Number(header.readBigUInt64BE(HEADER_BYTES)) : header.readUInt32BE();
    if (size < HEADER_BYTES) break;
    if (header.toString('latin1', 4, HEADER_BYTES) === type)
      return { start: at + (isLong ? LONG_HEADER_BYTES : HEADER_BYTES), end: at + size };
    at += size;
  }
  throw wrong('output', 'QuickTime or MP4, to hold the rotation', `a file with no ${type} box`);
}

/** The video must be the first track. */
export async function setRotation(path: string, degreesAnticlockwise: number): Promise<void> {
  const angle = (degreesAnticlockwise * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const terms = [cos, -sin, 0, sin, cos];
  const matrix = Buffer.alloc(4 * terms.length);
  terms.forEach((term, at) => matrix.writeInt32BE(Math.round(term * FIXED_ONE), 4 * at));
  const file = await open(path, 'r+');
  try {
    let box = { start: 0, end: (await file.stat()).size };
    for (const type of ['moov', 'trak', 'tkhd']) box = await findBox(file, box, type);
    await file.write(matrix, 0, matrix.length, box.end - MATRIX_FROM_END);
  } finally {
    await file.close();
  }
}
