// The properties of platforms and devices: OpenCL's number for each, and how to read its bytes.
import type { RawProperties } from '../native/addon';

type Names = Record<string, number>;
type Decode = (bytes: Buffer | undefined) => unknown;
type PropertyTable = Record<string, [id: number, decode: Decode]>;

const WORD = ['ia32', 'arm'].includes(process.arch) ? 4 : 8;

function toNumber(bytes: Buffer): number {
  return bytes.length >= 8 ? Number(bytes.readBigUInt64LE()) : bytes.readUIntLE(0, bytes.length);
}

function split(bytes: Buffer | undefined, size: number): Buffer[] {
  const length = Math.floor((bytes?.length ?? 0) / size);
  return bytes ? Array.from({ length }, (_, at) => bytes.subarray(at * size, (at + 1) * size)) : [];
}

const nameOf = (names: Names, value: unknown): string | undefined =>
  Object.keys(names).find((name) => names[name] === value);

const text: Decode = (bytes) => bytes?.toString('utf8').split('\0')[0];
const number = (bytes?: Buffer): number | undefined =>
  bytes?.length ? toNumber(bytes) : undefined;
const boolean: Decode = (bytes) => (bytes?.length ? toNumber(bytes) !== 0 : undefined);
const sizes = (bytes?: Buffer): number[] => split(bytes, WORD).map(toNumber);
const oneOf =
  (names: Names): Decode =>
  (bytes) =>
    nameOf(names, number(bytes));
const listOf =
  (names: Names): Decode =>
  (bytes) =>
    sizes(bytes).flatMap((value) => nameOf(names, value) ?? []);
const flags =
  (names: Names): Decode =>
  (bytes) =>
    Object.entries(names).flatMap(([name, bit]) => ((number(bytes) ?? 0) & bit ? [name] : []));
/** From cl_name_version: a packed version, then a name of 64 bytes. */
const majorVersions: Decode = (bytes) =>
  split(bytes, 68).map((entry) => entry.readUInt32LE() >>> 22);

const DEVICE_TYPES = {
  CL_DEVICE_TYPE_DEFAULT: 1 << 0,
  CL_DEVICE_TYPE_CPU: 1 << 1,
  CL_DEVICE_TYPE_GPU: 1 << 2,
  CL_DEVICE_TYPE_ACCELERATOR: 1 << 3,
  CL_DEVICE_TYPE_CUSTOM: 1 << 4,
};
const CACHE_TYPES = {
  CL_NONE: 0x0,
  CL_READ_ONLY_CACHE: 0x1,
  CL_READ_WRITE_CACHE: 0x2,
};
const LOCAL_MEMORY_TYPES = {
  CL_NONE: 0x0,
  CL_LOCAL: 0x1,
  CL_GLOBAL: 0x2,
};
const FP_CONFIG = {
  CL_FP_DENORM: 1 << 0,
  CL_FP_INF_NAN: 1 << 1,
  CL_FP_ROUND_TO_NEAREST: 1 << 2,
  CL_FP_ROUND_TO_ZERO: 1 << 3,
  CL_FP_ROUND_TO_INF: 1 << 4,
  CL_FP_FMA: 1 << 5,
  CL_FP_SOFT_FLOAT: 1 << 6,
  CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT: 1 << 7,
};
const EXECUTION = {
  CL_EXEC_KERNEL: 1 << 0,
  CL_EXEC_NATIVE_KERNEL: 1 << 1,
};
const AFFINITY_DOMAINS = {
  CL_DEVICE_AFFINITY_DOMAIN_NUMA: 1 << 0,
  CL_DEVICE_AFFINITY_DOMAIN_L4_CACHE: 1 << 1,
  CL_DEVICE_AFFINITY_DOMAIN_L3_CACHE: 1 << 2,
  CL_DEVICE_AFFINITY_DOMAIN_L2_CACHE: 1 << 3,
  CL_DEVICE_AFFINITY_DOMAIN_L1_CACHE: 1 << 4,
  CL_DEVICE_AFFINITY_DOMAIN_NEXT_PARTITIONABLE: 1 << 5,
};
const QUEUE_PROPERTIES = {
  CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE: 1 << 0,
  CL_QUEUE_PROFILING_ENABLE: 1 << 1,
  CL_QUEUE_ON_DEVICE: 1 << 2,
  CL_QUEUE_ON_DEVICE_DEFAULT: 1 << 3,
};
const PARTITIONS = {
  CL_DEVICE_PARTITION_EQUALLY: 0x1086,
  CL_DEVICE_PARTITION_BY_COUNTS: 0x1087,
  CL_DEVICE_PARTITION_BY_AFFINITY_DOMAIN: 0x1088,
};
export const SVM_CAPABILITIES = {
  CL_DEVICE_SVM_COARSE_GRAIN_BUFFER: 1 << 0,
  CL_DEVICE_SVM_FINE_GRAIN_BUFFER: 1 << 1,
  CL_DEVICE_SVM_FINE_GRAIN_SYSTEM: 1 << 2,
  CL_DEVICE_SVM_ATOMICS: 1 << 3,
};

