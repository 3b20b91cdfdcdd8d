import { OpenCLError } from '../base/errors';
import type { OpenCLBuffer } from '../memory/types';
import { checkInteger, checkOptions } from '../base/validate';
import { ChunkReader } from './chunk-reader';
import { copyOf, Flow, type Setup } from './flow';
import { FrameStream } from './frame-stream';
import type { Pipeline, PipelineOptions } from './types';

const DEFAULT_DEPTH = 3;
const MAX_DEPTH = 1024;

type Host = Pick<Setup, 'engine' | 'allocator'>;

let pipelineCount = 0;

function checkPipelineOptions(given: unknown): Required<PipelineOptions> {
  const options = checkOptions('options', given, ['inputBytes', 'outputBytes', 'depth', 'process']);
  if (typeof options.process !== 'function')
    throw OpenCLError.invalidArgument('process', 'a function', options.process);
  return {
    inputBytes: checkInteger('inputBytes', options.inputBytes, 1),
    outputBytes: checkInteger('outputBytes', options.outputBytes, 1),
    depth: checkInteger('depth', options.depth ?? DEFAULT_DEPTH, 1, MAX_DEPTH),
    process: (options.process as PipelineOptions['process']).bind(given),
  };
}

export function createPipeline(
  open: () => Promise<Host>,
  queues: Setup['queues'],
  given: unknown,
): Pipeline {
  const options = checkPipelineOptions(given);
  const owner = `pipeline ${++pipelineCount}`;

  async function* frames(
    source: unknown,
    settings: unknown = {},
  ): AsyncGenerator<OpenCLBuffer, void, undefined> {
    const { signal } = checkOptions('options', settings, ['signal']);
    if (signal !== undefined && !(signal instanceof AbortSignal)) {
      throw OpenCLError.invalidArgument('signal', 'an AbortSignal', signal);
    }
    const reader = new ChunkReader(source);
    let flow: Flow | undefined;
    const stop = (): void => void flow?.stop();
    signal?.addEventListener('abort', stop);
    try {
      const { engine, allocator } = await open();
      signal?.throwIfAborted();
      flow = new Flow({ ...options, engine, allocator, queues, owner }, reader);
      for (let frame = await flow.next(); frame; frame = await flow.next()) yield frame;
      signal?.throwIfAborted();
    } finally {
      signal?.removeEventListener('abort', stop);
      await (flow ?? reader).close();
    }
  }

  async function* copies(
    chunks: AsyncIterable<Buffer>,
    signal: AbortSignal,
  ): AsyncGenerator<Buffer> {
    for await (const frame of frames(chunks, { signal })) yield await copyOf(frame, queues.unload);
  }

  return { frames, stream: () => new FrameStream(copies) };
}
