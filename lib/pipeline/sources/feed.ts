// A source of any kind, as whole frames in memory from a store.
import { mismatch, OpenCLError } from '../../base/errors';
import { checkObject, QUOTED } from '../../base/options';
import { checkInteger } from '../../base/validate';
import { Allocation } from '../../memory/allocation';
import { checkBytes } from '../../memory/bytes';
import { accessToRead } from '../../memory/transfers';
import { isLocation } from '../files/descriptor';
import { openReader } from '../files/reader';
import type { ByteReader, FileLocation, FrameTiming } from '../files/types';
import type { Store } from '../stores';
import { timingOf } from '../timing';
import type { DecodedFrame, InputSizes } from '../types';
import { ChunkReader } from './chunk-reader';
import type { Planes } from './decoded';

/** A frame in a store's memory. */
interface Stored {
  bytes: Buffer;
  timing?: FrameTiming;
  /** For a decoded frame. */
  over?: Planes['over'];
}

/** A decoded frame that is read where it lies. */
interface Borrowed {
  frame: DecodedFrame;
  timing?: FrameTiming;
  giveBack(): void;
}

export type Filled = Stored | Borrowed;

export interface Feed {
  /** Whether it is read with no copy, and with none of the caller's code between frames. */
  readonly isDirect: boolean;
  readonly location?: FileLocation;
  open(): Promise<unknown>;
  /** Nothing at the end. */
  read(store: Store): Promise<Filled | undefined>;
  /** Frames that are still borrowed go back once `unused` has resolved. */
  close(unused?: Promise<unknown>): Promise<void>;
}

function partialFrame(parameter: string, size: number, received: number): OpenCLError {
  const message = `The ${parameter} ended in a partial frame: expected ${size} bytes, but received ${received}`;
  return new OpenCLError('ERR_PARTIAL_FRAME', message);
}

function directFeed(source: FileLocation | ByteReader, parameter: string, size: number): Feed {
  let opening = isReader(source) ? Promise.resolve(source) : undefined;
  const open = (): Promise<ByteReader> => (opening ??= openReader(source));
  return {
    isDirect: true,
    location: isReader(source) ? undefined : source,
    open,
    async read(store) {
      const [reader, bytes] = [await open(), await store.take(size)];
      const result = await store.lend(bytes, reader.readInto(bytes));
      const count = checkInteger(`count from ${parameter}.readInto`, result, 0, size);
      if (count === size) return { bytes, timing: timingOf(reader) };
      if (count > 0) throw partialFrame(parameter, size, count);
      return undefined;
    },
    close: async () => opening?.then((reader) => reader.close()).catch(() => undefined),
  };
}

function chunkFeed(source: unknown, parameter: string, size: number): Feed {
  const chunks = new ChunkReader(source, parameter);
  // Checked again, since the owner may have transferred it while the store was busy.
  const stillThere = (piece: Uint8Array): Uint8Array => checkBytes(chunks.parameter, piece);

  let copying: unknown;

  async function copy(
    store: Store,
    piece: Uint8Array,
    bytes: Buffer,
    offset: number,
  ): Promise<void> {
    await accessToRead(stillThere(piece));
    await (copying = store.copy(stillThere(piece), bytes, offset));
  }

  async function takePlanes(store: Store, frame: Planes): Promise<Filled> {
    const { timing, giveBack } = frame;
    // A buffer may belong to another context, whose kernels are the only ones that can take it.
    const isPlain = frame.planes.every(({ bytes }) => !Allocation.behind(bytes));
    if (giveBack && store.readsInPlace && isPlain) {
      const planes = frame.planes.map(({ bytes }) => bytes);
      return { frame: { planes, strides: frame.strides }, timing, giveBack };
    }
    const bytes = await store.take(frame.size);
    for (const plane of frame.planes) await copy(store, plane.bytes, bytes, plane.offset);
    giveBack?.();
    return { bytes, timing, over: frame.over };
  }

  return {
    isDirect: false,
    open: async () => undefined,
    async read(store) {
      let bytes: Buffer | undefined;
      for (let offset = 0; offset < size;) {
        const piece = await chunks.read(size - offset);
        if (!piece && offset === 0) return undefined;
        if (!piece) throw partialFrame(parameter, size, offset);
        if ('planes' in piece) {
          if (offset === 0) return await takePlanes(store, piece);
          throw mismatch(chunks.parameter, `${size - offset} more bytes`, 'a decoded frame');
        }
        const { length } = piece;
        bytes ??= await store.take(size);
        await copy(store, piece, bytes, offset);
        offset += length;
      }
      return { bytes: bytes! };
    },
    close(unused) {
      void Promise.allSettled([unused, copying]).then(() => chunks.giveAllBack());
      return chunks.close();
    },
  };
}

function isReader(value: unknown): value is ByteReader {
  const reader = value as Partial<ByteReader> | null | undefined;
  return typeof reader?.readInto === 'function' && typeof reader.close === 'function';
}

/** A stream has a descriptor too, but may hold some of its bytes. Unread standard input does not. */
function isFile(value: unknown): value is FileLocation {
  if (!isLocation(value)) return false;
  if (typeof value === 'string' || !('pipe' in value)) return true;
  if (value.fd !== 0 || (value as unknown) !== process.stdin) return false;
  const { readableDidRead, readableFlowing, readableLength } = process.stdin;
  return !readableDidRead && readableFlowing === null && readableLength === 0;
}

function feedOf(source: unknown, parameter: string, size: number): Feed {
  const isDirect = isReader(source) || isFile(source);
  return isDirect ? directFeed(source, parameter, size) : chunkFeed(source, parameter, size);
}

/** A feed for each source, in the order of `sizes`. */
export function feedsOf(source: unknown, sizes: InputSizes): Feed[] {
  if (typeof sizes === 'number') return [feedOf(source, 'source', sizes)];
  const sources = checkObject('source', Object.keys(sizes), source, QUOTED);
  return Object.entries(sizes).map(([name, size]) => feedOf(sources[name], `source.${name}`, size));
}
