// Decoded frames go into one buffer as they are, padding and all, so each plane takes one copy.
import { OpenCLError } from '../../base/errors';
import { checkInteger } from '../../base/validate';
import { checkBytes } from '../../memory/bytes';
import type { FrameTiming } from '../files/types';
import { timingOf } from '../timing';
import type { DecodedFrame } from '../types';

export interface Planes {
  /** Each with its place in the buffer. */
  planes: { bytes: Uint8Array; offset: number }[];
  strides: number[];
  size: number;
  timing: FrameTiming | undefined;
  /** The frame, over a buffer that holds the planes. */
  over: (buffer: Buffer) => DecodedFrame;
  /** Where the source has lent the planes. */
  giveBack?: () => void;
}

/** Enough for any device to take a plane as a sub-buffer. */
const ALIGNMENT = 4096;

export function checkDecoded(parameter: string, frame: Record<string, unknown>): Planes {
  const { planes: views, strides: givenStrides } = frame;
  if (!Array.isArray(views) || views.length === 0)
    throw OpenCLError.invalidArgument(`planes of a ${parameter}`, 'an array of views', views);
  if (!Array.isArray(givenStrides) || givenStrides.length < views.length) {
    const expected = `an array with a number for each of the ${views.length} planes`;
    throw OpenCLError.invalidArgument(`strides of a ${parameter}`, expected, givenStrides);
  }
  const strides = views.map((_, at) =>
    checkInteger(`strides[${at}] of a ${parameter}`, givenStrides[at], 1),
  );
  let size = 0;
  const planes = views.map((view, at) => {
    const name = `planes[${at}] of a ${parameter}`;
    const plane = { bytes: checkBytes(name, view), offset: size };
    if (plane.bytes.length === 0) throw OpenCLError.invalidArgument(name, 'some bytes', view);
    size += Math.ceil(plane.bytes.length / ALIGNMENT) * ALIGNMENT;
    return plane;
  });
  const ranges = planes.map(({ bytes, offset }) => [offset, offset + bytes.length]);
  const over: Planes['over'] = (buffer) => ({
    planes: ranges.map((range) => buffer.subarray(...range)),
    strides,
  });
  return { planes, strides, size, timing: timingOf(frame), over };
}
