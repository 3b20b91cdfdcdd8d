// What the package exports of pipelines.
import { checkObject, QUOTED } from '../base/options';
import type * as Deferred from './deferred';
import type { ByteReader, ByteWriter, FileLocation } from './files/types';
import type { StepFor } from './types';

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

/** Loaded at first use, so that `require('nodencl')` is quick. */
const deferred = (): typeof Deferred => require('./deferred') as typeof Deferred;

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
  const { signal } = checkObject('options', ['signal'], options, QUOTED);
  return await deferred().openWriter(location, deferred().checkSignal(signal));
}
