// A browser takes far longer to receive and draw a picture than the device does to make it, so a
// picture that will be shown small is sent small.
import type { Size } from '../../video/index';

/** Two channels of a pixel, with room for the sum of four. */
const ALTERNATE = 0x00ff00ff;
const ROUNDING = 0x00020002;

export interface Pixels extends Size {
  /** RGBA, a word for each pixel. */
  readonly words: Uint32Array;
}

/** The mean of each square of four. An odd last row or column repeats. */
export function halved({ words, width, height }: Pixels): Pixels {
  const size = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  const half = new Uint32Array(size.width * size.height);
  for (let y = 0, at = 0; y < height; y += 2) {
    const [upper, lower] = [y * width, Math.min(y + 1, height - 1) * width];
    for (let x = 0; x < width; x += 2) {
      const next = Math.min(x + 1, width - 1);
      const a = words[upper + x]!;
      const b = words[upper + next]!;
      const c = words[lower + x]!;
      const d = words[lower + next]!;
      half[at++] = meanOf(a, b, c, d) | (meanOf(a >>> 8, b >>> 8, c >>> 8, d >>> 8) << 8);
    }
  }
  return { words: half, ...size };
}

const meanOf = (a: number, b: number, c: number, d: number): number =>
  (((a & ALTERNATE) + (b & ALTERNATE) + (c & ALTERNATE) + (d & ALTERNATE) + ROUNDING) >>> 2) &
  ALTERNATE;
