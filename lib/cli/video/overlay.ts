import type { clContext, OpenCLBuffer } from '../../index';
import type { ClipReader } from '../../video/index';

/** The frames of --overlay. An image goes to each device once, and a clip holds its last frame. */
export class Overlay {
  readonly #frame: Buffer;
  #first: Promise<number> | undefined;

  constructor(readonly clip: ClipReader) {
    this.#frame = Buffer.alloc(clip.frameBytes);
  }

  get isStill(): boolean {
    return this.clip.frameCount === 1;
  }

  async stillOn(context: clContext): Promise<OpenCLBuffer> {
    await (this.#first ??= this.clip.readInto(this.#frame));
    const buffer = await context.createBuffer(this.#frame.length, 'readonly');
    await buffer.hostAccess('writeonly', this.#frame);
    return buffer;
  }

  /** Without end. */
  async *frames(first: number): AsyncGenerator<Buffer, never> {
    for (let index = 0, isEnded = false; ; index++) {
      isEnded ||= (await this.clip.readInto(this.#frame)) === 0;
      if (index >= first) yield this.#frame;
    }
  }
}
