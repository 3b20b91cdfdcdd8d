// One pipeline over several contexts.
import { OpenCLError } from '../base/errors';
import type { ProcessFor } from '../pipeline/index';
import type { InputSizes, Pipeline, PipelineShape, SourceFor } from '../pipeline/types';
import type { clContext } from './context';
import type * as Deferred from './deferred';

/** The options of a pipeline over several contexts. */
export interface SharedPipelineOptions<Sizes = number> extends PipelineShape<Sizes> {
  /** Builds what one context needs, and returns its `process`. */
  setup(context: clContext): ProcessFor<Sizes> | Promise<ProcessFor<Sizes>>;
}

/** Loaded at first use, so that `require('nodencl')` is quick. */
const deferred = (): typeof Deferred => require('./deferred') as typeof Deferred;

function checkContexts(contexts: unknown): void {
  const isContext = (item: unknown): boolean =>
    typeof (item as Partial<clContext> | null | undefined)?.createPipeline === 'function';
  const list = Array.isArray(contexts) ? Array.from<unknown>(contexts) : [];
  if (list.length === 0 || !list.every(isContext) || new Set(list).size < list.length)
    throw OpenCLError.invalidArgument('contexts', 'an array of different clContexts', contexts);
}

/**
 * A pipeline over several devices. Frames come out in order, and a faster device takes more of them.
 * If a device fails, its frames are done again on the others, with one warning.
 */
export async function createPipeline<Sizes extends InputSizes = number>(
  contexts: readonly clContext[],
  options: SharedPipelineOptions<Sizes>,
): Promise<Pipeline<SourceFor<Sizes>>> {
  checkContexts(contexts);
  return await deferred().createSharedPipeline(contexts, options);
}
