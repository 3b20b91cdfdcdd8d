// What reduce, scan and filter share: a running total for each chunk of the arrays.
import type { KernelParams, OpenCLBuffer } from '../index';
import { mismatch } from '../base/errors';
import type { Build } from './building/build';
import { declare, type Parameter, plainType } from './building/parameters';
import { type Part, quote } from './building/source';
import prefixText from './kernels/prefix.cl';
import reduceText from './kernels/reduce.cl';
import type { Job } from './running/job';
import type { Scratch } from './running/scratch';

export const TOTALS_KERNELS = [prefixText, reduceText];

const MAX_CHUNKS = 4096;

/** The caller's `type`, and the typedef that gives it the name `alias`. */
export function declareType(given: unknown, alias: string): { type: string; types: Part[] } {
  const quoted = quote('type', given);
  const type = plainType(quoted.lines.join('\n'));
  if (!/^\w[\w ]*$/.test(type) || type === 'void')
    throw mismatch('type', "the name of a type, such as 'float'", `'${quoted.lines.join(' ')}'`);
  return { type, types: ['typedef', quoted, `${alias};`] };
}

/** As an initialiser, so that a struct may be given in braces. */
function valueFunction(head: Part[], value: Part): Part[] {
  return ['$INLINE $T', ...head, ') { const $T $value =', value, '; return $value; }'];
}

export function declareOperator(reduce: Part, identity: Part): Part[] {
  return [
    ...valueFunction(['$combine(const $T a, const $T b'], reduce),
    ...valueFunction(['$identity(void'], identity),
  ];
}

/** For totals that are counts. */
export const COUNTING = ['typedef uint $T;', ...declareOperator('a + b', '0')];

export function declareMap(parameters: readonly Parameter[], value: Part): Part[] {
  return valueFunction(['$map(const int i', ...declare(parameters)], value);
}

export class Totals {
  private constructor(
    private readonly buffer: OpenCLBuffer,
    readonly size: number,
  ) {}

  static async allocate({ elements, recipe }: Build, scratch: Scratch): Promise<Totals> {
    const { size } = elements.get(recipe.total ?? 'uint')!;
    return new Totals(await scratch.allocate(MAX_CHUNKS * size), size);
  }

  /** Asks for the totals, with the last in `result`. Gives what a kernel needs to go on from them. */
  launch(job: Job, result: Uint8Array | null): { chunks: number; params: KernelParams } {
    const { group, shape, room } = job.build;
    const { span, chunks } = job.split(group * shape.run, MAX_CHUNKS);
    const params = { totals: this.buffer, length: job.length, span, room, ...job.passed };
    job.launch('fold', chunks, params);
    job.launch('accumulate', 1, { totals: this.buffer, count: chunks, result });
    return { chunks, params };
  }
}
