// What the package exports of pipelines.
import { OpenCLError } from '../base/errors';
import { checkOptions } from '../base/validate';
import type { clContext } from '../context/context';
import type * as Deferred from './deferred';
import type { ByteReader, ByteWriter, FileLocation } from './files/types';
import type { InputSizes, Pipeline, PipelineShape, SourceFor, StepFor } from './types';

export type { ByteReader, ByteWriter, FileLocation, FrameTiming } from './files/types';
export type {
  DecodedFrame,
  FrameSource,
  FrameTarget,
  InputSizes,
  Pipeline,
  PipelineOptions,
  PipelineRunOptions,
  PipelineShape,
  PipelineStep,
  SourceFor,
  StepFor,
} from './types';

/** Enqueues the runs for one frame, and returns their promise. */
export type ProcessFor<Sizes> = (step: StepFor<Sizes>) => unknown;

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

/** Opens a file, FIFO or descriptor as a pipeline does, for a source that has headers to take off. */
export async function openReader(location: FileLocation): Promise<ByteReader> {
  return await deferred().openReader(location);
}

/** Opens a file, FIFO or descriptor as a pipeline does. A file that is there is emptied. */
export async function openWriter(
  location: FileLocation,
  options: {
    /** Ends the wait for the other end of a FIFO. */
    signal?: AbortSignal;
  } = {},
): Promise<ByteWriter> {
  const { signal } = checkOptions('options', options, ['signal']);
  return await deferred().openWriter(location, deferred().checkSignal(signal));
}
