import type { clContext } from '../index';
import { build, openRequest, SOURCE_KEYS } from './building/build';
import { declare, fixedArray, parseParameters } from './building/parameters';
import { quote } from './building/source';
import filterText from './kernels/filter.cl';
import { checkApart, inPlace } from './running/arrays';
import { Scratch } from './running/scratch';
import { COUNTING, declareMap, declareType, Totals, TOTALS_KERNELS } from './totals';
import type { ArgumentsOf, InputAndOutput, Operation, SourceOptions, TableOptions } from './types';

/** What `filter` keeps. */
export interface FilterOptions<List extends string = string, Preamble extends string = string>
  extends SourceOptions<Preamble>, TableOptions {
  /** Of the elements: a scalar, a vector, or a struct of the preamble. */
  type: string;
  /** An expression of the element `x` and its index `i`. It may be worked out twice. */
  keep: string;
  /** Further values and arrays for `keep`, such as `'float limit'`. */
  parameters?: List;
}

/** What a run of `filter` takes. */
export type FilterArguments<List extends string, Preamble extends string> = InputAndOutput &
  ArgumentsOf<List, Preamble>;

/** Copies the elements that pass a test to the start of `output`, in order, and counts them. */
export function filter<List extends string = '', Preamble extends string = ''>(
  context: clContext,
  options: FilterOptions<List, Preamble>,
): Promise<Operation<FilterArguments<List, Preamble>, number, Preamble>>;
export async function filter(
  context: unknown,
  given: unknown,
): Promise<Operation<unknown, number>> {
  const keys = ['type', 'keep', 'parameters', 'tables', ...SOURCE_KEYS];
  const request = await openRequest(context, given, keys);
  const { options } = request;
  const { type, types } = declareType(options.type, '$Element');
  const parameters = [
    fixedArray('input', type, `const ${type}`),
    ...parseParameters(options.parameters ?? '', options.tables, ['x', 'input', 'output']),
  ];
  const names = parameters.map(({ name }) => name);
  const built = await build(request, {
    name: 'filter',
    types,
    parameters,
    others: [fixedArray('output', type, type)],
    functions: [
      '$INLINE bool $keep(const $Element x, const int i',
      ...declare(parameters),
      ') { return',
      quote('keep', options.keep),
      ';}',
      ...COUNTING,
      `#define $Output ${type}`,
      ...declareMap(parameters, `$keep(input[i], i, ${names.join(', ')})`),
    ],
    kernels: [...TOTALS_KERNELS, filterText],
  });
  const scratch = new Scratch(built);
  const totals = await Totals.allocate(built, scratch);
  return scratch.operation(async (all, queue) => {
    const job = scratch.begin(all, queue);
    // One chunk's results land among the elements that another has yet to read.
    for (const name of names) checkApart(job.args, 'output', name);
    const count = new Uint32Array(1);
    const { chunks, params } = totals.launch(job, new Uint8Array(count.buffer));
    job.launch('compact', chunks, { ...params, output: inPlace(job.args.output) });
    await job.finish();
    return count[0]!;
  });
}
