// How to drive a device. Every quirk of a particular driver is named here. None is tied to a
// version, since a quirk lasts until some version is known to be free of it.
import { driverError } from '../base/errors';
import type { NativeTraits } from '../native/traits';
import { STATUS } from '../base/status';
import type { DetectedDevice, OpenCLDevice } from './info';

/** The kind of shared virtual memory that a buffer uses. */
export type BufSVMType = 'none' | 'coarse' | 'fine';

export interface Traits extends NativeTraits {
  /** A device of another machine. When that goes away, the driver's calls never return. */
  isRemote: boolean;
  /** Whether `'none'` buffers have separate host and device sides. */
  staged: boolean;
  bufferTypes: BufSVMType[];
  fastestType: BufSVMType;
  /** The alignment at which the device can use the caller's memory. */
  shareAlignment: number;
  /** For `-cl-std`. */
  language: string;
  /** What the compiler puts before a name that is also a built-in function's, such as `length`. */
  renamePrefix: string;
  /** Image formats that the driver lists but misreads. */
  brokenFormats: string[];
  followsLineMarks: boolean;
  /** Whether a packed struct passed by value is read as if its members were aligned. */
  misreadsPackedArguments: boolean;
  /** Whether a work-group's private arrays all lie on one thread's stack, unreported. */
  groupsShareStack: boolean;
  /** Such as '1.2'. Empty where the device takes no SPIR-V. */
  spirvVersions: string[];
  hasDouble: boolean;
  hasHalf: boolean;
}

export const POCL = 'Portable Computing Language';

const PAGE_BYTES = 4096;
/** While PoCL-Remote's server makes room for a larger transfer, the connection can time out. */
const MAX_REMOTE_BYTES = 2 ** 29;

/** Every driver reports these, so one that is missing means that its query failed. */
const ESSENTIALS = [
  'name',
  'extensions',
  'openclCVersion',
  'addressBits',
  'imageSupport',
  'globalMemSize',
  'localMemSize',
  'maxConstantBufferSize',
  'maxMemAllocSize',
  'memBaseAddrAlign',
] as const;

/** Whether PoCL-Remote stands for a device of another machine. */
const isRemote = ({ version }: OpenCLDevice): boolean => /\bpocl-remote\b/.test(version);

/** Lowers the limits that a driver reports but cannot honour. */
export function withTrueLimits(info: OpenCLDevice): OpenCLDevice {
  if (!isRemote(info)) return info;
  const limited = (bytes: number): number => Math.min(bytes, MAX_REMOTE_BYTES);
  return {
    ...info,
    maxMemAllocSize: limited(info.maxMemAllocSize),
    maxConstantBufferSize: limited(info.maxConstantBufferSize),
  };
}

export function bufferTypesOf({ svmCapabilities }: OpenCLDevice): BufSVMType[] {
  const types: BufSVMType[] = ['none'];
  if (svmCapabilities.includes('CL_DEVICE_SVM_COARSE_GRAIN_BUFFER')) types.push('coarse');
  if (svmCapabilities.includes('CL_DEVICE_SVM_FINE_GRAIN_BUFFER')) types.push('fine');
  return types;
}

/** A 3.0 device reports 1.2 as its language, and newer ones in a list. */
function languageOf({ info, languageVersions }: DetectedDevice): string {
  if (languageVersions.includes(3) && !/^OpenCL [12]\./.test(info.version)) return 'CL3.0';
  return /^OpenCL C 2\./.test(info.openclCVersion) ? 'CL2.0' : 'CL1.2';
}

/** Before OpenCL 2.1 they come through an extension, whose function the loader does not export. */
function spirvVersionsOf({ info, ilVersion }: DetectedDevice): string[] {
  if (/^OpenCL (1\.|2\.0)/.test(info.version)) return [];
  return [...ilVersion.matchAll(/SPIR-V_(\d\.\d)/g)].map(([, version]) => version!);
}

export function traitsOf(device: DetectedDevice, memory?: 'unified' | 'staged'): Traits {
  const { info, platform } = device;
  const missing = ESSENTIALS.find((key) => info[key] === undefined);
  if (missing) throw driverError('clGetDeviceInfo', STATUS.CL_INVALID_DEVICE, ` for ${missing}`);

  // Oclgrind claims every type at once.
  const isProcessor =
    info.type.includes('CL_DEVICE_TYPE_CPU') && !info.type.includes('CL_DEVICE_TYPE_GPU');
  const isCpu = isProcessor && !isRemote(info);
  const isPocl = platform.name === POCL;
  const isOclgrind = platform.name === 'Oclgrind';
  const sharesMemory = isCpu || device.hostUnifiedMemory;
  const staged = memory ? memory === 'staged' : !sharesMemory;
  const bufferTypes = bufferTypesOf(info);
  const regionAlignment = info.memBaseAddrAlign / 8;
  // The specification lets a driver keep a copy of host memory, or lay an image out its own way.
  // PoCL on a CPU does neither, and each of its maps costs a trip to another thread.
  const worksOnHostMemory = isPocl && isCpu && device.hostUnifiedMemory;

  return {
    isCpu,
    isRemote: isRemote(info),
    staged,
    bufferTypes,
    // Fine-grained memory needs no maps, but on a GPU it may bypass the caches.
    fastestType: isCpu && !staged && bufferTypes.includes('fine') ? 'fine' : 'none',
    regionAlignment,
    // Intel's GPUs share only whole pages, in sizes that divide by 64.
    shareAlignment: isCpu ? regionAlignment : Math.max(regionAlignment, PAGE_BYTES),
    sizeMultiple: isCpu || !sharesMemory ? 1 : 64,
    mapsAreQuick: sharesMemory,
    worksOnHostMemory,
    usesArraysInPlace: worksOnHostMemory && !staged,
    // PoCL-Remote ignores a sub-buffer's offset.
    hasSubBuffers: !isRemote(info),
    waitsSpin: platform.name === 'NVIDIA CUDA',
    sharesSvmFlags: platform.name === 'AMD Accelerated Parallel Processing',
    // Oclgrind is not thread-safe.
    serialiseCalls: isOclgrind,
    // Oclgrind and PoCL's single-threaded device run kernels on the thread that submits them.
    // Any call may hang once a remote device is lost.
    enqueueReturnsAtOnce:
      !isOclgrind && !isRemote(info) && !(isPocl && /^(basic|cpu-minimal)/.test(info.name)),
    groupsShareStack: isPocl && isProcessor,
    misreadsPackedArguments: platform.name === 'rusticl',
    // PoCL's, whatever its platform is called. A name that the source itself spells so is kept.
    renamePrefix: '_cl_',
    brokenFormats: isPocl ? ['R half'] : [],
    // After a #line, Oclgrind quotes the wrong line in its reports.
    followsLineMarks: !isOclgrind,
    // Oclgrind lists 3.0 and then refuses it.
    language: isOclgrind ? 'CL1.2' : languageOf(device),
    spirvVersions: spirvVersionsOf(device),
    hasImages: info.imageSupport,
    hasDouble: info.doubleFPConfig.length > 0,
    hasHalf: info.extensions.split(/\s+/).includes('cl_khr_fp16'),
  };
}
