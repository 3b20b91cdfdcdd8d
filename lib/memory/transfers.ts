// Commands that move a buffer's bytes: to and from the host, and on the device.
import { addon } from '../native/channel';
import type { Engine } from '../device/engine';
import { mismatch, OpenCLError } from '../base/errors';
import { print } from '../base/logger';
import { Need, Settle } from '../native/addon';
import { turnIfDue } from '../native/pacing';
import { checkOneOf, QUOTED } from '../base/options';
import { rangesOverlap } from '../base/ranges';
import { isInteger } from '../base/validate';
import { Allocation } from './allocation';
import { checkBytes, isBytes, stable } from './bytes';
import { holdRead } from './checks/held-reads';
import { checkRegion } from './region';
import type { HostAccessMode } from './types';

const MODES: HostAccessMode[] = ['readonly', 'writeonly', 'readwrite', 'none'];
const PATTERN_SIZES = [1, 2, 4, 8, 16, 32, 64, 128];

interface AccessOptions {
  settle?: Settle;
  /** Bytes to copy into the buffer, or for a read, memory of the library's own to copy it into. */
  other?: Uint8Array;
  offset?: number;
}

/** A device may have newer bytes than such a view shows. After `close()`, none has. */
function openBufferBehind(view: Uint8Array): Allocation | undefined {
  const allocation = Allocation.behind(view);
  return allocation && !allocation.engine.closed && view.length > 0 ? allocation : undefined;
}

function copyOnHost(
  from: Allocation,
  view: Uint8Array,
  to: Allocation,
  offset: number,
  queue: number,
): Promise<unknown> | undefined {
  const { engine } = to;
  const { byteOffset, length } = view;
  const settle = Settle.WhenFinished;
  const source = [from.engine.id, from.engine.unloadQueue, from.id, byteOffset, length] as const;
  const done = engine.submit(settle, (ticket) =>
    addon().copyOnHost(engine.id, queue, settle, ticket, to.id, offset, length, ...source),
  );
  // The collector must not take the other context meanwhile.
  return done?.then(() => from);
}

/** Gives something to await before the host reads a view, if it is a view of a buffer. */
export function accessToRead(view: Uint8Array): Promise<unknown> | undefined {
  const allocation = openBufferBehind(view);
  return allocation && access(allocation, Need.HostRead, allocation.engine.unloadQueue);
}

/** The bytes of a buffer as the commands so far leave them, copied off the JavaScript thread. */
export function snapshotOf(view: Uint8Array): Promise<Buffer<ArrayBuffer>> | undefined {
  const allocation = openBufferBehind(view);
  if (!allocation) return undefined;
  const copy = Buffer.allocUnsafeSlow(view.length);
  const options = { other: copy, offset: view.byteOffset };
  const done = access(allocation, Need.HostRead, allocation.engine.unloadQueue, options);
  return Promise.resolve(done).then(() => copy);
}

/** Gives something to await. */
export function access(
  allocation: Allocation,
  need: Need,
  queue: number,
  { settle = Settle.WhenFinished, other, offset = 0 }: AccessOptions = {},
): Promise<unknown> | undefined {
  const { engine, id } = allocation;
  allocation.assertLive('buffer');
  const writes = need === Need.HostWrite || need === Need.HostOverwrite;
  if (writes) allocation.assertWritable('hostAccess');
  const source = other && writes ? openBufferBehind(other) : undefined;
  const bytes = other && writes ? stable(other) : other;
  const done = source
    ? copyOnHost(source, other!, allocation, offset, queue)
    : engine.submit(settle, (ticket) =>
        addon().access(engine.id, queue, settle, ticket, id, need, bytes, offset),
      );
  if (!engine.settings.checks || !writes || !done) return done;
  allocation.pendingHostWrites++;
  return done.finally(() => allocation.pendingHostWrites--);
}

function cutToFit(allocation: Allocation, source: Uint8Array): Uint8Array {
  const { size } = allocation.spec;
  if (source.length <= size) return source;
  if (!allocation.warnedOfLongSource) {
    allocation.warnedOfLongSource = true;
    const message = `hostAccess: a source of ${source.length} bytes is cut to the buffer's ${size}`;
    print(allocation.engine.settings.logger, 'warn', message);
  }
  return source.subarray(0, size);
}

