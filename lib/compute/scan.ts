import type { clContext, RunTimings } from '../index';
import { checkBoolean, checkRecord } from '../base/validate';
import { build, openRequest, SOURCE_KEYS } from './building/build';
import { fixedArray } from './building/parameters';
import { quote } from './building/source';
import scanText from './kernels/scan.cl';
import type { OperatorOptions } from './reduce';
import { inPlace } from './running/arrays';
import { Scratch } from './running/scratch';
import { declareMap, declareOperator, declareType, Totals, TOTALS_KERNELS } from './totals';
import type { InputAndOutput, Operation } from './types';

/** For `scan`, or for one of its runs. */
export interface Exclusive {
  /** Leaves each element out of its own result, so that the first is the identity. */
  exclusive?: boolean;
}

/** Writes running totals: each output joins the inputs up to its own. They may be one array. */
export function scan<Preamble extends string = ''>(
  context: clContext,
  options: OperatorOptions<string, Preamble> & Exclusive,
): Promise<Operation<InputAndOutput & Exclusive, RunTimings, Preamble>>;
export async function scan(context: unknown, given: unknown): Promise<Operation<unknown>> {
  const keys = ['type', 'reduce', 'identity', 'exclusive', ...SOURCE_KEYS];
  const request = await openRequest(context, given, keys);
  const { options } = request;
  const usually = checkBoolean('exclusive', options.exclusive ?? false);
  const { type, types } = declareType(options.type, '$T');
  const parameters = [fixedArray('input', type, `const ${type}`)];
  const built = await build(request, {
    name: 'scan',
    types,
    parameters,
    others: [fixedArray('output', type, type)],
    functions: [
      ...declareOperator(quote('reduce', options.reduce), quote('identity', options.identity)),
      ...declareMap(parameters, 'input[i]'),
      `#define $Output ${type}`,
    ],
    kernels: [...TOTALS_KERNELS, scanText],
    total: type,
  });
  const scratch = new Scratch(built);
  const totals = await Totals.allocate(built, scratch);
  return scratch.operation(async (all, queue) => {
    const { exclusive = usually, ...arrays } = checkRecord('params', all);
    checkBoolean('exclusive', exclusive);
    const job = scratch.begin(arrays, queue);
    const { chunks, params } = totals.launch(job, null);
    job.launch('spread', chunks, { ...params, output: inPlace(job.args.output), exclusive });
    return await job.finish();
  });
}
