// The frames that users hand to `run`, checked and put as a kernel takes them.
import { type Range, rangesOverlap } from '../../base/ranges';
import { OpenCLError, type Unaligned } from '../../index';
import type { Format } from '../picture/formats';
import { layOut, roundUp, type FrameLayout } from '../picture/layout';

/** A frame as decoders give it. Planes may be longer than needed, and at any alignment. */
export interface PlanarFrame {
  /** One view for each plane, in FFmpeg's order. Any further entries are ignored. */
  planes: readonly (ArrayBufferView | null | undefined)[];
  /** For each plane, the bytes from one row to the next. */
  strides: ArrayLike<number>;
}

/** The bytes that `frameLayout` describes, or planes. Either may be buffers, regions or plain memory. */
export type Frame = ArrayBufferView | PlanarFrame;

/** A frame as frameOf in frame.cl takes it. */
export interface BoundFrame {
  /** Null for a plane that lies in the memory of the first. */
  readonly memory: readonly (Unaligned | null)[];
  readonly shape: Uint32Array;
  /** The bytes that each plane reaches over. */
  readonly extents: readonly ArrayBufferView[];
}

const MAX_STRIDE = 2 ** 31 - 1;
/** Planes this close together go to the device as one piece. */
const MAX_GAP = 256 * 1024;
const MAX_OFFSET = 2 ** 32 - 1;

/** frame.cl takes a row at any address, so a CPU device needs no copy of a decoder's planes. */
const unaligned = (view: ArrayBufferView): Unaligned => ({
  // The kernels take bytes, and would warn of an array of floats.
  unaligned:
    view instanceof Uint8Array
      ? view
      : new Uint8Array(view.buffer, view.byteOffset, view.byteLength),
});

const endOf = (view: ArrayBufferView): number => view.byteOffset + view.byteLength;

const rangeOf = (view: ArrayBufferView): Range => ({
  offset: view.byteOffset,
  size: view.byteLength,
});

export const overlap = (first: ArrayBufferView, second: ArrayBufferView): boolean =>
  first.buffer === second.buffer && rangesOverlap(rangeOf(first), rangeOf(second));

/** One view over all the planes, if they lie close together in one allocation. */
function enclose(planes: readonly ArrayBufferView[]): ArrayBufferView | undefined {
  const { buffer } = planes[0]!;
  if (planes.some((plane) => plane.buffer !== buffer)) return undefined;
  const start = Math.min(...planes.map((plane) => plane.byteOffset));
  const length = Math.max(...planes.map(endOf)) - start;
  const used = planes.reduce((sum, plane) => sum + plane.byteLength, 0);
  const isClose = length <= Math.min(used + MAX_GAP, MAX_OFFSET);
  return isClose ? new Uint8Array(buffer, start, length) : undefined;
}

/** Binds the frames of one picture. */
export class FrameBinder {
  readonly layout: FrameLayout;
  /** The least that each plane's rows hold. */
  readonly #rows: FrameLayout;
  readonly #plainShape: Uint32Array;

  constructor(
    private readonly format: Format,
    private readonly width: number,
    private readonly height: number,
  ) {
    this.layout = layOut(format, roundUp(width, format.blockPixels), height);
    this.#rows = layOut(format, roundUp(width, format.groupPixels), height);
    const { planes } = this.layout;
    this.#plainShape = this.#shape(
      planes.map(({ offset }) => offset),
      planes.map(({ stride }) => stride),
      format.blockPixels,
    );
  }

  /** A frame of plain bytes, in memory that may be longer. */
  atStartOf(memory: ArrayBufferView): BoundFrame {
    return { memory: [unaligned(memory)], shape: this.#plainShape, extents: [memory] };
  }

  bind(parameter: string, frame: unknown): BoundFrame {
    const { bytes } = this.layout;
    if (ArrayBuffer.isView(frame)) {
      if (frame.byteLength === bytes) return this.atStartOf(frame);
      throw OpenCLError.invalidArgument(`${parameter}.byteLength`, `${bytes}`, frame.byteLength);
    }
    const { planes, strides } = (frame ?? {}) as Partial<PlanarFrame>;
    if (!Array.isArray(planes) || typeof strides?.length !== 'number') {
      throw OpenCLError.invalidArgument(
        parameter,
        `a buffer of ${bytes} bytes, or { planes, strides }`,
        frame,
      );
    }
    const steps = this.#rows.planes.map((_, index) => strides[index]!);
    const extents = steps.map((stride, index) =>
      this.#extentOf(parameter, index, planes[index], stride),
    );
    const whole = enclose(extents);
    const offsets = whole ? extents.map(({ byteOffset }) => byteOffset - whole.byteOffset) : [];
    const shape = this.#shape(offsets, steps, this.format.groupPixels);
    return { memory: (whole ? [whole] : extents).map(unaligned), shape, extents };
  }

  #extentOf(parameter: string, index: number, plane: unknown, stride: number): ArrayBufferView {
    const { stride: rowBytes, rows } = this.#rows.planes[index]!;
    if (!Number.isInteger(stride) || stride < rowBytes || stride > MAX_STRIDE) {
      const expected = `an integer of at least ${rowBytes}, the bytes in a row of ${this.width} pixels`;
      throw OpenCLError.invalidArgument(`${parameter}.strides[${index}]`, expected, stride);
    }
    const needed = stride * (rows - 1) + rowBytes;
    if (ArrayBuffer.isView(plane) && plane.byteLength >= needed) {
      return new Uint8Array(plane.buffer, plane.byteOffset, needed);
    }
    const expected = `a view of at least ${needed} bytes, for ${rows} rows with a stride of ${stride}`;
    throw OpenCLError.invalidArgument(`${parameter}.planes[${index}]`, expected, plane);
  }

  #shape(offsets: number[], strides: number[], paddedTo: number): Uint32Array {
    const shape = new Uint32Array(16);
    shape.set(offsets);
    shape.set(strides, 5);
    shape.set([this.width, this.height, roundUp(this.width, paddedTo)], 10);
    return shape;
  }
}
