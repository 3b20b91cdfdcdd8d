import type { clContext, RunTimings } from '../index';
import { build, openRequest, SOURCE_KEYS } from './building/build';
import { declare, parseParameters } from './building/parameters';
import { quote } from './building/source';
import mapText from './kernels/map.cl';
import { Scratch } from './running/scratch';
import type { ArgumentsOf, Operation, SourceOptions, TableOptions } from './types';

/** Short, so that a few costly elements still spread over a CPU's cores. */
const CPU_TILE = 64;

/**
 * Runs statements once for each index `i` of the arrays.
 * @param parameters Such as `'float a, const float* x, float* y'`.
 * @param body Such as `'y[i] += a * x[i];'`.
 */
export function map<List extends string, Preamble extends string = ''>(
  context: clContext,
  parameters: List,
  body: string,
  options?: SourceOptions<Preamble> & TableOptions,
): Promise<Operation<ArgumentsOf<List, Preamble>, RunTimings, Preamble>>;
export async function map(
  context: unknown,
  list: unknown,
  body: unknown,
  options: unknown = {},
): Promise<Operation<unknown>> {
  const request = await openRequest(context, options, ['tables', ...SOURCE_KEYS]);
  const parameters = parseParameters(list, request.options.tables);
  const built = await build(request, {
    name: 'map',
    parameters,
    functions: [
      '$INLINE void $body(const int i',
      ...declare(parameters),
      ') {',
      quote('body', body),
      ';}',
    ],
    kernels: [mapText],
  });
  const scratch = new Scratch(built);
  return scratch.operation(async (params, queue) => {
    const job = scratch.begin(params, queue);
    const { length, passed } = job;
    const { span, chunks } = built.shape.isCpu
      ? job.split(CPU_TILE, Infinity)
      : { span: built.group, chunks: Math.ceil(length / built.group) };
    job.launch('each', chunks, { length, span, ...passed });
    return await job.finish();
  });
}
