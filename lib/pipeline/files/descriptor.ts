// Opens files, and decides whether the event loop or the thread pool will wait for each.
import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { OpenCLError } from '../../base/errors';
import { isInteger } from '../../base/validate';
import { addon } from '../../native/channel';
import type { FileLocation } from './types';

export interface Descriptor {
  fd: number;
  /** A pipe or socket for the event loop, whose wait can be given up. It is ours to close. */
  isPolled: boolean;
  isOurs: boolean;
}

const [open, close] = [promisify(fs.open), promisify(fs.close)];
const [stat, fstat] = [promisify(fs.stat), promisify(fs.fstat)];

/** Windows cannot poll a pipe, but hands over all of a pending write in one read. */
const POLLS_PIPES =
  process.platform !== 'win32' && !['bun', 'deno'].some((runtime) => runtime in process.versions);
/** macOS does not report the end of a FIFO. */
const POLLS_FIFOS = POLLS_PIPES && process.platform === 'linux';
const READER_WAIT_MS = 10;
const BUSY_WAIT_MS = 1;

const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException).code;

export function isLocation(value: unknown): value is FileLocation {
  if (typeof value === 'string') return value !== '';
  return isInteger((value as { fd?: unknown } | null | undefined)?.fd, 0, 2 ** 31 - 1);
}

export function checkLocation(value: unknown): FileLocation {
  if (isLocation(value)) return value;
  throw OpenCLError.invalidArgument('location', 'a path or { fd }', value);
}

/** Whether two names or descriptors lead to one regular file. */
export async function isSameFile(first: FileLocation, second: FileLocation): Promise<boolean> {
  const factsOf = (location: FileLocation): Promise<fs.BigIntStats | undefined> =>
    (typeof location === 'string'
      ? stat(location, { bigint: true })
      : fstat(location.fd, { bigint: true })
    ).catch(() => undefined);
  const [one, other] = await Promise.all([factsOf(first), factsOf(second)]);
  return (
    one?.isFile() === true && one.ino !== 0n && one.ino === other?.ino && one.dev === other.dev
  );
}

function adopt(fd: number): Descriptor | undefined {
  const copy = addon().adoptPipe(fd);
  return copy < 0 ? undefined : { fd: copy, isPolled: true, isOurs: true };
}

/** A blocking open would wait for the other end on a thread that nothing can stop. */
async function openFifo(path: string, flag: 'r' | 'w', signal?: AbortSignal): Promise<number> {
  const { O_RDONLY, O_WRONLY, O_NONBLOCK } = fs.constants;
  while (true) {
    try {
      return await open(path, (flag === 'r' ? O_RDONLY : O_WRONLY) | O_NONBLOCK);
    } catch (error) {
      if (codeOf(error) !== 'ENXIO') throw error;
    }
    await sleep(READER_WAIT_MS);
    signal?.throwIfAborted();
  }
}

export async function openDescriptor(
  location: FileLocation,
  flag: 'r' | 'w',
  signal?: AbortSignal,
): Promise<Descriptor> {
  signal?.throwIfAborted();
  if (typeof location !== 'string') {
    const { fd } = location;
    const facts = POLLS_PIPES ? await fstat(fd) : undefined;
    const isPipe = facts?.isFIFO() === true || facts?.isSocket() === true;
    return (isPipe ? adopt(fd) : undefined) ?? { fd, isPolled: false, isOurs: false };
  }
  const facts = POLLS_FIFOS ? await stat(location).catch(() => undefined) : undefined;
  if (!facts?.isFIFO()) return { fd: await open(location, flag), isPolled: false, isOurs: true };
  const fd = await openFifo(location, flag, signal);
  const widened = adopt(fd);
  if (widened) await close(widened.fd);
  return { fd, isPolled: true, isOurs: true };
}

/** Reads or writes on the thread pool. A whole frame of a file takes one call. */
export class PooledFile {
  #call: Promise<number> | undefined;
  #closing: Promise<void> | undefined;

  constructor(private readonly descriptor: Descriptor) {}

  /** Repeats `call` until it has moved `length` bytes, or moves none. */
  async transfer(
    length: number,
    call: (fd: number, offset: number) => Promise<number>,
  ): Promise<number> {
    let offset = 0;
    while (offset < length && !this.#closing) {
      try {
        const count = await (this.#call = call(this.descriptor.fd, offset));
        if (count === 0) break;
        offset += count;
      } catch (error) {
        // Windows reports the end of a pipe as an error.
        if (codeOf(error) === 'EOF') break;
        if (codeOf(error) !== 'EAGAIN') throw error;
        await sleep(BUSY_WAIT_MS);
      } finally {
        this.#call = undefined;
      }
    }
    return offset;
  }

  /** Does not wait for a call that is under way, which may never return. */
  async close(): Promise<void> {
    const { fd, isOurs } = this.descriptor;
    const call = this.#call;
    this.#closing ??= Promise.allSettled([call]).then(() => (isOurs ? close(fd) : undefined));
    if (call) this.#closing.catch(() => undefined);
    else await this.#closing;
  }
}