export const PLATFORM_PROPERTIES: PropertyTable = {
  profile: [0x0900, text], // CL_PLATFORM_PROFILE
  version: [0x0901, text], // CL_PLATFORM_VERSION
  name: [0x0902, text], // CL_PLATFORM_NAME
  vendor: [0x0903, text], // CL_PLATFORM_VENDOR
  extensions: [0x0904, text], // CL_PLATFORM_EXTENSIONS
  hostTimerResolution: [0x0905, number], // CL_PLATFORM_HOST_TIMER_RESOLUTION
};

export const DEVICE_PROPERTIES: PropertyTable = {
  name: [0x102b, text], // CL_DEVICE_NAME
  type: [0x1000, flags(DEVICE_TYPES)], // CL_DEVICE_TYPE
  vendor: [0x102c, text], // CL_DEVICE_VENDOR
  version: [0x102f, text], // CL_DEVICE_VERSION
  driverVersion: [0x102d, text], // CL_DRIVER_VERSION
  addressBits: [0x100d, number], // CL_DEVICE_ADDRESS_BITS
  available: [0x1027, boolean], // CL_DEVICE_AVAILABLE
  builtInKernels: [0x103f, text], // CL_DEVICE_BUILT_IN_KERNELS
  compilerAvailable: [0x1028, boolean], // CL_DEVICE_COMPILER_AVAILABLE
  doubleFPConfig: [0x1032, flags(FP_CONFIG)], // CL_DEVICE_DOUBLE_FP_CONFIG
  endianLittle: [0x1026, boolean], // CL_DEVICE_ENDIAN_LITTLE
  errorCorrectionSupport: [0x1024, boolean], // CL_DEVICE_ERROR_CORRECTION_SUPPORT
  executionCapabilities: [0x1029, flags(EXECUTION)], // CL_DEVICE_EXECUTION_CAPABILITIES
  extensions: [0x1030, text], // CL_DEVICE_EXTENSIONS
  globalMemCacheSize: [0x101e, number], // CL_DEVICE_GLOBAL_MEM_CACHE_SIZE
  globalMemCacheType: [0x101c, oneOf(CACHE_TYPES)], // CL_DEVICE_GLOBAL_MEM_CACHE_TYPE
  globalMemCachelineSize: [0x101d, number], // CL_DEVICE_GLOBAL_MEM_CACHELINE_SIZE
  globalMemSize: [0x101f, number], // CL_DEVICE_GLOBAL_MEM_SIZE
  globalVariablePreferredTotalSize: [0x1054, number], // CL_DEVICE_GLOBAL_VARIABLE_PREFERRED_TOTAL_SIZE
  image2DMaxHeight: [0x1012, number], // CL_DEVICE_IMAGE2D_MAX_HEIGHT
  image2DMaxWidth: [0x1011, number], // CL_DEVICE_IMAGE2D_MAX_WIDTH
  image3DMaxDepth: [0x1015, number], // CL_DEVICE_IMAGE3D_MAX_DEPTH
  image3DMaxHeight: [0x1014, number], // CL_DEVICE_IMAGE3D_MAX_HEIGHT
  image3DMaxWidth: [0x1013, number], // CL_DEVICE_IMAGE3D_MAX_WIDTH
  imageBaseAddressAlignment: [0x104b, number], // CL_DEVICE_IMAGE_BASE_ADDRESS_ALIGNMENT
  imageMaxArraySize: [0x1041, number], // CL_DEVICE_IMAGE_MAX_ARRAY_SIZE
  imageMaxBufferSize: [0x1040, number], // CL_DEVICE_IMAGE_MAX_BUFFER_SIZE
  imagePitchAlignment: [0x104a, number], // CL_DEVICE_IMAGE_PITCH_ALIGNMENT
  imageSupport: [0x1016, boolean], // CL_DEVICE_IMAGE_SUPPORT
  linkerAvailable: [0x103e, boolean], // CL_DEVICE_LINKER_AVAILABLE
  localMemSize: [0x1023, number], // CL_DEVICE_LOCAL_MEM_SIZE
  localMemType: [0x1022, oneOf(LOCAL_MEMORY_TYPES)], // CL_DEVICE_LOCAL_MEM_TYPE
  maxClockFrequency: [0x100c, number], // CL_DEVICE_MAX_CLOCK_FREQUENCY
  maxComputeUnits: [0x1002, number], // CL_DEVICE_MAX_COMPUTE_UNITS
  maxConstantArgs: [0x1021, number], // CL_DEVICE_MAX_CONSTANT_ARGS
  maxConstantBufferSize: [0x1020, number], // CL_DEVICE_MAX_CONSTANT_BUFFER_SIZE
  maxGlobalVariableSize: [0x104d, number], // CL_DEVICE_MAX_GLOBAL_VARIABLE_SIZE
  maxMemAllocSize: [0x1010, number], // CL_DEVICE_MAX_MEM_ALLOC_SIZE
  maxOnDeviceEvents: [0x1052, number], // CL_DEVICE_MAX_ON_DEVICE_EVENTS
  maxOnDeviceQueues: [0x1051, number], // CL_DEVICE_MAX_ON_DEVICE_QUEUES
  maxParameterSize: [0x1017, number], // CL_DEVICE_MAX_PARAMETER_SIZE
  maxPipeArgs: [0x1055, number], // CL_DEVICE_MAX_PIPE_ARGS
  maxReadImageArgs: [0x100e, number], // CL_DEVICE_MAX_READ_IMAGE_ARGS
  maxReadWriteImageArgs: [0x104c, number], // CL_DEVICE_MAX_READ_WRITE_IMAGE_ARGS
  maxSamplers: [0x1018, number], // CL_DEVICE_MAX_SAMPLERS
  maxWorkGroupSize: [0x1004, number], // CL_DEVICE_MAX_WORK_GROUP_SIZE
  maxWorkItemDimensions: [0x1003, number], // CL_DEVICE_MAX_WORK_ITEM_DIMENSIONS
  maxWorkItemSizes: [0x1005, sizes], // CL_DEVICE_MAX_WORK_ITEM_SIZES
  maxWriteImageArgs: [0x100f, number], // CL_DEVICE_MAX_WRITE_IMAGE_ARGS
  memBaseAddrAlign: [0x1019, number], // CL_DEVICE_MEM_BASE_ADDR_ALIGN
  nativeVectorWidthChar: [0x1036, number], // CL_DEVICE_NATIVE_VECTOR_WIDTH_CHAR
  nativeVectorWidthDouble: [0x103b, number], // CL_DEVICE_NATIVE_VECTOR_WIDTH_DOUBLE
  nativeVectorWidthFloat: [0x103a, number], // CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT
  nativeVectorWidthHalf: [0x103c, number], // CL_DEVICE_NATIVE_VECTOR_WIDTH_HALF
  nativeVectorWidthInt: [0x1038, number], // CL_DEVICE_NATIVE_VECTOR_WIDTH_INT
  nativeVectorWidthLong: [0x1039, number], // CL_DEVICE_NATIVE_VECTOR_WIDTH_LONG
  nativeVectorWidthShort: [0x1037, number], // CL_DEVICE_NATIVE_VECTOR_WIDTH_SHORT
  openclCVersion: [0x103d, text], // CL_DEVICE_OPENCL_C_VERSION
  partitionAffinityDomain: [0x1045, flags(AFFINITY_DOMAINS)], // CL_DEVICE_PARTITION_AFFINITY_DOMAIN
  partitionMaxSubDevices: [0x1043, number], // CL_DEVICE_PARTITION_MAX_SUB_DEVICES
  partitionProperties: [0x1044, listOf(PARTITIONS)], // CL_DEVICE_PARTITION_PROPERTIES
  pipeMaxActiveReservation: [0x1056, number], // CL_DEVICE_PIPE_MAX_ACTIVE_RESERVATIONS
  pipeMaxPacketSize: [0x1057, number], // CL_DEVICE_PIPE_MAX_PACKET_SIZE
  preferredGlobalAtomicAlignment: [0x1059, number], // CL_DEVICE_PREFERRED_GLOBAL_ATOMIC_ALIGNMENT
  preferredInteropUserSync: [0x1048, boolean], // CL_DEVICE_PREFERRED_INTEROP_USER_SYNC
  preferredPlatformAtomicAlignment: [0x1058, number], // CL_DEVICE_PREFERRED_PLATFORM_ATOMIC_ALIGNMENT
  preferredVectorWidthChar: [0x1006, number], // CL_DEVICE_PREFERRED_VECTOR_WIDTH_CHAR
  preferredVectorWidthDouble: [0x100b, number], // CL_DEVICE_PREFERRED_VECTOR_WIDTH_DOUBLE
  preferredVectorWidthFloat: [0x100a, number], // CL_DEVICE_PREFERRED_VECTOR_WIDTH_FLOAT
  preferredVectorWidthHalf: [0x1034, number], // CL_DEVICE_PREFERRED_VECTOR_WIDTH_HALF
  preferredVectorWidthInt: [0x1008, number], // CL_DEVICE_PREFERRED_VECTOR_WIDTH_INT
  preferredVectorWidthLong: [0x1009, number], // CL_DEVICE_PREFERRED_VECTOR_WIDTH_LONG
  preferredVectorWidthShort: [0x1007, number], // CL_DEVICE_PREFERRED_VECTOR_WIDTH_SHORT
  printfBufferSize: [0x1049, number], // CL_DEVICE_PRINTF_BUFFER_SIZE
  profile: [0x102e, text], // CL_DEVICE_PROFILE
  profilingTimerResolution: [0x1025, number], // CL_DEVICE_PROFILING_TIMER_RESOLUTION
  queueOnDeviceMaxSize: [0x1050, number], // CL_DEVICE_QUEUE_ON_DEVICE_MAX_SIZE
  queueOnDevicePreferredSize: [0x104f, number], // CL_DEVICE_QUEUE_ON_DEVICE_PREFERRED_SIZE
  queueOnDeviceProperties: [0x104e, flags(QUEUE_PROPERTIES)], // CL_DEVICE_QUEUE_ON_DEVICE_PROPERTIES
  queueOnHostProperties: [0x102a, flags(QUEUE_PROPERTIES)], // CL_DEVICE_QUEUE_ON_HOST_PROPERTIES
  referenceCount: [0x1047, number], // CL_DEVICE_REFERENCE_COUNT
  singleFPConfig: [0x101b, flags(FP_CONFIG)], // CL_DEVICE_SINGLE_FP_CONFIG
  svmCapabilities: [0x1053, flags(SVM_CAPABILITIES)], // CL_DEVICE_SVM_CAPABILITIES
  vendorId: [0x1001, number], // CL_DEVICE_VENDOR_ID
  // These decide how a device is driven, and are not part of OpenCLDevice.
  hostUnifiedMemory: [0x1035, boolean], // CL_DEVICE_HOST_UNIFIED_MEMORY
  ilVersion: [0x105b, text], // CL_DEVICE_IL_VERSION
  languageVersions: [0x1066, majorVersions], // CL_DEVICE_OPENCL_C_ALL_VERSIONS
};

export function idsOf(table: PropertyTable): Uint32Array {
  return Uint32Array.from(Object.values(table), ([id]) => id);
}

/** Leaves out what the driver did not report. */
export function decodeProperties(
  table: PropertyTable,
  raw: RawProperties,
): Record<string, unknown> {
  const entries = Object.entries(table).map(
    ([key, [, decode]], at) => [key, decode(raw[at])] as const,
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
