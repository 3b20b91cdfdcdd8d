// The packer of a struct that is passed by value.
import { mismatch } from '../../base/errors';
import { ArgumentKind } from '../../native/addon';
import { NUMERIC_TYPES } from './numeric-types';
import type { Packer, Place } from './packer';
import { declarationOf } from './parameters';
import { bytesCodec, structCodec, UNREADABLE } from './struct-codec';
import type { StructMember } from '../struct-types';
import { product } from '../geometry';

/** Where the last member ends, less any padding at its own end. */
function endOfData(members: readonly StructMember[]): number {
  const ends = members.map(({ offset, size, lengths, members: inner }) =>
    inner ? offset + size - size / product(lengths) + endOfData(inner) : offset + size,
  );
  return Math.max(...ends);
}

function hasUnalignedMember(members: readonly StructMember[], start = 0): boolean {
  return members.some(({ type, offset, size, lengths, members: inner }) => {
    if (!inner) return (start + offset) % (NUMERIC_TYPES.get(type)?.scalar.size ?? 1) !== 0;
    // The first two of an array show whether its step keeps the alignment.
    const steps = product(lengths) > 1 ? [0, size / product(lengths)] : [0];
    return steps.some((step) => hasUnalignedMember(inner, start + offset + step));
  });
}

/** Why the driver would hand the kernel wrong values, if it would. */
function driverFault({ engine, parameter }: Place): string | undefined {
  const { members, size = 0, driverSize = size } = parameter;
  if (!members) return undefined;
  // Rusticl 22 miscounts inner structs and arrays of arrays.
  if (driverSize < endOfData(members)) return `of whose ${size} bytes it takes ${driverSize}`;
  const misreads = engine.traits.misreadsPackedArguments && hasUnalignedMember(members);
  return misreads ? 'whose unaligned members it misreads' : undefined;
}

export function struct(place: Place): Packer {
  const { parameter, index, valueOffset } = place;
  const { name, members, size = 0, driverSize = size } = parameter;
  const fault = driverFault(place);
  if (fault) {
    const expected = 'a struct that this driver can take by value, or else a pointer';
    return () => {
      throw mismatch(name, expected, `"${declarationOf(parameter)}", ${fault}`);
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
