import type { ByteWriter } from './files/types';
import type { Output } from './flow';
import { Wakeup } from './wakeup';

/** Writes frames straight from their buffers. The writer is closed after the last, or else aborted. */
export async function drain(
  start: (signal: AbortSignal) => AsyncIterable<Output>,
  open: (signal: AbortSignal) => Promise<ByteWriter>,
  onFrame: (count: number) => unknown,
  signal: AbortSignal | undefined,
): Promise<number> {
  const stopping = new AbortController();
  const wakeup = new Wakeup();
  const stop = (reason: unknown): void => {
    stopping.abort(reason);
    wakeup.notify();
  };
  const onAbort = (): void => stop(signal?.reason);

  async function unlessStopped<Value>(promise: Promise<Value>): Promise<Value> {
    await wakeup.settledOr(promise, () => stopping.signal.aborted);
    stopping.signal.throwIfAborted();
    return await promise;
  }

  async function write(writer: ByteWriter, { frame, timing }: Output): Promise<void> {
    try {
      await unlessStopped(timing ? writer.write(frame, timing) : writer.write(frame));
    } catch (error) {
      // A write that cannot be stopped must not see the buffer's next use.
      frame.freeAllocation();
      throw error;
    }
  }

  signal?.addEventListener('abort', onAbort);
  if (signal?.aborted) onAbort();
  // The frames are begun meanwhile, since the other end of a FIFO may write before it reads.
  const opening = open(stopping.signal);
  let writer: ByteWriter | undefined;
  opening.then((opened) => (writer = opened), stop);
  try {
    let count = 0;
    for await (const output of start(stopping.signal)) {
      await write(writer ?? (await unlessStopped(opening)), output);
      onFrame(++count);
    }
    await unlessStopped((await unlessStopped(opening)).close());
    return count;
  } catch (error) {
    stop(error);
    const aborted = opening.then((opened) => opened.abort()).catch(() => undefined);
    if (writer) await aborted;
    throw error;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}
