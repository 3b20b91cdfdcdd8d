import type { Transform } from 'node:stream';
import type { Bytes, OpenCLBuffer } from '../memory/types';
import type { ByteReader, ByteWriter, FileLocation } from './files/types';

/** A frame as a decoder delivers it. */
export interface DecodedFrame {
  /** A view for each plane. */
  readonly planes: readonly ArrayBufferView[];
  /** For each plane, the bytes from one row to the next. */
  readonly strides: readonly number[];
  /** When the frame is shown, in seconds. */
  readonly time?: number;
  /** How many seconds it lasts. */
  readonly duration?: number;
  /**
   * Lends the planes until this is called, which it is once. A device that works on the host's
   * memory then reads them with no copy, so `process` must not write to them.
   */
  giveBack?(): void;
}

/** One frame, as `process` gets it. */
export interface PipelineStep<Input = OpenCLBuffer> {
  /** From the only source, or the first. A decoded frame keeps its shape, over device memory. */
  input: Input;
  /** Holds an earlier frame, so write all of it. */
  output: OpenCLBuffer;
  /** Counts the output frames from 0. */
  index: number;
  /**
   * When the output is shown, in seconds, if the first source's frames have times. Ask for it by
   * name: it is not enumerable, so that the rest of a step can be passed on as arguments.
   */
  time?: number;
  /** The queue to run on. */
  queue: number;
  /** With `neighbours`: the frame before `input`, or at the start, `input` itself. */
  previous?: Input;
  /** With `neighbours`: the frame after `input`, or at the end, `input` itself. */
  next?: Input;
  /** With `outputsPerInput`: which of this input's outputs to make, from 0. */
  part?: number;
}

/** The bytes of a frame of the one source, or of each source by its name. */
export type InputSizes = number | Readonly<Record<string, number>>;

/** What `process` gets. With named sources, `inputs` has a frame of each. */
export type StepFor<Sizes> = Sizes extends number
  ? PipelineStep
  : PipelineStep & {
      /** A frame of each source. */
      inputs: Record<keyof Sizes, OpenCLBuffer>;
    };

/** What a pipeline reads: one source, or one for each name. */
export type SourceFor<Sizes> = Sizes extends number
  ? FrameSource
  : Record<keyof Sizes, FrameSource>;

/** The frames that go into a pipeline and come out of it. */
export interface PipelineShape<Sizes = number> {
  /** The size of an input frame, or for several sources, an object with the size for each name. */
  inputBytes: Sizes;
  /** The size of an output frame. */
  outputBytes: number;
  /** Frames in flight, counting the consumer's. The default is 3, or 4 for each of several contexts. */
  depth?: number;
  /** Gives each step the frames before and after its `input` too. */
  neighbours?: boolean;
  /** Calls `process` this many times for each input frame, as for its two fields. */
  outputsPerInput?: number;
}

/** The options of `context.createPipeline`. */
export interface PipelineOptions<Sizes = number> extends PipelineShape<Sizes> {
  /** Enqueues the runs that turn `input` into `output`. Return their promise, so that errors are seen. */
  process(step: StepFor<Sizes>): unknown;
}

/** A file, a reader, or chunks of any size or decoded frames. A Buffer is one chunk. */
export type FrameSource =
  | FileLocation
  | ByteReader
  | Iterable<Bytes | DecodedFrame>
  | AsyncIterable<Bytes | DecodedFrame>
  | Bytes;

/** A file, a writer or a Writable. */
export type FrameTarget = FileLocation | ByteWriter | NodeJS.WritableStream;

/** The options of `pipeline.run`. */
export interface PipelineRunOptions {
  /** Stops the run, which rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each frame has been written, with the count so far. */
  onFrame?(count: number): void;
}

/** Frames passing through load, process and unload, several at a time and in order. */
export interface Pipeline<Source = FrameSource> {
  /** Each frame is valid until the next step, or after `addRef()`, until `release()`. */
  frames(
    source: Source,
    options?: {
      /** Ends the frames, with the signal's reason. */
      signal?: AbortSignal;
    },
  ): AsyncGenerator<OpenCLBuffer, void, undefined>;
  /** Writes every frame to `target`, closes it, and resolves to the number of frames. */
  run(source: Source, target: FrameTarget, options?: PipelineRunOptions): Promise<number>;
  /** For `stream.pipeline`. Its chunks are copies, one a frame, and safe to keep. */
  stream(): Transform;
}
