import type { Engine } from '../device/engine';
import { OpenCLError } from '../base/errors';
import type { Allocator } from '../memory/allocator';
import { checkObject, checkOneOf, QUOTED } from '../base/options';
import { checkRecord, isRecord } from '../base/validate';
import type { Build, Compiler } from './building/compiler';
import { checkSizes, type Geometry, groupProblem, resolveGeometry, type Sizes } from './geometry';
import type { Kernel } from './running/kernel';
import { checkSource } from './building/source-check';
import { createStructType } from './structs/struct-type';
import type { StructType } from './struct-types';
import { tune } from './tuning/tune';
import type {
  KernelParameter,
  KernelParams,
  OpenCLProgram,
  RunOptions,
  RunTimings,
  TuneResult,
  WorkGroupLimits,
  WorkSizes,
} from './types';

const SIZE_OPTIONS = ['globalWorkItems', 'workItemsPerGroup'];
const BUILD_OPTIONS = ['name', ...SIZE_OPTIONS, 'defines', 'includeDirs', 'buildOptions'];
const RUN_OPTIONS = ['queue', ...SIZE_OPTIONS, 'globalOffset'];

/** What the kernels of one source have in common. */
interface Origin {
  source: string;
  build: Build;
  log: string;
  allocator: Allocator;
}

const stemOf = (key: string): string => key.toLowerCase().replace(/[^a-z]|s$/g, '');

function warnOfMisspellings(engine: Engine, options: object): void {
  for (const key of Object.keys(options).filter((each) => !BUILD_OPTIONS.includes(each))) {
    const meant = BUILD_OPTIONS.find((each) => stemOf(each) === stemOf(key));
    if (meant && !(meant in options))
      engine.warnOnce(`createProgram: the option '${key}' is ignored. Is it '${meant}'?`);
  }
}

function checkDefaultSizes(options: Record<string, unknown>): Sizes {
  const { global, group } = checkSizes(options);
  if (group && !global) {
    throw OpenCLError.invalidArgument(
      'globalWorkItems',
      'a work size to go with workItemsPerGroup',
      global,
    );
  }
  return { global, group };
}

export class Program implements OpenCLProgram {
  readonly name: string;
  readonly kernelSource: string;
  readonly kernelNames: readonly string[];
  readonly parameters: readonly KernelParameter[];
  readonly workGroup: WorkGroupLimits;
  readonly numQueues: number;
  readonly buildTime: number;
  readonly buildLog: string;

  readonly #origin: Origin;
  readonly #kernel: Kernel;
  readonly #sizes: Sizes;
  #tunedGroup: number[] | undefined;
  /** For runs that give no sizes of their own. */
  #geometry: Geometry | undefined;

  constructor(origin: Origin, name: unknown, sizes: Sizes) {
    this.kernelNames = Object.freeze([...origin.build.kernels.keys()]);
    this.name = checkOneOf('name', this.kernelNames, name, QUOTED);
    this.#origin = origin;
    this.#kernel = origin.build.kernels.get(this.name)!;
    this.#sizes = sizes;
    this.kernelSource = origin.source;
    this.parameters = this.#kernel.parameters;
    this.workGroup = this.#kernel.limits;
    this.numQueues = this.#kernel.engine.queueCount;
    this.buildTime = origin.build.seconds;
    this.buildLog = origin.log;
  }

  static async create(
    compiler: Compiler,
    allocator: Allocator,
    given: unknown,
    givenOptions: unknown,
  ): Promise<Program> {
    const source = checkSource(given);
    // Keys that are not known are let by, as programs written for 1.4 may have them.
    const options = { ...checkRecord('options', givenOptions ?? {}) };
    warnOfMisspellings(compiler.engine, options);
    const sizes = checkDefaultSizes(options);
    const { build, log } = await compiler.compile(source, options);
    const program = new Program(
      { source: typeof source === 'string' ? source : '', build, log, allocator },
      options.name ?? (await build.firstKernel()),
      sizes,
    );
    if (sizes.global) program.#defaultGeometry();
    return program;
  }

  static belongsTo(program: unknown, engine: Engine): program is Program {
    return isRecord(program) && #kernel in program && program.#kernel.engine === engine;
  }

  readonly run = (
    params: KernelParams,
    queueOrOptions?: number | RunOptions,
  ): Promise<RunTimings> => {
    try {
      const { engine } = this.#kernel;
      engine.assertOpen();
      if (!isRecord(queueOrOptions)) {
        const queue = queueOrOptions === undefined ? 0 : engine.checkQueue(queueOrOptions);
        return this.#kernel.run(params, queue, this.#defaultGeometry());
      }
      const { queue, sizes } = this.#checkRunOptions(queueOrOptions);
      return this.#kernel.run(params, queue, this.#resolve(sizes));
    } catch (error) {
      // Not an async function, which would cost each run three more turns of the microtask queue.
      return Promise.reject(error as Error);
    }
  };

  check(params: KernelParams, options: RunOptions = {}): void {
    this.#kernel.engine.assertOpen();
    const { sizes } = this.#checkRunOptions(options);
    this.#kernel.check(params, sizes.global && this.#resolve(sizes));
  }

  kernel(name: string, sizes?: WorkSizes): Program {
    const own =
      sizes === undefined
        ? this.#sizes
        : checkDefaultSizes(checkObject('sizes', SIZE_OPTIONS, sizes, QUOTED));
    return new Program(this.#origin, name, own);
  }

  async struct(name: string): Promise<StructType> {
    this.#kernel.engine.assertOpen();
    return createStructType(name, await this.#origin.build.structs.layoutOf(name));
  }

  async tune(params: KernelParams, options: RunOptions = {}): Promise<TuneResult[]> {
    this.#kernel.engine.assertOpen();
    const { queue, sizes } = this.#checkRunOptions(options);
    const { build, allocator } = this.#origin;
    const table = await tune(build, this.#kernel, allocator, params, queue, sizes);
    this.#tunedGroup = [...(table[0]!.workItemsPerGroup || [])];
    this.#geometry = undefined;
    return table;
  }

  #checkRunOptions(given: unknown): { queue: number; sizes: Sizes } {
    const options = checkObject('options', RUN_OPTIONS, given, QUOTED);
    const {
      global = this.#sizes.global,
      group = this.#groupFor(global),
      offset,
    } = checkSizes(options);
    return {
      queue: this.#kernel.engine.checkQueue(options.queue ?? 0),
      sizes: { global, group, offset },
    };
  }

  /** A tuned size is used wherever it fits. */
  #groupFor(global: number[] | undefined): number[] | undefined {
    const tuned = this.#tunedGroup;
    if (!tuned || !global) return this.#sizes.group;
    const fits =
      tuned.length === 0 ||
      !groupProblem(tuned, global, this.workGroup, this.#kernel.engine.device);
    return fits ? tuned : this.#sizes.group;
  }

  #defaultGeometry(): Geometry {
    const { global } = this.#sizes;
    return (this.#geometry ??= this.#resolve({ global, group: this.#groupFor(global) }));
  }

  #resolve(sizes: Sizes): Geometry {
    return resolveGeometry(sizes, this.workGroup, this.#kernel.engine.device);
  }
}
