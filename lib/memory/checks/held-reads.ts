// With checks on, a read that only waitFinish completes does not start before that call. A program
// that forgets the call then always sees the pattern, however quick the transfer would have been.
import type { Engine } from '../../device/engine';

type Start = () => Promise<unknown> | undefined;

const held = new WeakMap<Engine, Start[][]>();

export function holdRead(engine: Engine, queue: number, start: Start): void {
  const queues = held.get(engine) ?? [];
  held.set(engine, queues);
  (queues[queue] ??= []).push(start);
}

/** Gives their promises. */
export function startHeldReads(engine: Engine, queue: number): Promise<unknown>[] {
  return (held.get(engine)?.[queue]?.splice(0) ?? []).map(async (start) => await start());
}
