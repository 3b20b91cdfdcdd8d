// Frames from FFmpeg, as its decoder makes them, each with its timestamp.
import { OpenCLError } from '../../../index';
import type { Warn } from '../clip/description';
import { damaged } from '../clip/errors';
import { Lookahead } from '../clip/lookahead';
import { Child, logLevel, type LogLine } from './child';
import { NutReader, type FrameHeader } from './nut';
import { readOutput } from './output';

export interface Decoding {
  /** What the user knows the input as. */
  name: string;
  /** Up to and with the filters. */
  args: readonly string[];
  /** The decoders of the other tracks, which run briefly while FFmpeg opens the file. */
  otherCodecs: readonly string[];
  /** Decoding may begin between key frames, which decoders complain of. */
  startsAnywhere: boolean;
  force: boolean;
  warn: Warn;
}

export type Frames = Pick<Decoder, 'readInto' | 'nextTimestamp' | 'close'>;

const WARNING_LEVEL = 24;
const SIZE_BASE = 100_000;

/** An expression for a scaler's width. It has FFmpeg print the frames' size whenever that changes. */
export const reportingSize = (width: number): string =>
  `'${width}+0*print(iw*${SIZE_BASE}+ih,${WARNING_LEVEL})'`;

export class Decoder {
  readonly #child: Child;
  readonly #opening: Promise<{ input: Lookahead; nut: NutReader }>;
  #next: Promise<FrameHeader | undefined>;
  #firstSize: number | undefined;
  #hasReportedSize = false;
  #hasFrame = false;
  #isDamaged = false;
  #hasReportedDamage = false;
  #isClosed = false;

  constructor(private readonly decoding: Decoding) {
    const args = [
      ...['-nostdin', ...logLevel('warning'), ...decoding.args],
      ...['-write_index', '0', '-f', 'nut', 'pipe:1'],
    ];
    this.#child = new Child('ffmpeg', args, `read ${decoding.name}`, (line) => this.#hear(line));
    this.#opening = readOutput(this.#child.process.stdout).then((output) => {
      const input = new Lookahead(output);
      return { input, nut: new NutReader(input) };
    });
    this.#next = this.#readHeader();
  }

  /** That of the frame that the next read will give. Nothing at the end. */
  async nextTimestamp(): Promise<number | undefined> {
    return (await this.#next)?.timestamp;
  }

  async readInto(frame: Uint8Array): Promise<number> {
    const header = await this.#next;
    const { input } = await this.#opening;
    if (header && header.bytes !== frame.length && !this.#isClosed) {
      const sizes = `${header.bytes} bytes for a frame of ${frame.length}`;
      throw new OpenCLError('ERR_FFMPEG', `FFmpeg sent ${sizes}, from ${this.decoding.name}`);
    }
    const start = header?.elided.copy(frame) ?? 0;
    const received = header ? start + (await input.readInto(frame.subarray(start))) : 0;
    this.#next = this.#readHeader();
    // What FFmpeg has to say of the last frame is known only when it has gone.
    const isLast = !(await this.#next);
    if (this.#isClosed) return 0;
    if (isLast) await this.#child.done.catch((error: Error) => this.#failed(error));
    if (this.#isDamaged) this.#reportDamage();
    return received;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled([
      this.#child.kill(),
      this.#opening.then(({ input }) => input.close()),
    ]);
  }

  #readHeader(): Promise<FrameHeader | undefined> {
    const reading = this.#opening.then(async ({ nut }) => {
      const header = await nut.nextFrame();
      this.#hasFrame ||= header !== undefined;
      return header;
    });
    reading.catch(() => undefined);
    return reading;
  }

  /** Later releases fail where earlier ones only complain. */
  #failed(error: Error): void {
    if (this.#isClosed) return;
    const hasExited = this.#child.process.exitCode !== null;
    if (!this.#hasFrame || !this.#isDamaged || !hasExited) throw error;
  }

  #reportDamage(): void {
    const { name, force, warn } = this.decoding;
    const message = `${name} is cut off or damaged. FFmpeg says:${this.#child.lastLines()}`;
    if (!force) throw damaged(message);
    if (!this.#hasReportedDamage) warn(message);
    this.#hasReportedDamage = true;
  }

  /** FFmpeg goes on after an error, and exits with success, so any error that it logs is damage. */
  #hear({ sources, isError, text }: LogLine): boolean {
    const { otherCodecs, startsAnywhere } = this.decoding;
    const [, size] = /^(?:\[Eval\] )?(\d+)\.0{6}$/.exec(text) ?? [];
    if (size) {
      this.#noteSize(Number(size));
      return false;
    }
    if (otherCodecs.some((codec) => sources.at(-1)?.startsWith(codec))) return false;
    // A packet or a frame that is flagged as corrupt gets only a warning.
    const isFault = isError || /corrupt/i.test(text);
    this.#isDamaged ||= isFault && (this.#hasFrame || !startsAnywhere);
    return isFault;
  }

  #noteSize(size: number): void {
    const first = (this.#firstSize ??= size);
    if (size === first || this.#hasReportedSize) return;
    this.#hasReportedSize = true;
    const [from, to] = [first, size].map(
      (each) => `${Math.floor(each / SIZE_BASE)}x${each % SIZE_BASE}`,
    );
    const { name, warn } = this.decoding;
    warn(`${name} changes size from ${from} to ${to}. Its frames are all stretched to one size`);
  }
}
