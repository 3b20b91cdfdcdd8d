// `nodencl video`: opens the devices and the clips, converts, and leaves nothing behind.
import { isatty } from 'node:tty';
import { clContext, OpenCLError, type FileLocation } from '../../index';
import { createClip, openClip, type ClipReader, type ClipWriter } from '../../video/index';
import { hasSameSamples } from '../../video/io/clip/nearest-format';
import { isHdr } from '../../video/picture/colours';
import type { Report } from '../report';
import type { Settings } from './arguments';
import { describeChain, sideFiles } from './chain';
import { convert, framesToRead, outputsPerInput, type Job } from './convert';
import { DEVICE_TERMS, INPUT_TERMS } from './input-options';
import { framesIn, Progress } from './progress';
import { SideClip } from './side-clip';
import { summarise } from './summary';
import { inTermsOf } from './wording';

const OUTPUT_TERMS = {
  width: 'width of the output',
  format: '--format',
  colour: '--colour',
  range: '--range',
  outputRate: '--output-rate',
  firstNumber: '--first-number',
  container: '--container',
  encoderOptions: '--encoder-options',
};

const nameOf = (location: FileLocation): string => (typeof location === 'string' ? location : '-');

/** A tag saves turning every frame, but positions and sizes are meant as the viewer sees them. */
function keepsRotation({ output, steps }: Settings): boolean {
  const hasGeometry = steps.crop ?? steps.size ?? steps.overlay ?? steps.shades[0];
  return !hasGeometry && /\.(mov|mp4|m4v)$/i.test(nameOf(output));
}

function noteHdr({ settings, chain, output }: Job, progress: Progress): void {
  const [from, to] = [chain.picture, output.picture];
  const isLight = from.colour.transfer === 'linear' && from.format === 'rgbaf32';
  const keepsLight = to.colour.transfer === 'linear' || to.format === 'rgbaf32';
  if (!(isLight || isHdr(from.colour)) || keepsLight) return;
  if (!isHdr(to.colour))
    progress.note('Highlights above SDR white are clipped. --tone-map keeps them');
  else if (settings.frame !== undefined)
    progress.note('The image is HDR, which most viewers show dull. --tone-map makes it SDR');
}

/** Another layout of the same samples, as an encoder may want, will do. */
function checkFormat(
  { writing: { format }, output }: Settings,
  { picture, codec }: ClipWriter,
): void {
  if (!format || hasSameSamples(format, picture.format)) return;
  const expected = `one that ${nameOf(output)} can hold, such as ${picture.format} (${codec})`;
  throw OpenCLError.invalidArgument('--format', expected, format);
}

/** The input as it is after the steps that change its rate and its shape on the screen. */
function likeOf(input: ClipReader, settings: Settings): ClipReader {
  const { rate, picture } = input;
  const { width, height } = settings.steps.crop ?? picture;
  return {
    ...input,
    picture: { ...picture, width, height },
    rate: rate && [rate[0] * outputsPerInput(settings), rate[1]],
  };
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
    const frames = framesIn(input);
    const total = frames && frames * outputsPerInput(settings);
    noteHdr(job, this.#progress);
    this.#isRunning = true;
    await inTermsOf({}, () =>
      convert(this.#contexts, job, this.signal, (count) => this.#progress.frame(count, total)),
    );
    const isImage = settings.frame !== undefined;
    return summarise({
      input: { ...input, name: nameOf(settings.input) },
      output: { ...output, name: nameOf(settings.output), ...(isImage && { rate: undefined }) },
      devices,
      frames: output.frameCount!,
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
    const note = (message: string): void => this.#progress.note(message);
    const common = { signal, logger: { warn: note } };
    const reading = { ...settings.reading, ...framesToRead(settings), ...common };
    const input = await inTermsOf(INPUT_TERMS, () =>
      openClip(settings.input, { ...reading, keepRotation: keepsRotation(settings) }),
    );
    this.#readers.push(input);
    const sides = new Map<string, SideClip>();
    for (const { key, path, option } of sideFiles(steps)) {
      const side = await inTermsOf({ input: option }, () =>
        SideClip.open(path, input.span!.start, common),
      );
      this.#readers.push(side.clip);
      sides.set(key, side);
    }
    const pictures = new Map([...sides].map(([key, { clip }]) => [key, clip.picture]));
    const chain = await describeChain(input, steps, pictures, note);
    const writing = { ...settings.writing, ...common, like: likeOf(input, settings) };
    const output = (this.#writer = await inTermsOf(OUTPUT_TERMS, () =>
      createClip(settings.output, { ...writing, picture: chain.picture }),
    ));
    checkFormat(settings, output);
    return { chain, settings, input, output, sides };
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
