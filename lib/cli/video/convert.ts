// Streams the input through the effect to the output.
import {
  createPipeline,
  OpenCLError,
  type ByteReader,
  type ByteWriter,
  type clContext,
  type FrameSource,
  type ProcessFor,
} from '../../index';
import type { Chain, ClipReader, ClipWriter } from '../../video/index';
import { USUAL_RATE } from '../../video/io/clip/ratio';
import type { Settings } from './arguments';
import { KEYS } from './chain';
import type { SideClip } from './side-clip';
import { bindValues, offeredTo, type Moment } from './values';
import { inTermsOf } from './wording';

export interface Job {
  chain: Chain;
  settings: Settings;
  input: ClipReader;
  output: ClipWriter;
  /** By their keys. */
  sides: ReadonlyMap<string, SideClip>;
}

type Process = ProcessFor<Record<string, number>>;

export const outputsPerInput = ({ steps }: Settings): number =>
  steps.deinterlace === 'field' ? 2 : 1;

/** The input frames that are needed: all, or for an image, one and any neighbours. */
export function framesToRead(settings: Settings): { firstFrame: number; maxFrames?: number } {
  if (settings.frame === undefined) return { firstFrame: 0 };
  const own = Math.floor(settings.frame / outputsPerInput(settings));
  const reach = settings.steps.deinterlace ? 1 : 0;
  const firstFrame = Math.max(own - reach, 0);
  return { firstFrame, maxFrames: own + reach + 1 - firstFrame };
}

const firstOutput = (settings: Settings): number =>
  framesToRead(settings).firstFrame * outputsPerInput(settings);

/** Over the frames from --start to --end, even where --frame takes only one of them. */
async function progressOf({ settings, input }: Job): Promise<(moment: Moment) => number> {
  const extent = await input.source!.extent();
  if (!extent) {
    const message =
      "The shade takes progress, but the input's length is not known. Pass --end, or --set progress=<0..1>";
    throw new OpenCLError('ERR_MISSING_ARGS', message);
  }
  const [frames, seconds] = input.rate ?? USUAL_RATE;
  const lastField = ((1 - 1 / outputsPerInput(settings)) * seconds) / frames;
  const length = extent.last + lastField - extent.first;
  return ({ time }) => (length > 0 ? Math.min(Math.max((time - extent.first) / length, 0), 1) : 0);
}

async function build(context: clContext, job: Job): Promise<Process> {
  const { settings, input, output, sides } = job;
  const [frames, seconds] = input.rate ?? USUAL_RATE;
  const period = seconds / frames / outputsPerInput(settings);
  const { values } = settings.steps;
  const effect = await job.chain.compile(context, { ...output.picture, dither: settings.dither });
  const own = effect.parameters.filter(({ name }) => name !== KEYS.field);
  const needsProgress = !values.has('progress') && own.some(({ name }) => name === 'progress');
  const progress = needsProgress ? await progressOf(job) : undefined;
  const offered = offeredTo(own, { ...output.picture, period, progress });
  const valuesAt = await bindValues(context, own, values, offered);
  const stills: Record<string, unknown> = {};
  for (const [key, side] of sides) if (side.isStill) stills[key] = await side.stillOn(context);
  const first = firstOutput(settings);
  return ({ inputs, previous, next, part, output, index, time, queue }) => {
    const moment = { index: first + index, time: time ?? (first + index) * period };
    const fields = previous && { [KEYS.previous]: previous, [KEYS.next]: next, [KEYS.field]: part };
    return effect.run({ ...inputs, ...stills, ...fields, ...valuesAt(moment), output }, queue);
  };
}

/** It does not wait for the build, so the first frames are read meanwhile. */
function processOn(context: clContext, job: Job, onFailure: (error: unknown) => void): Process {
  const building = inTermsOf({}, () => build(context, job));
  building.catch(onFailure);
  return async (step) => (await building)(step);
}

function noFrames({ reading: { start, end } }: Settings, { seconds }: ClipReader): OpenCLError {
  const part = [start && ` from --start ${start}`, end && ` before --end ${end}`]
    .filter(Boolean)
    .join('');
  const length = part && seconds ? `. It lasts ${Number(seconds.toFixed(3))} s` : '';
  return new OpenCLError('ERR_INVALID_ARG_VALUE', `The input has no frames${part}${length}`);
}

/** Passes on every frame, or the one for an image, and refuses to finish with none. */
function chosenFrames({ settings, input, output }: Job): ByteWriter {
  const { frame } = settings;
  let index = firstOutput(settings);
  let isEmpty = true;
  return {
    async write(bytes, timing) {
      if (frame !== undefined && frame !== index++) return;
      isEmpty = false;
      await output.write(bytes, timing);
    },
    async close() {
      if (!isEmpty) return await output.close();
      if (!frame) throw noFrames(settings, input);
      const count = settings.reading.start
        ? 0
        : (input.frameCount ?? 0) * outputsPerInput(settings);
      const expected = count ? `one from 0 to ${count - 1}` : 'one that the input has';
      throw OpenCLError.invalidArgument('--frame', expected, frame);
    },
    abort: () => output.abort(),
  };
}

export async function convert(
  contexts: clContext[],
  job: Job,
  signal: AbortSignal,
  onFrame: (count: number) => void,
): Promise<void> {
  const { settings, input, output, sides } = job;
  const inputBytes = { [KEYS.input]: input.frameBytes };
  const others: Record<string, FrameSource> = {};
  let watched: ByteReader = input;
  for (const [key, side] of sides) {
    if (side.isStill) continue;
    inputBytes[key] = side.clip.frameBytes;
    [watched, others[key]] = side.beside(watched, framesToRead(settings).firstFrame);
  }
  const sources = { [KEYS.input]: watched, ...others };
  // The first frame may be a long way off, and an error in a shade should not wait for it.
  const unbuilt = new AbortController();
  let failures = 0;
  const onFailure = (error: unknown): void => {
    if (++failures === contexts.length) unbuilt.abort(error);
  };
  const pipeline = await createPipeline(contexts, {
    inputBytes,
    outputBytes: output.frameBytes,
    neighbours: settings.steps.deinterlace !== undefined,
    outputsPerInput: outputsPerInput(settings),
    setup: (context) => processOn(context, job, onFailure),
  });
  const options = { signal: AbortSignal.any([signal, unbuilt.signal]), onFrame };
  await pipeline.run(sources, chosenFrames(job), options).catch((error: Error) => {
    unbuilt.signal.throwIfAborted();
    throw error;
  });
}