export async function hostAccess(
  allocation: Allocation,
  givenMode: unknown = 'readwrite',
  queueOrSource?: unknown,
  lastArgument?: unknown,
): Promise<void> {
  const { engine } = allocation;
  const mode = checkOneOf('mode', MODES, givenMode, QUOTED);
  const sourceComesSecond = lastArgument === undefined && isBytes(queueOrSource);
  const givenQueue = sourceComesSecond ? undefined : queueOrSource;
  const source = sourceComesSecond ? queueOrSource : lastArgument;
  const queue = engine.checkQueue(givenQueue === undefined ? 0 : givenQueue);

  if (mode === 'writeonly' || mode === 'readwrite') {
    const other =
      source === undefined ? undefined : cutToFit(allocation, checkBytes('source', source));
    await access(allocation, Need.HostWrite, queue, { other });
  } else if (source !== undefined) {
    throw OpenCLError.invalidArgument('source', `none with mode '${mode}'`, source);
  } else if (mode === 'none') {
    const settle = givenQueue === undefined ? Settle.WhenFinished : settleOf(engine);
    await access(allocation, Need.DeviceRead, queue, { settle });
  } else if (givenQueue === undefined || !engine.settings.overlapping) {
    await access(allocation, Need.HostRead, queue);
  } else {
    await readByFinish(allocation, queue);
  }
}

/** A read that `waitFinish` completes. */
function readByFinish(allocation: Allocation, queue: number): Promise<unknown> | undefined {
  const { engine } = allocation;
  if (!engine.settings.checks)
    return access(allocation, Need.HostRead, queue, { settle: Settle.Never });
  allocation.assertLive('buffer');
  engine.assertOpen();
  holdRead(engine, queue, () => {
    const isLive = allocation.arrayBuffer.byteLength > 0;
    return isLive ? access(allocation, Need.HostRead, queue) : undefined;
  });
  return turnIfDue();
}

export function discard(allocation: Allocation): void {
  const { engine, id } = allocation;
  allocation.assertLive('buffer');
  engine.assertOpen();
  addon().discard(engine.id, id);
  if (engine.settings.checks) allocation.forbidHostWrites();
}

/** With checks on, a command waits for its end, so that it is the one to report a mistake. */
function settleOf({ settings }: Engine): Settle {
  return settings.overlapping && !settings.checks ? Settle.Never : Settle.WhenFinished;
}

function checkPattern(value: unknown): Uint8Array {
  if (isInteger(value, 0, 255)) return Uint8Array.of(value);
  const pattern = isBytes(value) ? checkBytes('pattern', value) : undefined;
  if (pattern && PATTERN_SIZES.includes(pattern.length)) return pattern;
  const expected = `a byte from 0 to 255, or a typed array of ${PATTERN_SIZES.join(', ')} bytes`;
  throw OpenCLError.invalidArgument('pattern', expected, value);
}

export async function fillBuffer(
  engine: Engine,
  target: unknown,
  value: unknown,
  queue: number,
): Promise<void> {
  const { allocation, offset, size } = checkRegion(engine, 'target', target);
  allocation.assertWritable('fillBuffer');
  const pattern = checkPattern(value);
  if (offset % pattern.length !== 0 || size % pattern.length !== 0) {
    const expected = `an offset and a size that divide by the pattern's ${pattern.length} bytes`;
    throw mismatch('target', expected, `offset ${offset} and size ${size}`);
  }
  const settle = settleOf(engine);
  await engine.submit(settle, (ticket) =>
    addon().fill(engine.id, queue, settle, ticket, allocation.id, offset, size, pattern),
  );
}

export async function copyBuffer(
  engine: Engine,
  source: unknown,
  target: unknown,
  queue: number,
): Promise<void> {
  const from = checkRegion(engine, 'source', source);
  const to = checkRegion(engine, 'target', target);
  to.allocation.assertWritable('copyBuffer');
  const { size } = from;
  if (to.size < size) {
    throw OpenCLError.invalidArgument('target', `room for the source's ${size} bytes`, target);
  }
  if (from.allocation === to.allocation && rangesOverlap(from, { offset: to.offset, size })) {
    throw mismatch('target', 'bytes apart from the source', 'a region that overlaps it');
  }
  const settle = settleOf(engine);
  await engine.submit(settle, (ticket) =>
    addon().copy(
      engine.id,
      queue,
      settle,
      ticket,
      from.allocation.id,
      from.offset,
      size,
      to.allocation.id,
      to.offset,
      size,
    ),
  );
}
