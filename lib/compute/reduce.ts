import type { clContext } from '../index';
import { build, openRequest, SOURCE_KEYS } from './building/build';
import { fixedArray, parseParameters } from './building/parameters';
import { quote } from './building/source';
import { Scratch } from './running/scratch';
import { declareMap, declareOperator, declareType, Totals, TOTALS_KERNELS } from './totals';
import type { ArgumentsOf, Input, Operation, SourceOptions, TableOptions, ValueOf } from './types';

/** How values are joined, for `reduce` and `scan`. */
export interface OperatorOptions<
  Type extends string = string,
  Preamble extends string = string,
> extends SourceOptions<Preamble> {
  /** A scalar, a vector, or a struct of the preamble. */
  type: Type;
  /** An expression of `a` and the later `b`. It must be associative, and need not commute. */
  reduce: string;
  /** The value that changes nothing, on either side. */
  identity: string;
}

/** What `reduce` works on. */
export interface ReduceOptions<
  List extends string = string,
  Type extends string = string,
  Preamble extends string = string,
>
  extends OperatorOptions<Type, Preamble>, TableOptions {
  /** The default is one array of the type, named `input`. */
  parameters?: List;
  /** An expression for the value at index `i`. With no `parameters`, the default is `input[i]`. */
  map?: string;
}

/** What a run of `reduce` takes. */
export type ReduceArguments<List extends string, Preamble extends string> = [List] extends [never]
  ? Input
  : ArgumentsOf<List, Preamble>;

/** Joins a value for each index of the arrays into one, such as a sum or a maximum. */
export function reduce<
  Type extends string,
  List extends string = never,
  Preamble extends string = '',
>(
  context: clContext,
  options: ReduceOptions<List, Type, Preamble>,
): Promise<Operation<ReduceArguments<List, Preamble>, ValueOf<Type, Preamble>, Preamble>>;
export async function reduce(
  context: unknown,
  given: unknown,
): Promise<Operation<unknown, unknown>> {
  const keys = ['parameters', 'type', 'map', 'reduce', 'identity', 'tables', ...SOURCE_KEYS];
  const request = await openRequest(context, given, keys);
  const { options } = request;
  const { type, types } = declareType(options.type, '$T');
  const hasInput = options.parameters === undefined;
  const parameters = [
    ...(hasInput ? [fixedArray('input', type, `const ${type}`)] : []),
    ...parseParameters(options.parameters ?? '', options.tables),
  ];
  const built = await build(request, {
    name: 'reduce',
    types,
    parameters,
    functions: [
      ...declareMap(parameters, quote('map', options.map ?? (hasInput ? 'input[i]' : undefined))),
      ...declareOperator(quote('reduce', options.reduce), quote('identity', options.identity)),
    ],
    kernels: TOTALS_KERNELS,
    total: type,
    returnsTotal: true,
  });
  const scratch = new Scratch(built);
  const totals = await Totals.allocate(built, scratch);
  return scratch.operation(async (params, queue) => {
    const job = scratch.begin(params, queue);
    const result = new Uint8Array(totals.size);
    totals.launch(job, result);
    await job.finish();
    return built.elements.get(type)!.read!(result);
  });
}
