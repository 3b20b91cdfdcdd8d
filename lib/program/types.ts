import type { KernelParams } from './values';
import type { StructMember } from './struct-types';
import type { KernelNames, ParamsOf, StructTypeOf } from './signature-inference';

export type { KernelParams, LocalMemory, Sampler, Unaligned } from './values';

/** A size in one to three dimensions. */
export type WorkSize = number | Uint32Array | readonly number[];

/** How many work-items a kernel runs. */
export interface WorkSizes {
  /** In all. With a 0 in it, a run checks its arguments and does nothing. */
  globalWorkItems?: WorkSize;
  /** Must divide `globalWorkItems`. A 0 leaves the choice to the driver. */
  workItemsPerGroup?: WorkSize;
}

/** How source is built, and the default work sizes of its runs. */
export interface ProgramOptions<Name extends string = string> extends WorkSizes {
  /** The default is the first kernel in the source. */
  name?: Name;
  /** Preprocessor macros. `true` is 1, and `false` is 0. */
  defines?: Record<string, string | number | bigint | boolean>;
  /** Where `#include` looks. */
  includeDirs?: readonly string[];
  /** Passed to the compiler as they are. */
  buildOptions?: string | readonly string[];
}

/** Work sizes given here replace the program's for one run. */
export interface RunOptions extends WorkSizes {
  /** One of `context.queue`. The default is 0. */
  queue?: number;
  /** What `get_global_id` starts from. */
  globalOffset?: WorkSize;
}

/** How long each part of a run took, in microseconds. */
export interface RunTimings {
  /** Bringing the arguments to the device. */
  dataToKernel: number;
  /** The kernel. For a run that resolves early, only its enqueue, unless `profiling` is on. */
  kernelExec: number;
  /** Copying plain arrays back. */
  dataFromKernel: number;
  /** The whole run, and at least the sum of the others. */
  totalTime: number;
}

/** One parameter of a kernel, as the driver describes it. */
export interface KernelParameter {
  /** Its key in the argument of `run`. */
  readonly name: string;
  /** As the driver reports it, such as `'float*'` or the name of a typedef. */
  readonly type: string;
  /** The built-in type behind a typedef, and otherwise `type`. */
  readonly resolvedType: string;
  /** Which sort of argument it takes. */
  readonly kind:
    'pointer' | 'local' | 'scalar' | 'vector' | 'struct' | 'image' | 'sampler' | 'unsupported';
  /** What a pointer points into. A value is `'private'`. */
  readonly addressSpace: 'global' | 'constant' | 'local' | 'private';
  /** How the kernel may use the memory of a pointer or an image. */
  readonly access?: 'readonly' | 'writeonly' | 'readwrite';
  /** The bytes of a scalar, vector or struct. */
  readonly size?: number;
  /** For an integer of a SPIR-V module that has no record of its sign, so that it takes either. */
  readonly isSignless?: boolean;
  /** Of a struct. Left out where they could not be found, and then only bytes can be passed. */
  readonly members?: readonly StructMember[];
  /** The bytes of a struct that the driver takes, where it leaves out the padding at the end. */
  readonly driverSize?: number;
}

/** What the device allows of one kernel's work-groups. */
export interface WorkGroupLimits {
  /** The most work-items that one group of this kernel can have. */
  readonly maxSize: number;
  /** Sizes that divide by this tend to be fastest. */
  readonly preferredMultiple: number;
  /** From `reqd_work_group_size`. */
  readonly requiredSize?: readonly number[];
  /** Local memory that the kernel declares itself. */
  readonly localBytes: number;
}

/** One work-group size that `tune` tried. */
export interface TuneResult {
  /** 0 is the driver's own choice. */
  workItemsPerGroup: number[] | 0;
  /** The best time of a run, in microseconds. Left out where the size was rejected. */
  time?: number;
  /** Why the size cannot be used. */
  rejected?: string;
  /** True for the one size that later runs use. */
  adopted: boolean;
}

/** A kernel that is ready to run. */
export interface OpenCLProgram<Params = KernelParams, Source extends string = string> {
  /** Of the kernel. */
  readonly name: string;
  /** The text that was given, with no defines or headers added. Empty for SPIR-V. */
  readonly kernelSource: string;
  /** Every kernel of the source. */
  readonly kernelNames: readonly string[];
  /** In the order of the source. */
  readonly parameters: readonly KernelParameter[];
  /** The limits of this kernel's work-groups. */
  readonly workGroup: WorkGroupLimits;
  /** 3 in an overlapping context, and otherwise 1. */
  readonly numQueues: number;
  /** In seconds. */
  readonly buildTime: number;
  /** The compiler's output, with any warnings. */
  readonly buildLog: string;

  /**
   * Runs the kernel after all earlier work on its buffers. Resolves on completion, or in an
   * overlapping context as soon as the work is enqueued, unless an argument is a plain array.
   */
  run(params: Params, queueOrOptions?: number | RunOptions): Promise<RunTimings>;
  /** Throws what `run` would reject with for these arguments, and runs nothing. */
  check(params: Params, options?: RunOptions): void;
  /** Another kernel of the same build, by default with the same work sizes. */
  kernel<Name extends KernelNames<Source>>(
    name: Name,
    sizes?: WorkSizes,
  ): OpenCLProgram<ParamsOf<Source, Name>, Source>;
  /** A struct or union of the source, by its typedef or its tag, as the device lays it out. */
  struct<Name extends string>(name: Name): Promise<StructTypeOf<Source, Name>>;
  /**
   * Tries work-group sizes on copies of the arguments, and adopts the fastest of those that give
   * the same output as the present one. The table has the fastest first.
   */
  tune(params: Params, options?: RunOptions): Promise<TuneResult[]>;
}
