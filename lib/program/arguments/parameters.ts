import type { NativeParameter } from '../../native/addon';
import { NUMERIC_TYPES } from './numeric-types';
import type { KernelParameter } from '../types';

/** What the compiler says that a name stands for: a built-in type, or else a struct. */
export interface ResolvedType extends Pick<KernelParameter, 'members' | 'driverSize'> {
  name?: string;
  size: number;
}

const ADDRESS_SPACES: Record<number, KernelParameter['addressSpace']> = {
  0x119b: 'global', // CL_KERNEL_ARG_ADDRESS_GLOBAL
  0x119c: 'local', // CL_KERNEL_ARG_ADDRESS_LOCAL
  0x119d: 'constant', // CL_KERNEL_ARG_ADDRESS_CONSTANT
};

const IMAGE_ACCESS: Record<number, KernelParameter['access']> = {
  0x11a0: 'readonly', // CL_KERNEL_ARG_ACCESS_READ_ONLY
  0x11a1: 'writeonly', // CL_KERNEL_ARG_ACCESS_WRITE_ONLY
  0x11a2: 'readwrite', // CL_KERNEL_ARG_ACCESS_READ_WRITE
};

const CL_KERNEL_ARG_TYPE_CONST = 1 << 0;
const CL_KERNEL_ARG_TYPE_PIPE = 1 << 3;

const IMAGE_TYPE = /^image(1d|1d_buffer|1d_array|2d|2d_array|3d)_t$/;
const UNSUPPORTED_TYPE = /^(image[12]d_\w*t|queue_t|clk_event_t)$/;

/** Some drivers spell out `unsigned int`. */
export function plainTypeName({ typeName }: NativeParameter): string {
  return typeName
    .trim()
    .replace(/^unsigned (char|short|int|long)\b/, 'u$1')
    .replace(/\s*\*$/, '*');
}

/**
 * A handle that nodencl cannot make. An image or a sampler behind a typedef counts too, since
 * PoCL takes it for something else and hands the kernel garbage.
 */
function isOpaque(native: NativeParameter): boolean {
  const type = plainTypeName(native);
  const isImage = native.accessQualifier in IMAGE_ACCESS && !type.endsWith('*');
  return (
    isImage || UNSUPPORTED_TYPE.test(type) || (native.typeQualifier & CL_KERNEL_ARG_TYPE_PIPE) !== 0
  );
}

/** `typedefs` is keyed by the type's name. */
export function describeParameter(
  native: NativeParameter,
  typedefs?: ReadonlyMap<string, ResolvedType>,
): KernelParameter {
  const type = plainTypeName(native);
  const resolved = typedefs?.get(type);
  const resolvedType = resolved?.name ?? type;
  const addressSpace = ADDRESS_SPACES[native.addressQualifier] ?? 'private';
  const common = {
    name: native.name,
    type,
    resolvedType,
    addressSpace,
    ...(native.isSignless && { isSignless: true }),
  };
  const imageAccess = IMAGE_ACCESS[native.accessQualifier];
  const numeric = NUMERIC_TYPES.get(resolvedType);

  if (IMAGE_TYPE.test(type)) return { ...common, kind: 'image', access: imageAccess ?? 'readonly' };
  if (type === 'sampler_t') return { ...common, kind: 'sampler' };
  if (isOpaque(native) || resolvedType === 'sampler_t') return { ...common, kind: 'unsupported' };
  if (addressSpace === 'local') return { ...common, kind: 'local' };
  if (addressSpace !== 'private') {
    const isConst = addressSpace === 'constant' || native.typeQualifier & CL_KERNEL_ARG_TYPE_CONST;
    return { ...common, kind: 'pointer', access: isConst ? 'readonly' : 'readwrite' };
  }
  if (numeric)
    return { ...common, kind: numeric.width > 1 ? 'vector' : 'scalar', size: numeric.size };
  if (!resolved) return { ...common, kind: 'unsupported' };
  const { size, members, driverSize = size } = resolved;
  return {
    ...common,
    kind: 'struct',
    size,
    ...(members && { members }),
    ...(driverSize !== size && { driverSize }),
  };
}

/** Whether the type may be a typedef or a struct, which only the compiler can tell. */
export function needsResolving(native: NativeParameter): boolean {
  return describeParameter(native).kind === 'unsupported' && !isOpaque(native);
}

const IMAGE_QUALIFIERS = {
  readonly: 'read_only',
  writeonly: 'write_only',
  readwrite: 'read_write',
};

export function declarationOf({ name, type, kind, addressSpace, access }: KernelParameter): string {
  if (kind === 'image' && access) return `${IMAGE_QUALIFIERS[access]} ${type} ${name}`;
  if (kind !== 'pointer' && kind !== 'local') return `${type} ${name}`;
  const isConst = addressSpace === 'global' && access === 'readonly';
  return `${addressSpace} ${isConst ? 'const ' : ''}${type} ${name}`;
}

export function signatureOf(name: string, parameters: readonly KernelParameter[]): string {
  return `${name}(${parameters.map(declarationOf).join(', ')})`;
}
