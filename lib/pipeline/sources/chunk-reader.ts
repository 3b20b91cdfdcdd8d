import { OpenCLError } from '../../base/errors';
import { isRecord } from '../../base/validate';
import { checkBytes, isBytes } from '../../memory/bytes';
import { checkDecoded, type Planes } from './decoded';

type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

function iterate(source: unknown, parameter: string): AnyIterator {
  if (isBytes(source)) return [source].values();
  const iterable = (typeof source === 'object' ? source : null) as Partial<
    Iterable<unknown> & AsyncIterable<unknown>
  > | null;
  const iterator = iterable?.[Symbol.asyncIterator]?.() ?? iterable?.[Symbol.iterator]?.();
  if (iterator) return iterator;
  const expected = 'a path, { fd }, a reader, an iterable, an async iterable or a Readable';
  throw OpenCLError.invalidArgument(parameter, expected, source);
}

/** Cuts a source's chunks to measure. A chunk is used up before the next is asked for. */
export class ChunkReader {
  readonly #iterator: AnyIterator;
  /** What errors call a chunk. */
  readonly parameter: string;
  #chunk: Uint8Array = new Uint8Array();
  #left = 0;
  readonly #loans = new Set<() => void>();
  #state: 'idle' | 'reading' | 'ended' = 'idle';

  constructor(
    private readonly source: unknown,
    parameter: string,
  ) {
    this.#iterator = iterate(source, parameter);
    this.parameter = `chunk of ${parameter}`;
  }

  /** From 1 to `limit` bytes, or a decoded frame, or nothing at the end. */
  async read(limit: number): Promise<Uint8Array | Planes | undefined> {
    while (this.#left === 0) {
      if (this.#state === 'ended') return undefined;
      this.#state = 'reading';
      const step = await this.#iterator.next();
      const giveBack = this.#noteLoan(step.value);
      if (this.#state !== 'reading') return void giveBack?.();
      this.#state = step.done ? 'ended' : 'idle';
      if (step.done) return undefined;
      if (isRecord(step.value) && 'planes' in step.value)
        return { ...checkDecoded(this.parameter, step.value), giveBack };
      this.#chunk = checkBytes(this.parameter, step.value);
      this.#left = this.#chunk.length;
    }
    // Checked again, since the owner may have transferred it in the meantime.
    const chunk = checkBytes(this.parameter, this.#chunk);
    const piece = chunk.subarray(-this.#left).subarray(0, limit);
    this.#left = piece.length > 0 ? this.#left - piece.length : 0;
    return piece;
  }

  /** Tells a source that has not ended that nothing more is wanted. */
  async close(): Promise<void> {
    const state = this.#state;
    this.#state = 'ended';
    if (state === 'ended') return;
    const stream = this.source as { pipe?: unknown; destroy?: () => void };
    if (typeof stream.pipe === 'function') stream.destroy?.();
    const closed = (async () => this.#iterator.return?.())().catch(() => undefined);
    // A generator takes `return` only after its pending `next`, which may never come.
    if (state === 'idle') await closed;
  }

  giveAllBack(): void {
    for (const giveBack of this.#loans) giveBack();
  }

  /** For a frame that is lent, the function that gives it back once. */
  #noteLoan(frame: unknown): (() => void) | undefined {
    const own = isRecord(frame) && 'planes' in frame ? frame.giveBack : undefined;
    if (typeof own !== 'function') return undefined;
    const giveBack = (): void => {
      // Apart from the pipeline's own work, which its error must not leave half done.
      if (this.#loans.delete(giveBack)) queueMicrotask(() => void own.call(frame));
    };
    this.#loans.add(giveBack);
    return giveBack;
  }
}
