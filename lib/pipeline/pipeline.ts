import { mismatch, OpenCLError } from '../base/errors';
import { checkObject, QUOTED } from '../base/options';
import { checkFunction } from '../base/validate';
import { snapshotOf } from '../memory/transfers';
import type { OpenCLBuffer } from '../memory/types';
import { drain } from './drain';
import { isLocation, isSameFile } from './files/descriptor';
import { checkTarget } from './files/writer';
import { Flow, type Output } from './flow';
import { FrameStream } from './frame-stream';
import { Lane, type Member } from './lane';
import { checkPipelineOptions, checkSignal, type Shape } from './options';
import { type Feed, feedsOf } from './sources/feed';
import type { Pipeline } from './types';

type Frames = AsyncGenerator<OpenCLBuffer, void, undefined>;

const membersOf = new WeakMap<object, Member[]>();
let pipelineCount = 0;

/** Opening the target empties it, so all that can be wrong with the sources is found first. */
async function openSources(feeds: Feed[], target: unknown): Promise<void> {
  for (const { location } of feeds) {
    if (location && isLocation(target) && (await isSameFile(location, target)))
      throw OpenCLError.invalidArgument('target', 'a file other than the source', target);
  }
  await Promise.all(feeds.map((feed) => feed.open()));
}

function pipelineOver(members: Member[], shape: Shape): Pipeline<unknown> {
  const owner = `pipeline ${++pipelineCount}`;
  const closeAll = (feeds: Feed[]): Promise<unknown> =>
    Promise.all(feeds.map((feed) => feed.close()));

  /** A context that has been closed since is left out, unless all have been. */
  async function openLanes(): Promise<Lane[]> {
    const openings = members
      .filter((member) => !member.hasFailed)
      .map(async (member) => new Lane(member, await member.open(), shape, owner));
    const outcomes = await Promise.allSettled(openings);
    const lanes = outcomes.flatMap((one) => (one.status === 'fulfilled' ? [one.value] : []));
    return lanes.length > 0 ? lanes : await Promise.all(openings);
  }

  async function* flowing(feeds: Feed[], signal: AbortSignal | undefined): AsyncGenerator<Output> {
    let flow: Flow | undefined;
    const stop = (): void => void flow?.stop();
    signal?.addEventListener('abort', stop);
    try {
      const lanes = await openLanes();
      signal?.throwIfAborted();
      flow = new Flow(shape, lanes, feeds);
      for (let output = await flow.next(); output; output = await flow.next()) yield output;
      signal?.throwIfAborted();
    } finally {
      signal?.removeEventListener('abort', stop);
      await (flow ? flow.close() : closeAll(feeds));
    }
  }

  async function* frames(source: unknown, settings: unknown = {}): Frames {
    const signal = checkSignal(checkObject('options', ['signal'], settings, QUOTED).signal);
    for await (const { frame } of flowing(feedsOf(source, shape.inputBytes), signal)) yield frame;
  }

  async function run(source: unknown, target: unknown, settings: unknown = {}): Promise<number> {
    const options = checkObject('options', ['signal', 'onFrame'], settings, QUOTED);
    const signal = checkSignal(options.signal);
    const onFrame = checkFunction('onFrame', options.onFrame ?? (() => undefined));
    const openTarget = checkTarget(target);
    const feeds = feedsOf(source, shape.inputBytes);
    try {
      await openSources(feeds, target);
    } catch (error) {
      await closeAll(feeds);
      if (!isLocation(target)) await (await openTarget()).abort();
      throw error;
    }
    return await drain((stopped) => flowing(feeds, stopped), openTarget, onFrame, signal);
  }

  async function* copies(
    chunks: AsyncIterable<Buffer>,
    signal: AbortSignal,
  ): AsyncGenerator<Buffer> {
    for await (const frame of frames(chunks, { signal }))
      yield await (snapshotOf(frame) ?? Buffer.from(frame));
  }

  function stream(): FrameStream {
    if (shape.names) throw mismatch('inputBytes', 'a number, for stream()', 'named sources');
    return new FrameStream(copies);
  }

  const pipeline = { frames, run, stream };
  membersOf.set(pipeline, members);
  return pipeline;
}

export function createPipeline(
  open: Member['open'],
  queues: Member['queues'],
  given: unknown,
): Pipeline<unknown> {
  const { shape, call } = checkPipelineOptions(given, 'process');
  return pipelineOver([{ open, queues, process: call, hasFailed: false }], shape);
}

/** The little that a pipeline needs of a context. */
interface Context {
  initialise(): Promise<void>;
  createPipeline(options: { inputBytes: 1; outputBytes: 1; process: Member['process'] }): object;
}

export async function createSharedPipeline(
  contexts: readonly Context[],
  given: unknown,
): Promise<Pipeline<unknown>> {
  const { shape, call: setup } = checkPipelineOptions(given, 'setup', contexts.length);
  const joining = contexts.map(async (context) => {
    await context.initialise();
    const process = checkFunction('result of setup', await setup(context));
    // A context gives its insides to its own pipelines alone.
    return membersOf.get(context.createPipeline({ inputBytes: 1, outputBytes: 1, process }))!;
  });
  // No setup is left running after a rejection.
  await Promise.allSettled(joining);
  return pipelineOver((await Promise.all(joining)).flat(), shape);
}
