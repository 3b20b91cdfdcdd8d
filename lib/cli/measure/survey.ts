// Runs a meter over every frame of a clip.
import { clContext, OpenCLError, type ContextParams, type FileLocation } from '../../index';
import {
  openClip,
  source,
  type ClipReader,
  type MeasureOptions,
  type OpenClipOptions,
  type OutputOptions,
  type Picture,
} from '../../video/index';
import { DEVICE_TERMS, INPUT_TERMS } from '../video/input-options';
import { framesIn, type Progress } from '../video/progress';
import { inTermsOf } from '../video/wording';
import { Totals } from './totals';

export interface Input {
  input: FileLocation;
  reading: OpenClipOptions;
  devices: ContextParams[];
}

export interface Survey {
  clip: ClipReader;
  device: string;
  totals: Totals;
}

/** Floats have no codes, so they are counted in a signal that has room for any light. */
export const codedAs = ({ format, colour }: Picture): OutputOptions =>
  format === 'rgbaf32' ? { format: 'rgba64le', colour: { ...colour, transfer: 'smpte2084' } } : {};

/** The caller names the device, so the context need not say that it found no GPU. */
export async function openDevice(
  [params]: ContextParams[],
  note: (message: string) => void,
): Promise<clContext> {
  let isOpen = false;
  const warn = (message: string): void => void (isOpen && note(message));
  const context = new clContext(params, { warn, error: warn });
  await inTermsOf(DEVICE_TERMS, () => context.initialise());
  isOpen = true;
  return context;
}

/** Each frame is read while the one before is measured. */
async function measureAll(
  context: clContext,
  clip: ClipReader,
  options: MeasureOptions,
  onFrame: (count: number) => void,
): Promise<Totals> {
  const { picture, frameBytes } = clip;
  let [frame, next] = [Buffer.alloc(frameBytes), Buffer.alloc(frameBytes)];
  const building = source('frame', picture).measure(context, { ...codedAs(picture), ...options });
  const [meter, first] = await Promise.all([building, clip.readInto(frame)]);
  const totals = new Totals(meter.picture);
  for (let received = first; received > 0; [frame, next] = [next, frame]) {
    const [reading, coming] = await Promise.all([meter.run({ frame }), clip.readInto(next)]);
    totals.add(reading);
    onFrame(totals.frames);
    received = coming;
  }
  return totals;
}

export async function survey(
  { input, reading, devices }: Input,
  options: MeasureOptions,
  progress: Progress,
  signal: AbortSignal,
): Promise<Survey> {
  const warn = (message: string): void => progress.note(message);
  const opening = openDevice(devices, warn);
  opening.catch(() => undefined);
  let clip: ClipReader | undefined;
  const stop = (): void => void clip?.close?.();
  signal.addEventListener('abort', stop);
  try {
    clip = await inTermsOf(INPUT_TERMS, () =>
      openClip(input, { ...reading, signal, logger: { warn } }),
    );
    const [context, opened, total] = [await opening, clip, framesIn(clip)];
    const totals = await inTermsOf({}, () =>
      measureAll(context, opened, options, (count) => progress.frame(count, total)),
    );
    if (totals.frames > 0 && !signal.aborted) return { clip, device: context.device.name, totals };
    throw new OpenCLError('ERR_INVALID_ARG_VALUE', 'The input has no frames to measure');
  } catch (error) {
    signal.throwIfAborted();
    throw error;
  } finally {
    progress.clear();
    signal.removeEventListener('abort', stop);
    await Promise.allSettled([clip?.close?.(), opening.then((context) => context.close())]);
  }
}
