// For each kind of parameter, a function that checks an argument and writes it into a run's block.
import { mismatch } from '../../base/errors';
import { ArgumentKind } from '../../native/addon';
import { checkObject, lookUp, QUOTED } from '../../base/options';
import { checkBoolean, checkInteger, isRecord } from '../../base/validate';
import { NUMERIC_TYPES, type Scalar } from './numeric-types';
import { image, pointer } from './memory-packers';
import { type Packer, type Place, refuse } from './packer';
import { struct } from './struct-packer';
import type { KernelParameter } from '../types';

const ADDRESSING = {
  none: 0x1130, // CL_ADDRESS_NONE
  clampToEdge: 0x1131, // CL_ADDRESS_CLAMP_TO_EDGE
  clamp: 0x1132, // CL_ADDRESS_CLAMP
  repeat: 0x1133, // CL_ADDRESS_REPEAT
  mirroredRepeat: 0x1134, // CL_ADDRESS_MIRRORED_REPEAT
};

const FILTERS = {
  nearest: 0x1140, // CL_FILTER_NEAREST
  linear: 0x1141, // CL_FILTER_LINEAR
};

const SAMPLER_BYTES = 12;

export function valueSizeOf({ kind, size }: KernelParameter): number {
  return kind === 'sampler' ? SAMPLER_BYTES : (size ?? 0);
}

function eitherOf(first: Scalar, second: Scalar): Scalar {
  return {
    ...first,
    expected: () => `a signed or unsigned integer of ${8 * first.size} bits`,
    store: (...given) => first.store(...given) || second.store(...given),
  };
}

function numeric({ parameter, index, valueOffset }: Place): Packer {
  const { scalar: declared, width, size } = NUMERIC_TYPES.get(parameter.resolvedType)!;
  const signed = parameter.isSignless && NUMERIC_TYPES.get(parameter.resolvedType.slice(1));
  const scalar = signed ? eitherOf(signed.scalar, declared) : declared;
  return (block, value) => {
    if (width === 1) {
      if (!scalar.store(block.values, valueOffset, value))
        throw refuse(parameter, scalar.expected(value), value);
    } else {
      const items = Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]) : [];
      // A vector of three may come padded, as it lies in memory.
      if (items.length !== width && items.length * scalar.size !== size) {
        throw refuse(parameter, `an array of ${width} numbers`, value);
      }
      for (let at = 0; at < width; at++) {
        if (!scalar.store(block.values, valueOffset + at * scalar.size, items[at])) {
          throw refuse(parameter, `${scalar.expected(items[at])} at index ${at}`, items[at]);
        }
      }
    }
    block.setArgument(index, ArgumentKind.Value, valueOffset, size);
  };
}

function local({ parameter, index }: Place): Packer {
  return (block, value) => {
    if (!isRecord(value)) throw refuse(parameter, '{ localBytes }', value);
    const size = checkInteger(`${parameter.name}.localBytes`, value.localBytes, 1);
    block.localBytes += size;
    block.setArgument(index, ArgumentKind.Local, 0, size);
  };
}

function sampler({ parameter, index, valueOffset }: Place): Packer {
  const { name } = parameter;
  return (block, value) => {
    if (!isRecord(value))
      throw refuse(parameter, '{ normalizedCoords?, addressing?, filter? }', value);
    const given = checkObject(name, ['normalizedCoords', 'addressing', 'filter'], value, QUOTED);
    const normalized = checkBoolean(`${name}.normalizedCoords`, given.normalizedCoords ?? false);
    const addressing = lookUp(
      `${name}.addressing`,
      ADDRESSING,
      given.addressing ?? 'clampToEdge',
      QUOTED,
    );
    const filter = lookUp(`${name}.filter`, FILTERS, given.filter ?? 'nearest', QUOTED);
    if (!normalized && addressing >= ADDRESSING.repeat) {
      throw refuse(parameter, 'normalizedCoords: true with addressing that repeats', value);
    }
    const settings = Uint32Array.of(Number(normalized), addressing, filter);
    block.valueBytes.set(new Uint8Array(settings.buffer), valueOffset);
    block.setArgument(index, ArgumentKind.Sampler, valueOffset, SAMPLER_BYTES);
  };
}

function unsupported({ parameter }: Place): Packer {
  return () => {
    throw mismatch(
      parameter.name,
      'a parameter that is a number, vector, struct or pointer, or is declared with no typedef as a sampler or an image, not a depth or msaa one',
      `one of type ${parameter.type}`,
    );
  };
}

const PACKERS = {
  scalar: numeric,
  vector: numeric,
  struct,
  local,
  sampler,
  pointer,
  image,
  unsupported,
};

export function packerFor(place: Place): Packer {
  return PACKERS[place.parameter.kind](place);
}
