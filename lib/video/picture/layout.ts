import { OpenCLError } from '../../index';
import { checkNumber, integers } from '../../base/options';
import { formatOf, type Format, type FormatName } from './formats';

/** Where one plane lies in a frame of plain bytes. */
export interface PlaneLayout {
  /** Bytes from the start of the frame. */
  readonly offset: number;
  /** Bytes from one row to the next. */
  readonly stride: number;
  /** How many rows it has. */
  readonly rows: number;
  /** The size of the plane. */
  readonly bytes: number;
}

/** How a frame of plain bytes is laid out. */
export interface FrameLayout {
  /** In the order of FFmpeg's planes. */
  readonly planes: readonly PlaneLayout[];
  /** The size of the whole frame. */
  readonly bytes: number;
}

/** Keeps every offset within the 32-bit integers that the kernels use. */
export const MAX_DIMENSION = 16384;

export const checkDimension = (parameter: string, value: unknown): number =>
  checkNumber(parameter, value, integers(1, MAX_DIMENSION));

export function checkWidth(parameter: string, value: unknown, format: Format): number {
  const width = checkDimension(parameter, value);
  if (format.packing !== 'v210' || width % 2 === 0) return width;
  throw OpenCLError.invalidArgument(parameter, 'an even number, for v210', width);
}

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** With rows that have room for `paddedWidth` pixels. */
export function layOut(format: Format, paddedWidth: number, height: number): FrameLayout {
  let end = 0;
  const planes = format.planes.map(({ bytes, pixels, isChroma }): PlaneLayout => {
    const stride = Math.ceil(paddedWidth / pixels) * bytes;
    const rows = isChroma && format.sampling === '4:2:0' ? Math.ceil(height / 2) : height;
    const offset = end;
    end += stride * rows;
    return { offset, stride, rows, bytes: stride * rows };
  });
  return { planes, bytes: end };
}

/** Where the planes of a frame lie, and its size. The same as in FFmpeg's raw video. */
export function frameLayout(format: FormatName, width: number, height: number): FrameLayout {
  const found = formatOf(format);
  const paddedWidth = roundUp(checkWidth('width', width, found), found.blockPixels);
  return layOut(found, paddedWidth, checkDimension('height', height));
}
