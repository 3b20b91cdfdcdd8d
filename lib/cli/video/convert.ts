// Streams the input through the effect to the output.
import {
  createPipeline,
  OpenCLError,
  type ByteWriter,
  type clContext,
  type FrameSource,
  type ProcessFor,
} from '../../index';
import type { ClipReader, ClipWriter } from '../../video/index';
import type { Settings } from './arguments';
import { KEYS, type Described } from './chain';
import type { Overlay } from './overlay';
import { bindValues, type Moment } from './values';
import { inTermsOf } from './wording';

export interface Job extends Described {
  settings: Settings;
  input: ClipReader;
  output: ClipWriter;
  overlay: Overlay | undefined;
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

async function build(context: clContext, job: Job): Promise<Process> {
  const { settings, output, overlay } = job;
  const { picture, rate: [frames, seconds] = [25, 1] } = output;
  const effect = await job.chain.compile(context, { ...picture, dither: settings.dither });
  const first = firstOutput(settings);
  const offered = new Map<string, (moment: Moment) => number>([
    ['width', () => picture.width],
    ['height', () => picture.height],
    ['frame', ({ index }) => index],
    ['time', ({ time }) => time],
  ]);
  const own = effect.parameters.filter(({ name }) => name !== KEYS.field);
  const valuesAt = await bindValues(context, own, settings.steps.values, offered);
  const still = overlay?.isStill && { [KEYS.overlay]: await overlay.stillOn(context) };
  return ({ inputs, previous, next, part, output, index, time, queue }) => {
    const moment = { index: first + index, time: time ?? ((first + index) * seconds) / frames };
    const fields = previous && { [KEYS.previous]: previous, [KEYS.next]: next, [KEYS.field]: part };
    return effect.run({ ...inputs, ...still, ...fields, ...valuesAt(moment), output }, queue);
  };
}

/** It does not wait for the build, so the first frames are read meanwhile. */
function processOn(context: clContext, job: Job, onFailure: (error: unknown) => void): Process {
  const building = inTermsOf({}, () =>
    build(context, job).catch((error) => Promise.reject(job.explain(error) as Error)),
  );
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
  const { settings, input, output, overlay } = job;
  const inputBytes = { [KEYS.input]: input.frameBytes };
  const sources: Record<string, FrameSource> = { [KEYS.input]: input };
  if (overlay && !overlay.isStill) {
    inputBytes[KEYS.overlay] = overlay.clip.frameBytes;
    [sources[KEYS.input], sources[KEYS.overlay]] = overlay.beside(
      input,
      framesToRead(settings).firstFrame,
    );
  }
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
