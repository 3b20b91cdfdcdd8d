import { mismatch, OpenCLError } from '../../base/errors';
import type { Allocator } from '../../memory/allocator';
import { checkBytes } from '../../memory/bytes';
import { regionOf } from '../../memory/region';
import { copyBuffer } from '../../memory/transfers';
import type { Bytes, OpenCLBuffer } from '../../memory/types';
import { groupProblem, product, resolveGeometry, type Sizes } from './geometry';
import type { Kernel } from './kernel';
import { NUMERIC_TYPES } from '../arguments/numeric-types';
import type { KernelParameter, KernelParams, TuneResult } from '../types';

const MAX_CANDIDATES = 32;
const TIMED_RUNS = 5;
/** For a pointer to a type whose size is not known. */
const ASSUMED_ELEMENT_BYTES = 64;

/** What the kernel writes in place of the caller's memory, and the contents it starts from. */
interface Scratch {
  initial: OpenCLBuffer;
  working: OpenCLBuffer;
}

/** Powers of two, and their multiples by 3 and 5, which video sizes have. */
function sidesFor(size: number, max: number): number[] {
  const sides: number[] = [];
  for (let power = 1; power <= max; power *= 2) sides.push(power, 3 * power, 5 * power);
  return sides.filter((side) => side <= max && size % side === 0);
}

function candidatesFor(kernel: Kernel, global: number[], present: number[]): number[][] {
  const { limits, engine, parameters } = kernel;
  let groups: number[][] = [[]];
  for (const size of global) {
    groups = groups.flatMap((group) =>
      sidesFor(size, limits.maxSize).map((side) => [...group, side]),
    );
  }
  // Local memory is sized for the present group, and a larger one would write past it.
  // NVIDIA reports 1 byte for a kernel that has none.
  const usesLocalMemory = limits.localBytes > 1 || parameters.some(({ kind }) => kind === 'local');
  const fits = (group: number[]): boolean =>
    !usesLocalMemory || group.every((side, at) => side <= (present[at] ?? 0));
  const distance = (group: number[]): number =>
    Math.abs(Math.log2(product(group) / 128)) +
    group.filter((side) => side & (side - 1)).length +
    Math.log2(product(group) / group[0]!) / 8;
  const allowed = groups
    .filter(
      (group) =>
        fits(group) &&
        !groupProblem(group, global, limits, engine.device) &&
        group.join() !== present.join(),
    )
    .sort((first, second) => distance(first) - distance(second))
    .slice(0, MAX_CANDIDATES);
  const driversChoice = present.length > 0 && !usesLocalMemory && !limits.requiredSize ? [[]] : [];
  return limits.requiredSize ? [] : [...driversChoice, ...allowed];
}

/** Runs a kernel on copies of the memory that it writes. */
class Trial {
  readonly #scratches: Scratch[] = [];
  readonly #buffers: OpenCLBuffer[] = [];
  readonly #params: KernelParams;

  constructor(
    private readonly kernel: Kernel,
    private readonly allocator: Allocator,
    params: KernelParams,
    private readonly queue: number,
    private readonly sizes: Sizes,
  ) {
    this.#params = Object.fromEntries(kernel.parameters.map(({ name }) => [name, params[name]]));
  }

  async prepare(): Promise<void> {
    const standIns = new Map<unknown, OpenCLBuffer>();
    const { parameters, engine } = this.kernel;
    for (const parameter of parameters) {
      const value = this.#params[parameter.name];
      if (!parameter.access || value === null || standIns.has(value)) continue;
      if (parameter.access !== 'readonly') {
        standIns.set(value, await this.#makeScratch(parameter, value as Bytes));
      }
    }
    for (const { name, access } of parameters) {
      const value = this.#params[name];
      if (!access || value === null) continue;
      // An upload in every run would drown the kernel's own time.
      this.#params[name] =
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
    return (await kernel.run(this.#params, queue, geometry, true)).kernelExec;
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

/** The table, fastest first. */
export async function tune(
  kernel: Kernel,
  allocator: Allocator,
  params: KernelParams,
  queue: number,
  sizes: Sizes,
): Promise<TuneResult[]> {
  kernel.check(params);
  resolveGeometry(sizes, kernel.limits, kernel.engine.device);
  const global = sizes.global!;
  const present = sizes.group?.length
    ? sizes.group
    : (kernel.limits.requiredSize?.slice(0, global.length) ?? []);
  const trial = new Trial(kernel, allocator, params, queue, sizes);
  const table: TuneResult[] = [];
  try {
    await trial.prepare();
    const reference = (await trial.outputWith(present)).map((bytes) => Buffer.from(bytes));
    for (const group of [present, ...candidatesFor(kernel, global, present)]) {
      const row: TuneResult = { workItemsPerGroup: group.length > 0 ? group : 0, adopted: false };
      table.push(row);
      try {
        const output = await trial.outputWith(group);
        if (output.every((bytes, at) => bytes.equals(reference[at]!)))
          row.time = await trial.timeWith(group);
        else row.rejected = 'its output differs';
      } catch (error) {
        if (!(error instanceof OpenCLError) || error.call !== 'clEnqueueNDRangeKernel') throw error;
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
