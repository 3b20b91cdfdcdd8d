// `nodencl video`: opens the devices and the clips, converts, and leaves nothing behind.
import { isatty } from 'node:tty';
import { clContext, OpenCLError, type FileLocation } from '../../index';
import { createClip, openClip, type ClipReader, type ClipWriter } from '../../video/index';
import type { Report } from '../report';
import type { Settings } from './arguments';
import { describeChain } from './chain';
import { convert, framesToRead, outputsPerInput, type Job } from './convert';
import { Overlay } from './overlay';
import { Progress } from './progress';
import { summarise } from './summary';
import { inTermsOf } from './wording';

const INPUT_TERMS = {
  size: '--input-size',
  width: 'width of the input',
  height: 'height of the input',
  format: '--input-format',
  colour: '--input-colour',
  range: '--input-range',
  rate: '--rate',
};
const OUTPUT_TERMS = {
  width: 'width of the output',
  format: '--format',
  colour: '--colour',
  range: '--range',
  container: '--container',
  encoderOptions: '--encoder-options',
};
const DEVICE_TERMS = {
  device: '--device',
  platformIndex: 'platform of --device',
  deviceIndex: 'device of --device',
};
const HDR_TRANSFERS = ['smpte2084', 'arib-std-b67'];

const nameOf = (location: FileLocation): string => (typeof location === 'string' ? location : '-');

/** A tag saves turning every frame, but positions and sizes are meant as the viewer sees them. */
function keepsRotation({ output, steps }: Settings): boolean {
  const hasGeometry = steps.size ?? steps.overlay ?? steps.shades[0];
  return !hasGeometry && /\.(mov|mp4|m4v)$/i.test(nameOf(output));
}

function noteHdr({ settings, chain, output }: Job, progress: Progress): void {
  const { transfer } = output.picture.colour;
  if (!HDR_TRANSFERS.includes(chain.picture.colour.transfer) || transfer === 'linear') return;
  if (!HDR_TRANSFERS.includes(transfer))
    progress.note('Highlights above SDR white are clipped. --tone-map keeps them');
  else if (settings.frame !== undefined)
    progress.note('The image is HDR, which most viewers show dull. --tone-map makes it SDR');
}

class Conversion {
  readonly #progress: Progress;
  readonly #contexts: clContext[];
  readonly #readers: ClipReader[] = [];
  #writer: ClipWriter | undefined;
  #isRunning = false;

  constructor(
    private readonly settings: Settings,
    private readonly signal: AbortSignal,
  ) {
    this.#progress = new Progress(settings.json);
    // The summary names the device, so a context need not say that it found no GPU.
    const warn = (message: string): void => void (this.#isRunning && this.#progress.note(message));
    this.#contexts = settings.devices.map(
      (device) => new clContext({ ...device, overlapping: true }, { warn, error: warn }),
    );
  }

  async run(): Promise<Report> {
    const opening = inTermsOf(DEVICE_TERMS, () =>
      Promise.all(this.#contexts.map((context) => context.initialise())),
    );
    opening.catch(() => undefined);
    const job = await this.#prepare();
    await opening;
    const { settings, input, output } = job;
    const devices = this.#contexts.map(({ device }) => device.name);
    const total = input.frameCount && input.frameCount * outputsPerInput(settings);
    noteHdr(job, this.#progress);
    this.#isRunning = true;
    const frames = await inTermsOf({}, () =>
      convert(this.#contexts, job, this.signal, (count) => this.#progress.frame(count, total)),
    );
    const isImage = settings.frame !== undefined;
    return summarise({
      input: { ...input, name: nameOf(settings.input) },
      output: { ...output, name: nameOf(settings.output), ...(isImage && { rate: undefined }) },
      devices,
      frames,
      seconds: process.uptime(),
      notes: this.#progress.notes,
    });
  }

  async cleanUp(): Promise<void> {
    this.#progress.clear();
    await Promise.allSettled([this.#writer?.abort(), ...this.#readers.map((clip) => clip.close())]);
    // A device that has failed has been reported, and would only say so again.
    this.#isRunning = false;
    const closings = this.#contexts.map((context) => context.close());
    for (const outcome of await Promise.allSettled(closings))
      if (outcome.status === 'rejected') this.#progress.note((outcome.reason as Error).message);
  }

  async #prepare(): Promise<Job> {
    const { settings, signal } = this;
    const { steps } = settings;
    const common = { signal, logger: { warn: (message: string) => this.#progress.note(message) } };
    const reading = { ...settings.reading, ...framesToRead(settings), ...common };
    const input = await inTermsOf(INPUT_TERMS, () =>
      openClip(settings.input, { ...reading, keepRotation: keepsRotation(settings) }),
    );
    this.#readers.push(input);
    const over =
      steps.overlay &&
      (await inTermsOf({ input: '--overlay' }, () => openClip(steps.overlay!.path, common)));
    if (over) this.#readers.push(over);
    const described = await describeChain(input, steps, over?.picture);
    const rate =
      input.rate && ([input.rate[0] * outputsPerInput(settings), input.rate[1]] as const);
    const writing = { ...settings.writing, ...common, like: input, rate };
    const output = (this.#writer = await inTermsOf(OUTPUT_TERMS, () =>
      createClip(settings.output, { ...writing, picture: described.chain.picture }),
    ));
    return { ...described, settings, input, output, overlay: over && new Overlay(over) };
  }
}

export async function video(settings: Settings, signal: AbortSignal): Promise<Report> {
  for (const side of ['input', 'output'] as const) {
    const location = settings[side];
    if (typeof location !== 'string' && isatty(location.fd))
      throw OpenCLError.invalidArgument(side, 'a file or a pipe, and not a terminal', '-');
  }
  const conversion = new Conversion(settings, signal);
  try {
    return await conversion.run();
  } catch (error) {
    // Ctrl-C reaches FFmpeg too, whose end may be seen first.
    signal.throwIfAborted();
    throw error;
  } finally {
    await conversion.cleanUp();
  }
}
