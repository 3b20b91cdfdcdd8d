// The packers of parameters that take memory: pointers and images.
import { checkBytes, isBytes } from '../../memory/bytes';
import { regionOf } from '../../memory/region';
import { ArgumentKind } from '../../native/addon';
import { type Packer, type Place, refuse } from './packer';

export function pointer({ engine, parameter, index }: Place): Packer {
  const { name } = parameter;
  const writes = parameter.access !== 'readonly';
  const isConstant = parameter.addressSpace === 'constant';
  const limit = isConstant ? engine.device.maxConstantBufferSize : engine.device.maxMemAllocSize;
  const checkLength = (size: number, value: unknown): void => {
    if (size === 0 || size > limit)
      throw refuse(parameter, `from 1 to ${limit} bytes, the device's limit,`, value);
  };
  return (block, value) => {
    const region = regionOf(engine, name, value);
    if (region) {
      const { allocation, offset, size } = region;
      checkLength(size, value);
      block.memory.push({
        name,
        index,
        writes,
        isImage: false,
        offset,
        size,
        allocation,
        array: undefined,
      });
      block.setArgument(index, ArgumentKind.Buffer, offset, size, allocation.id, writes);
    } else if (isBytes(value)) {
      const array = checkBytes(name, value);
      checkLength(array.length, value);
      block.hasPlainArrays = true;
      block.memory.push({
        name,
        index,
        writes,
        isImage: false,
        offset: array.byteOffset,
        size: array.length,
        allocation: undefined,
        array,
      });
    } else if (value === null) {
      block.setArgument(index, ArgumentKind.Null, 0, 0);
    } else {
      throw refuse(parameter, 'a buffer, a typed array or null', value);
    }
  };
}

export function image({ engine, parameter, index }: Place): Packer {
  const writes = parameter.access !== 'readonly';
  const { name } = parameter;
  const isDeep = parameter.resolvedType === 'image3d_t';
  const expected = `a whole buffer whose imageDims have ${isDeep ? 'a' : 'no'} depth above 1`;
  return (block, value) => {
    const region = regionOf(engine, name, value);
    const spec = region?.allocation.spec;
    if (!region || !spec?.image || region.size !== spec.size || spec.image.depth > 0 !== isDeep) {
      throw refuse(parameter, expected, value);
    }
    const { allocation, size } = region;
    block.memory.push({
      name,
      index,
      writes,
      isImage: true,
      offset: 0,
      size,
      allocation,
      array: undefined,
    });
    block.setArgument(index, ArgumentKind.Image, 0, size, allocation.id, writes);
  };
}
