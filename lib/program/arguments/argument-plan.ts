import type { Engine } from '../../device/engine';
import { mismatch, OpenCLError } from '../../base/errors';
import { rangesOverlap } from '../../base/ranges';
import { isRecord } from '../../base/validate';
import type { FindPointee } from './element-types';
import type { Packer } from './packer';
import { packerFor, valueSizeOf } from './packers';
import { signatureOf } from './parameters';
import type { MemoryArgument, RunBlock } from './run-block';
import type { KernelParameter, WorkGroupLimits } from '../types';

interface Signature {
  name: string;
  parameters: readonly KernelParameter[];
  limits: WorkGroupLimits;
}

/** Two arguments that may be copied apart, so that the writes through one would be lost. */
function conflict(first: MemoryArgument, second: MemoryArgument): boolean {
  const isSameMemory =
    first.allocation === second.allocation && first.array?.buffer === second.array?.buffer;
  const isSameView =
    first.offset === second.offset &&
    first.size === second.size &&
    first.isImage === second.isImage;
  return (
    first.writes && second.writes && isSameMemory && !isSameView && rangesOverlap(first, second)
  );
}

/** How a kernel's arguments are checked and packed. It is worked out once, at the build. */
export class ArgumentPlan {
  /** The bytes that scalars, vectors, structs and samplers take. */
  readonly valueSize: number = 0;
  readonly #packers = new Map<string, Packer>();

  constructor(
    private readonly engine: Engine,
    private readonly kernel: Signature,
    findPointee?: FindPointee,
  ) {
    for (const [index, parameter] of kernel.parameters.entries()) {
      this.#packers.set(
        parameter.name,
        packerFor({ engine, parameter, index, valueOffset: this.valueSize, findPointee }),
      );
      this.valueSize += valueSizeOf(parameter);
    }
  }

  pack(block: RunBlock, params: unknown): void {
    if (!isRecord(params)) throw OpenCLError.invalidArgument('params', this.#expected(), params);

    let count = 0;
    for (const name in params) {
      const pack = this.#packers.get(name);
      if (!pack) throw mismatch('params', this.#expected(), `the unknown name '${name}'`);
      pack(block, params[name]);
      count++;
    }
    if (count < this.kernel.parameters.length) this.#refuseMissing(params);
    if (block.localBytes > 0) this.#checkLocalMemory(block.localBytes);
    this.#checkMemory(block.memory);
  }

  #expected(): string {
    return `an object with the parameters of ${signatureOf(this.kernel.name, this.kernel.parameters)}`;
  }

  #refuseMissing(params: object): never {
    const given = new Set<string>();
    for (const name in params) given.add(name);
    const missing = this.kernel.parameters
      .filter(({ name }) => !given.has(name))
      .map(({ name }) => `'${name}'`);
    throw mismatch('params', this.#expected(), `one that is missing ${missing.join(', ')}`);
  }

  #checkLocalMemory(requested: number): void {
    const available = this.engine.device.localMemSize - this.kernel.limits.localBytes;
    if (requested <= available) return;
    const names = this.kernel.parameters
      .filter(({ kind }) => kind === 'local')
      .map(({ name }) => name);
    const expected = `at most ${available} localBytes in all, the device's limit`;
    throw OpenCLError.invalidArgument(names.join(' and '), expected, requested);
  }

  #checkMemory(memory: MemoryArgument[]): void {
    for (const each of memory) {
      // Again, since a getter of a later argument may have freed it.
      if (each.allocation?.freedBy) each.allocation.assertLive(each.name);
      if (!each.writes) continue;
      for (const other of memory) {
        if (other === each || !conflict(each, other)) continue;
        const expected = `memory apart from that of ${each.name}, unless one is const or read_only`;
        throw mismatch(other.name, expected, 'memory that overlaps it');
      }
    }
  }
}
