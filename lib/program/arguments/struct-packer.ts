// The packer of a struct that is passed by value.
import { mismatch } from '../../base/errors';
import { ArgumentKind } from '../../native/addon';
import type { Packer, Place } from './packer';
import { declarationOf } from './parameters';
import { bytesCodec, structCodec, UNREADABLE } from '../structs/codec';
import type { StructMember } from '../structs/types';
import { product } from '../running/geometry';

/** Where the last member ends, less any padding at its own end. */
function endOfData(members: readonly StructMember[]): number {
  const ends = members.map(({ offset, size, lengths, members: inner }) =>
    inner ? offset + size - size / product(lengths) + endOfData(inner) : offset + size,
  );
  return Math.max(...ends);
}

export function struct({ parameter, index, valueOffset }: Place): Packer {
  const { name, members, size = 0, driverSize = size } = parameter;
  if (members && driverSize < endOfData(members)) {
    // Rusticl 22 miscounts inner structs and arrays of arrays, and the kernel would read zeros.
    const received = `"${declarationOf(parameter)}", of whose ${size} bytes it takes ${driverSize}`;
    return () => {
      throw mismatch(name, 'a struct that this driver takes whole, or a pointer to one', received);
    };
  }
  const codec = members
    ? structCodec({ size, members })
    : bytesCodec(size, `${size} bytes for "${declarationOf(parameter)}", ${UNREADABLE}`);
  return (block, value) => {
    // Clears what an earlier run left in padding, or in the rest of a union.
    block.valueBytes.fill(0, valueOffset, valueOffset + size);
    const problem = codec.write(block.values, valueOffset, value);
    if (problem) throw problem.toError(name);
    block.setArgument(index, ArgumentKind.Value, valueOffset, driverSize);
  };
}
