// A picture whose result can be worked out with no filter. Each patch has one chroma and a slope of
// luma, which any filter keeps away from the patch's edges, and which shows a misplaced pixel.
import { describeFormat, frameLayout, type Size } from '../../video/index';

export type Packing = 'v210' | 'nv12' | 'p010le' | 'yuv420p';
export type Triple = [number, number, number];

/** In the output's pixels. It shares no factor but 2 with a span, so every lane is checked. */
const PATCH = 46;
/** Beyond the reach of all the filters of a chain together. */
const MARGIN = 12;
/** The 8-bit codes of zero, and of a signal of 1, for Y', Cb and Cr. */
const [ZEROS, EXCURSIONS] = [
  [16, 128, 128],
  [219, 224, 224],
];

/** The codes of one frame, by component and by the sample's own column and row. */
export class Samples {
  readonly bytes: Buffer;
  /** Codes for one of 8 bits. */
  readonly fineness: number;
  /** Pixels down for a sample of chroma. */
  readonly chromaRows: number;
  readonly #planes: readonly { offset: number; stride: number }[];

  constructor(
    private readonly format: Packing,
    readonly size: Size,
  ) {
    const { planes, bytes } = frameLayout(format, size.width, size.height);
    const { depth, sampling } = describeFormat(format);
    this.bytes = Buffer.alloc(bytes);
    this.fineness = 2 ** (depth - 8);
    this.chromaRows = sampling === '4:2:0' ? 2 : 1;
    this.#planes = planes;
  }

  get(component: number, x: number, y: number): number {
    const bit = this.#bitOf(component, x, y);
    if (this.fineness === 1) return this.bytes[bit / 8]!;
    return (this.bytes.readUInt16LE(bit >>> 3) >> (bit % 8)) & 1023;
  }

  /** Once for each sample. */
  set(component: number, x: number, y: number, code: number): void {
    const bit = this.#bitOf(component, x, y);
    this.bytes[bit >>> 3]! |= code << (bit % 8);
    if (this.fineness > 1) this.bytes[(bit >>> 3) + 1]! |= code >> (8 - (bit % 8));
  }

  /** Where a code starts. */
  #bitOf(component: number, x: number, y: number): number {
    const { offset, stride } = this.#planes[Math.min(component, this.#planes.length - 1)]!;
    const row = 8 * (offset + y * stride);
    if (this.format === 'v210') {
      const place = component === 0 ? 2 * x + 1 : 4 * x + 2 * (component - 1);
      return row + 32 * Math.floor(place / 3) + 10 * (place % 3);
    }
    const place = component === 0 || this.format === 'yuv420p' ? x : 2 * x + component - 1;
    return row + (this.format === 'p010le' ? 16 * place + 6 : 8 * place);
  }
}

/** In 8 bits, at a pixel of the output. */
function codeAt(component: number, x: number, y: number, vividness: number): number {
  const patch = (3 * (Math.floor(y / PATCH) * 101 + Math.floor(x / PATCH)) + component + 1) | 0;
  const chance = Math.imul(patch, 2654435761) >>> 16;
  if (component === 0) return 60 + (chance % 50) + (x % PATCH) + (y % PATCH);
  return 128 - vividness + (chance % (2 * vividness + 1));
}

/** Each of the output's pixels becomes a square of `ratio` to a side. */
export function drawPattern(frame: Samples, ratio: number, vividness: number): void {
  const { size, chromaRows, fineness } = frame;
  for (const component of [0, 1, 2]) {
    const [across, down] = component === 0 ? [1, 1] : [2, chromaRows];
    for (let y = 0; y < size.height / down; y++) {
      const row = Math.floor((y * down) / ratio);
      for (let x = 0; x < size.width / across; x++) {
        const code = codeAt(component, Math.floor((x * across) / ratio), row, vividness);
        frame.set(component, x, y, code * fineness);
      }
    }
  }
}

/** The first of each pair of pixels that is well within its patch, and within the picture. */
const innerPairs = (length: number): number[] =>
  Array.from({ length: (length - MARGIN) / 2 }, (_, pair) => 2 * pair).filter(
    (at) => at % PATCH >= MARGIN && at % PATCH < PATCH - MARGIN,
  );

/** How far, in its own codes, a result is from the reference at worst. */
export function worstError(
  result: Samples,
  vividness: number,
  reference: (signal: Triple) => Triple,
): number {
  const { size, fineness, chromaRows } = result;
  const signalAt = (x: number, y: number): Triple =>
    reference(
      ZEROS.map((zero, c) => (codeAt(c, x, y, vividness) - zero) / EXCURSIONS[c]!) as Triple,
    );
  let worst = 0;
  const compare = (c: number, x: number, y: number, signal: number): void => {
    const exact = fineness * (ZEROS[c]! + EXCURSIONS[c]! * signal);
    worst = Math.max(worst, Math.abs(result.get(c, x, y) - exact));
  };
  const columns = innerPairs(size.width);
  for (const y of innerPairs(size.height)) {
    for (const x of columns) {
      // Chroma lies on the left pixel of a pair, and in 4:2:0 between two rows.
      const rows = [signalAt(x, y), signalAt(x, y + 1)] as const;
      rows.forEach((left, down) => {
        compare(0, x, y + down, left[0]);
        compare(0, x + 1, y + down, signalAt(x + 1, y + down)[0]);
        for (const c of [1, 2] as const) {
          if (chromaRows === 1) compare(c, x / 2, y + down, left[c]);
          else compare(c, x / 2, y / 2, (rows[0][c] + rows[1][c]) / 2);
        }
      });
    }
  }
  return worst;
}
