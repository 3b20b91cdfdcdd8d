import { mismatch, OpenCLError } from '../../base/errors';
import type { Allocator } from '../../memory/allocator';
import { checkBytes } from '../../memory/bytes';
import { regionOf } from '../../memory/region';
import { copyBuffer } from '../../memory/transfers';
import type { Bytes, OpenCLBuffer } from '../../memory/types';
import type { Build } from '../building/compiler';
import { candidatesFor } from './candidates';
import { hasWork, product, resolveGeometry, type Sizes } from '../geometry';
import type { Kernel } from '../running/kernel';
import { memoryIn } from '../arguments/memory-packers';
import { NUMERIC_TYPES } from '../arguments/numeric-types';
import type { KernelParameter, KernelParams, TuneResult } from '../types';

const TIMED_RUNS = 5;
/** For a pointer to a type whose size is not known. */
const ASSUMED_ELEMENT_BYTES = 64;

/** What the kernel writes in place of the caller's memory, and the contents it starts from. */
interface Scratch {
  initial: OpenCLBuffer;
  working: OpenCLBuffer;
}

/** Runs a kernel on copies of the memory that it writes. */
class Trial {
  readonly #scratches: Scratch[] = [];
  readonly #buffers: OpenCLBuffer[] = [];
  /** With the copies in place, once prepared. */
  readonly params: KernelParams;

  constructor(
    private readonly kernel: Kernel,
    private readonly allocator: Allocator,
    params: KernelParams,
    private readonly queue: number,
    private readonly sizes: Sizes,
  ) {
    this.params = Object.fromEntries(
      kernel.parameters.map(({ name }) => [name, memoryIn(params[name])]),
    );
  }

  async prepare(): Promise<void> {
    const standIns = new Map<unknown, OpenCLBuffer>();
    const { parameters, engine } = this.kernel;
    for (const parameter of parameters) {
      const value = this.params[parameter.name];
      if (!parameter.access || value === null || standIns.has(value)) continue;
      if (parameter.access !== 'readonly') {
        standIns.set(value, await this.#makeScratch(parameter, value as Bytes));
      }
    }
    for (const { name, access } of parameters) {
      const value = this.params[name];
      if (!access || value === null) continue;
      // An upload in every run would drown the kernel's own time.
      this.params[name] =
        standIns.get(value) ?? (regionOf(engine, name, value) ? value : await this.#create(value));
    }
  }

  async outputWith(group: number[]): Promise<Buffer[]> {
    await this.#run(group);
    await Promise.all(this.#scratches.map(({ working }) => working.hostAccess('readonly')));
    return this.#scratches.map(({ initial, working }) => working.subarray(0, initial.length));
  }

  async timeWith(group: number[]): Promise<number> {
    let best = Infinity;
    for (let run = 0; run < TIMED_RUNS; run++) best = Math.min(best, await this.#run(group));
    return best;
  }

  dispose(): void {
    for (const buffer of this.#buffers) buffer.freeAllocation();
  }

  async #run(group: number[]): Promise<number> {
    const { kernel, queue } = this;
    const { engine } = kernel;
    for (const { initial, working } of this.#scratches) {
      await copyBuffer(engine, initial, working, queue);
      await working.hostAccess('none');
    }
    const geometry = resolveGeometry({ ...this.sizes, group }, kernel.limits, engine.device);
    return (await kernel.run(this.params, queue, geometry, true)).kernelExec;
  }

  async #makeScratch({ name, type }: KernelParameter, value: Bytes): Promise<OpenCLBuffer> {
    const { engine } = this.kernel;
    const region = regionOf(engine, name, value);
    const initial = await this.#create(region ? region.size : checkBytes(name, value));
    if (region) await copyBuffer(engine, value, initial, this.queue);
    // Smaller groups mean more groups, and a kernel may write one result for each.
    const elementBytes = NUMERIC_TYPES.get(type.replace('*', ''))?.size ?? ASSUMED_ELEMENT_BYTES;
    const roomy = Math.min(
      product(this.sizes.global ?? []) * elementBytes,
      engine.device.maxMemAllocSize,
      2 ** 31,
    );
    const isWhole = region?.size === region?.allocation.spec.size;
    const dims = isWhole ? region?.allocation.spec.image?.dims : undefined;
    const size = type.endsWith('*') ? Math.max(initial.length, roomy) : initial.length;
    const working = await this.#create(size, region?.allocation.spec.type, dims);
    this.#scratches.push({ initial, working });
    return working;
  }

  async #create(size: unknown, type?: unknown, dims?: unknown): Promise<OpenCLBuffer> {
    const buffer = await this.allocator.create(size, 'readwrite', type, dims);
    this.#buffers.push(buffer);
    return buffer;
  }
}

function blamesTheSize(error: unknown): error is OpenCLError {
  return (
    error instanceof OpenCLError &&
    (error.call === 'clEnqueueNDRangeKernel' || error.code === 'ERR_OUT_OF_BOUNDS')
  );
}

/** The table, fastest first. */
export async function tune(
  build: Build,
  kernel: Kernel,
  allocator: Allocator,
  params: KernelParams,
  queue: number,
  sizes: Sizes,
): Promise<TuneResult[]> {
  if (!hasWork(resolveGeometry(sizes, kernel.limits, kernel.engine.device)))
    throw OpenCLError.invalidArgument('globalWorkItems', 'some work to time', sizes.global);
  kernel.check(params);
  const trial = new Trial(kernel, allocator, params, queue, sizes);
  const table: TuneResult[] = [];
  try {
    await trial.prepare();
    const groups = await candidatesFor(
      build,
      kernel,
      trial.params,
      sizes.global!,
      sizes.group ?? [],
    );
    const reference = (await trial.outputWith(groups[0]!)).map((bytes) => Buffer.from(bytes));
    for (const group of groups) {
      const row: TuneResult = { workItemsPerGroup: group.length > 0 ? group : 0, adopted: false };
      table.push(row);
      try {
        const output = await trial.outputWith(group);
        if (output.every((bytes, at) => bytes.equals(reference[at]!)))
          row.time = await trial.timeWith(group);
        else row.rejected = 'its output differs';
      } catch (error) {
        if (!blamesTheSize(error)) throw error;
        row.rejected = error.message;
      }
    }
  } finally {
    trial.dispose();
  }
  if (table[0]!.rejected)
    throw mismatch('params', 'a run that gives the same output every time', 'one that does not');
  table.sort(
    (first, second) => (first.time ?? Number.MAX_VALUE) - (second.time ?? Number.MAX_VALUE),
  );
  table[0]!.adopted = true;
  return table;
}
