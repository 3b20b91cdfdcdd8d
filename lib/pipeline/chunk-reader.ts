import { Readable } from 'node:stream';
import { OpenCLError } from '../base/errors';
import { checkBytes, isBytes } from '../memory/bytes';

type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

function iterate(source: unknown): AnyIterator {
  if (isBytes(source)) return [source].values();
  const iterable = (typeof source === 'object' ? source : null) as Partial<
    Iterable<unknown> & AsyncIterable<unknown>
  > | null;
  const iterator = iterable?.[Symbol.asyncIterator]?.() ?? iterable?.[Symbol.iterator]?.();
  if (iterator) return iterator;
  throw OpenCLError.invalidArgument(
    'source',
    'an iterable, an async iterable or a Readable',
    source,
  );
}

/** Cuts a source's chunks to measure. A chunk is used up before the next is asked for. */
export class ChunkReader {
  readonly #iterator: AnyIterator;
  #chunk: Uint8Array = new Uint8Array();
  #left = 0;
  #state: 'idle' | 'reading' | 'ended' = 'idle';

  constructor(private readonly source: unknown) {
    this.#iterator = iterate(source);
  }

  /** From 1 to `limit` bytes, or nothing at the end. */
  async read(limit: number): Promise<Uint8Array | undefined> {
    while (this.#left === 0) {
      if (this.#state === 'ended') return undefined;
      this.#state = 'reading';
      const step = await this.#iterator.next();
      if (this.#state !== 'reading') return undefined;
      this.#state = step.done ? 'ended' : 'idle';
      if (step.done) return undefined;
      this.#chunk = checkBytes('chunk of source', step.value);
      this.#left = this.#chunk.length;
    }
    // Checked again, since the owner may have transferred it in the meantime.
    const chunk = checkBytes('chunk of source', this.#chunk);
    const piece = chunk.subarray(-this.#left).subarray(0, limit);
    this.#left = piece.length > 0 ? this.#left - piece.length : 0;
    return piece;
  }

  /** Tells a source that has not ended that nothing more is wanted. */
  async close(): Promise<void> {
    const state = this.#state;
    this.#state = 'ended';
    if (state === 'ended') return;
    if (this.source instanceof Readable) this.source.destroy();
    const closed = (async () => this.#iterator.return?.())().catch(() => undefined);
    // A generator takes `return` only after its pending `next`, which may never come.
    if (state === 'idle') await closed;
  }
}
