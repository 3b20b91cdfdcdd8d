// The packers of parameters that take memory: pointers and images.
import { mismatch } from '../../base/errors';
import { isRecord } from '../../base/validate';
import { checkBytes, isBytes } from '../../memory/bytes';
import type { ImageLayout } from '../../memory/image-layout';
import { regionOf } from '../../memory/region';
import { ArgumentKind } from '../../native/addon';
import { ElementWarner, pointeeOf } from './element-types';
import { type Packer, type Place, refuse } from './packer';
import type { MemoryArgument } from './run-block';

const STRUCT_HINT = ' (program.struct(name) packs objects into bytes)';

/** The memory in a pointer's argument, which may be `{ unaligned }`. */
export const memoryIn = (value: unknown): unknown =>
  isRecord(value) && isBytes(value.unaligned) ? value.unaligned : value;

export function pointer({ engine, parameter, index, findPointee }: Place): Packer {
  const { name } = parameter;
  const writes = parameter.access !== 'readonly';
  const isConstant = parameter.addressSpace === 'constant';
  const limit = isConstant ? engine.device.maxConstantBufferSize : engine.device.maxMemAllocSize;
  const warner = new ElementWarner(parameter, engine.settings.logger, findPointee);
  const elementBytes = pointeeOf(parameter)?.size ?? 0;
  return (block, given) => {
    const value = memoryIn(given);
    if (value === null) return block.setArgument(index, ArgumentKind.Null, 0, 0);
    const region = regionOf(engine, name, value);
    if (!region && !isBytes(value)) {
      const hint = typeof value === 'object' && !pointeeOf(parameter) ? STRUCT_HINT : '';
      throw refuse(parameter, `a buffer, a typed array or null${hint}`, value);
    }
    const array = region ? undefined : checkBytes(name, value);
    const offset = region ? region.offset : array!.byteOffset;
    const size = region ? region.size : array!.length;
    if (size > limit)
      throw refuse(parameter, `from 1 to ${limit} bytes, the device's limit,`, value);
    if (size === 0 && block.hasWork)
      throw refuse(parameter, 'null or at least one byte, unless the work size is 0,', value);
    const warning = warner.check(value as object, size);
    if (warning) block.warnings = Promise.all([block.warnings, warning]);

    const allocation = region?.allocation;
    const alignment = value === given ? 0 : elementBytes;
    block.memory.push({
      name,
      index,
      writes,
      isImage: false,
      offset,
      size,
      allocation,
      array,
      alignment,
    });
    if (!allocation) block.hasPlainArrays = true;
    else block.setArgument(index, ArgumentKind.Buffer, offset, size, allocation.id, writes);
  };
}

interface ImageType {
  kind: ArgumentKind;
  /** What the imageDims must have, for an error message. */
  expected: string;
  fits(layout: ImageLayout): boolean;
}

const isLine = ({ height, depth }: ImageLayout): boolean => height <= 1 && depth === 0;

const IMAGE_TYPES: Record<string, ImageType> = {
  image1d_t: {
    kind: ArgumentKind.LineImage,
    expected: "one row within the device's image2DMaxWidth, and no layers",
    fits: (layout) => isLine(layout) && layout.layers === 0 && !layout.isBufferOnly,
  },
  image1d_buffer_t: {
    kind: ArgumentKind.BufferImage,
    expected: 'one row and no layers',
    fits: (layout) => isLine(layout) && layout.layers === 0,
  },
  image1d_array_t: {
    kind: ArgumentKind.LineImage,
    expected: 'layers of one row each',
    fits: (layout) => isLine(layout) && layout.layers > 0,
  },
  image2d_t: {
    kind: ArgumentKind.Image,
    expected: 'a height, no layers and no depth above 1',
    fits: ({ height, depth, layers }) => height > 0 && depth === 0 && layers === 0,
  },
  image2d_array_t: {
    kind: ArgumentKind.Image,
    expected: 'a height and layers',
    fits: ({ height, layers }) => height > 0 && layers > 0,
  },
  image3d_t: {
    kind: ArgumentKind.Image,
    expected: "a depth, within the device's limits and formats for three dimensions",
    fits: ({ depth, isSlice }) => depth > 0 || isSlice,
  },
};

interface ImageArgument extends MemoryArgument {
  type?: ImageType;
}

/** Images of two kinds are apart on one device and the same memory on the next. */
function refuseOtherKind(argument: ImageArgument, earlier: ImageArgument[]): void {
  for (const other of earlier) {
    const isOtherKind = other.type !== undefined && other.type !== argument.type;
    if (
      isOtherKind &&
      other.allocation === argument.allocation &&
      (other.writes || argument.writes)
    ) {
      const expected = `a buffer apart from that of ${other.name}, unless both are read_only`;
      throw mismatch(argument.name, expected, 'the same buffer as another kind of image');
    }
  }
}

export function image({ engine, parameter, index }: Place): Packer {
  const writes = parameter.access !== 'readonly';
  const { name } = parameter;
  const type = IMAGE_TYPES[parameter.resolvedType]!;
  return (block, value) => {
    const region = regionOf(engine, name, value);
    const spec = region?.allocation.spec;
    if (!region || !spec?.image || region.size !== spec.size || !type.fits(spec.image)) {
      throw refuse(parameter, `a whole buffer whose imageDims have ${type.expected}`, value);
    }
    const { allocation, size } = region;
    const argument = { name, index, writes, isImage: true, offset: 0, size, allocation, type };
    refuseOtherKind(argument, block.memory);
    block.memory.push(argument);
    const isSlice = type === IMAGE_TYPES.image3d_t && spec.image.isSlice;
    block.setArgument(
      index,
      isSlice ? ArgumentKind.SliceImage : type.kind,
      0,
      size,
      allocation.id,
      writes,
    );
  };
}
