// FFmpeg has floats only in planes, and clips them if it changes their layout.
import type { ByteReader, ByteWriter } from '../../../index';

/** For R, G, B and A, their plane among FFmpeg's G, B, R and A. */
const PLANE_OF = [2, 0, 1, 3];

/** The frame's own memory may be at any alignment. */
const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Gives `rgbaf32` from 1, 3 or 4 planes. Its `time` is left to the caller. */
export function interleaving(
  readInto: ByteReader['readInto'],
  planeCount: number,
): ByteReader['readInto'] {
  let planes: Float32Array | undefined;
  return async (frame) => {
    const pixels = frame.length / 16;
    planes ??= new Float32Array(planeCount * pixels);
    const received = await readInto(new Uint8Array(planes.buffer));
    if (received < planes.byteLength) return received;
    const view = viewOf(frame);
    for (let channel = 0; channel < 4; channel++) {
      const start = planeCount === 1 ? 0 : PLANE_OF[channel]! * pixels;
      const isThere = channel < 3 || planeCount === 4;
      for (let at = 0; at < pixels; at++)
        view.setFloat32(16 * at + 4 * channel, isThere ? planes[start + at]! : 1, true);
    }
    return frame.length;
  };
}

/** Takes `rgbaf32`, and writes 3 or 4 planes. */
export function separating(write: ByteWriter['write'], planeCount: number): ByteWriter['write'] {
  let planes: Float32Array | undefined;
  return (frame, timing) => {
    const [pixels, view] = [frame.length / 16, viewOf(frame)];
    planes ??= new Float32Array(planeCount * pixels);
    for (let channel = 0; channel < planeCount; channel++) {
      const start = PLANE_OF[channel]! * pixels;
      for (let at = 0; at < pixels; at++)
        planes[start + at] = view.getFloat32(16 * at + 4 * channel, true);
    }
    return write(new Uint8Array(planes.buffer), timing);
  };
}
