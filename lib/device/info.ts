/** An OpenCL driver and its devices. */
export interface OpenCLPlatform {
  /** `FULL_PROFILE` or `EMBEDDED_PROFILE`. */
  profile: string;
  /** `OpenCL`, the version that it supports, and the vendor's own text. */
  version: string;
  /** The driver's name. */
  name: string;
  /** The maker's name. */
  vendor: string;
  /** The names of the extensions that all its devices have, between spaces. */
  extensions: string;
  /** The step of the host's timer, in nanoseconds. From OpenCL 2.1. */
  hostTimerResolution?: number;
  /** Its devices, which may be none. */
  devices: OpenCLDevice[];
}

/**
 * What `clGetDeviceInfo` reports, with enumerations and bit fields as `CL_*` names.
 * The optional properties are those that came with OpenCL 2.0.
 */
export interface OpenCLDevice {
  /** The place of its platform in `getPlatformInfo()`. */
  platformIndex: number;
  /** Its place in its platform's `devices`. */
  deviceIndex: number;
  /** The device's name. */
  name: string;
  /** Such as `CL_DEVICE_TYPE_GPU`. */
  type: string[];
  /** The maker's name. */
  vendor: string;
  /** `OpenCL`, the version that it supports, and the vendor's own text. */
  version: string;
  /** The driver's version, in the vendor's own form. */
  driverVersion: string;
  /** The size of a pointer: 32 or 64. */
  addressBits: number;
  /** Whether it can take commands. */
  available: boolean;
  /** The names of its built-in kernels, between semicolons. */
  builtInKernels: string;
  /** Whether it can build source. */
  compilerAvailable: boolean;
  /** What `double` supports. Empty where there is none. */
  doubleFPConfig: string[];
  /** Whether it is little-endian. */
  endianLittle: boolean;
  /** Whether its memory corrects errors. */
  errorCorrectionSupport: boolean;
  /** Whether it runs OpenCL kernels, and native ones. */
  executionCapabilities: string[];
  /** The names of its extensions, between spaces. */
  extensions: string;
  /** The size of the global memory's cache, in bytes. */
  globalMemCacheSize: number;
  /** The kind of that cache, such as `CL_READ_WRITE_CACHE`. */
  globalMemCacheType: string;
  /** The size of a line of that cache, in bytes. */
  globalMemCachelineSize: number;
  /** The size of its global memory, in bytes. */
  globalMemSize: number;
  /** The bytes of program-scope variables that it handles well. */
  globalVariablePreferredTotalSize?: number;
  /** The greatest height of a 2D image, in pixels. */
  image2DMaxHeight: number;
  /** The greatest width of a 1D or 2D image, in pixels. */
  image2DMaxWidth: number;
  /** The greatest depth of a 3D image, in pixels. */
  image3DMaxDepth: number;
  /** The greatest height of a 3D image, in pixels. */
  image3DMaxHeight: number;
  /** The greatest width of a 3D image, in pixels. */
  image3DMaxWidth: number;
  /** The alignment of a 2D image that is made from a buffer, in pixels. */
  imageBaseAddressAlignment?: number;
  /** The most layers in an image array. */
  imageMaxArraySize: number;
  /** The most pixels in an `image1d_buffer_t`. */
  imageMaxBufferSize: number;
  /** The alignment of the rows of a 2D image that is made from a buffer, in pixels. */
  imagePitchAlignment?: number;
  /** Whether it has images. */
  imageSupport: boolean;
  /** Whether it can link programs. */
  linkerAvailable: boolean;
  /** The local memory of a work-group, in bytes. */
  localMemSize: number;
  /** `CL_LOCAL` where local memory is dedicated, and `CL_GLOBAL` where it is not. */
  localMemType: string;
  /** Its highest clock rate, in MHz. */
  maxClockFrequency: number;
  /** How many compute units it has. A work-group runs on one. */
  maxComputeUnits: number;
  /** The most `constant` parameters of a kernel. */
  maxConstantArgs: number;
  /** The largest `constant` buffer, in bytes. */
  maxConstantBufferSize: number;
  /** The largest program-scope variable, in bytes. */
  maxGlobalVariableSize?: number;
  /** The largest buffer, in bytes. */
  maxMemAllocSize: number;
  /** The most events of a queue on the device. */
  maxOnDeviceEvents?: number;
  /** The most queues on the device. */
  maxOnDeviceQueues?: number;
  /** The most bytes that a kernel's arguments may take together. */
  maxParameterSize: number;
  /** The most pipe parameters of a kernel. */
  maxPipeArgs?: number;
  /** The most `read_only` images of a kernel. */
  maxReadImageArgs: number;
  /** The most `read_write` images of a kernel. */
  maxReadWriteImageArgs?: number;
  /** The most samplers of a kernel. */
  maxSamplers: number;
  /** The most work-items in a group. */
  maxWorkGroupSize: number;
  /** The most dimensions of a work size. */
  maxWorkItemDimensions: number;
  /** The most work-items of a group in each dimension. */
  maxWorkItemSizes: number[];
  /** The most `write_only` images of a kernel. */
  maxWriteImageArgs: number;
  /** The alignment at which a region needs no copy, in bits. */
  memBaseAddrAlign: number;
  /** How many of `char` one instruction takes. */
  nativeVectorWidthChar: number;
  /** How many of `double` one instruction takes; 0 without the type. */
  nativeVectorWidthDouble: number;
  /** How many of `float` one instruction takes. */
  nativeVectorWidthFloat: number;
  /** How many of `half` one instruction takes; 0 without the type. */
  nativeVectorWidthHalf: number;
  /** How many of `int` one instruction takes. */
  nativeVectorWidthInt: number;
  /** How many of `long` one instruction takes. */
  nativeVectorWidthLong: number;
  /** How many of `short` one instruction takes. */
  nativeVectorWidthShort: number;
  /** The newest OpenCL C that is compatible with all older ones. A 3.0 device may say 1.2. */
  openclCVersion: string;
  /** The caches and nodes along which it can be divided. */
  partitionAffinityDomain: string[];
  /** The most parts that it can be divided into. */
  partitionMaxSubDevices: number;
  /** The ways in which it can be divided. */
  partitionProperties: string[];
  /** The most reservations that a work-item can hold on a pipe. */
  pipeMaxActiveReservation?: number;
  /** The largest packet of a pipe, in bytes. */
  pipeMaxPacketSize?: number;
  /** The best alignment of atomics in global memory, in bytes; 0 for their own size. */
  preferredGlobalAtomicAlignment?: number;
  /** Whether it prefers the user to synchronise memory shared with a graphics API. */
  preferredInteropUserSync: boolean;
  /** The best alignment of atomics in fine-grained SVM, in bytes; 0 for their own size. */
  preferredPlatformAtomicAlignment?: number;
  /** The best width for vectors of `char`. */
  preferredVectorWidthChar: number;
  /** The best width for vectors of `double`; 0 without the type. */
  preferredVectorWidthDouble: number;
  /** The best width for vectors of `float`. */
  preferredVectorWidthFloat: number;
  /** The best width for vectors of `half`; 0 without the type. */
  preferredVectorWidthHalf: number;
  /** The best width for vectors of `int`. */
  preferredVectorWidthInt: number;
  /** The best width for vectors of `long`. */
  preferredVectorWidthLong: number;
  /** The best width for vectors of `short`. */
  preferredVectorWidthShort: number;
  /** The most bytes that one run can print. */
  printfBufferSize: number;
  /** `FULL_PROFILE` or `EMBEDDED_PROFILE`. */
  profile: string;
  /** The step of its profiling clock, in nanoseconds. */
  profilingTimerResolution: number;
  /** The largest queue on the device, in bytes. */
  queueOnDeviceMaxSize?: number;
  /** The best size of a queue on the device, in bytes. */
  queueOnDevicePreferredSize?: number;
  /** What its queues on the device support. */
  queueOnDeviceProperties: string[];
  /** What its queues on the host support. */
  queueOnHostProperties: string[];
  /** 1, for a device that is no part of another. */
  referenceCount: number;
  /** What `float` supports. */
  singleFPConfig: string[];
  /** Its kinds of shared virtual memory. Empty where it, or the loader, has none. */
  svmCapabilities: string[];
  /** The maker's PCI or Khronos id. */
  vendorId: number;
}

/** A device, with what only nodencl needs to know of it. */
export interface DetectedDevice {
  info: OpenCLDevice;
  platform: OpenCLPlatform;
  hostUnifiedMemory: boolean;
  /** The major versions of OpenCL C, from devices of 3.0 and later. */
  languageVersions: number[];
  /** The intermediate languages that it takes, such as `SPIR-V_1.2`, between spaces. */
  ilVersion: string;
}
