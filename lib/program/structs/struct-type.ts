import { OpenCLError } from '../../base/errors';
import { checkBytes } from '../../memory/bytes';
import { arrayCodec, structCodec } from '../arguments/struct-codec';
import type { StructLayout, StructType } from '../struct-types';

const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);

export function createStructType(name: string, layout: StructLayout): StructType {
  const { size } = layout;
  const codec = structCodec(layout);

  function pack(items: unknown, target?: unknown): Buffer {
    const isList = Array.isArray(items);
    const count = isList ? items.length : 1;
    const room = target === undefined ? undefined : checkBytes('target', target);
    if (room && room.length < count * size) {
      const expected = `at least ${count * size} bytes, for ${count} of ${name}`;
      throw OpenCLError.invalidArgument('target', expected, target);
    }
    // Apart from the target, which a refusal must leave as it was.
    const bytes = Buffer.alloc(count * size);
    const whole = isList ? arrayCodec(codec, count, size) : codec;
    const problem = whole.write(viewOf(bytes), 0, items);
    if (problem) throw problem.toError('items');
    if (!room) return bytes;
    room.set(bytes);
    return Buffer.from(room.buffer, room.byteOffset, bytes.length);
  }

  function unpack(given: unknown): Record<string, unknown>[] {
    const bytes = checkBytes('bytes', given);
    if (bytes.length % size !== 0)
      throw OpenCLError.invalidArgument('bytes', `a multiple of ${name}'s ${size} bytes`, given);
    const whole = arrayCodec(codec, bytes.length / size, size);
    return whole.read(viewOf(bytes), 0) as Record<string, unknown>[];
  }

  return Object.freeze({ name, ...layout, pack, unpack });
}
