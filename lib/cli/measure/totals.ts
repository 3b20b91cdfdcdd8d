// A clip's measurements, added up from those of its frames.
import type { Bars, Levels, Light, Measurements, Picture, Size } from '../../video/index';
import { levelsOf } from '../../video/measure/reading';

export type Rectangle = Size & { x: number; y: number };

const SIDES = ['top', 'bottom', 'left', 'right'] as const;

/** A long clip would overflow 32 bits. */
function addTo(sums: Float64Array[], parts: readonly Uint32Array[] = []): void {
  for (const [index, counts] of parts.entries()) {
    const sum = (sums[index] ??= new Float64Array(counts.length));
    for (let at = 0; at < counts.length; at++) sum[at]! += counts[at]!;
  }
}

export class Totals {
  frames = 0;
  readonly histogram: Float64Array[] = [];
  readonly waveform: Float64Array[] = [];
  readonly vectorscope: Float64Array[] = [];
  /** The greatest of each, and the frame that has it. */
  readonly brightest = { peak: { value: 0, frame: 0 }, mean: { value: 0, frame: 0 } };
  readonly #bars = { top: Infinity, bottom: Infinity, left: Infinity, right: Infinity };
  #sumOfMeans = 0;

  constructor(readonly picture: Picture) {}

  add({ histogram, waveform, vectorscope, light, bars }: Partial<Measurements>): void {
    addTo(this.histogram, histogram);
    addTo(this.waveform, waveform?.counts);
    addTo(this.vectorscope, vectorscope && [vectorscope.counts]);
    for (const key of light ? (['peak', 'mean'] as const) : []) {
      if (light![key] > this.brightest[key].value)
        this.brightest[key] = { value: light![key], frame: this.frames };
    }
    this.#sumOfMeans += light?.mean ?? 0;
    for (const side of bars ? SIDES : [])
      this.#bars[side] = Math.min(this.#bars[side], bars![side]);
    this.frames++;
  }

  get levels(): Levels[] {
    return levelsOf(this.histogram, this.picture);
  }

  get light(): Light {
    return { peak: this.brightest.peak.value, mean: this.#sumOfMeans / this.frames };
  }

  /** What is black in every frame. A clip that is all black has none. */
  get bars(): Bars {
    const { width, height } = this.picture;
    const bars = this.#bars;
    const [hasRows, hasColumns] = [bars.top < height, bars.left < width];
    return {
      top: hasRows ? bars.top : 0,
      bottom: hasRows ? bars.bottom : 0,
      left: hasColumns ? bars.left : 0,
      right: hasColumns ? bars.right : 0,
    };
  }

  /** CTA-861.3 takes the mean over the active picture, so bars do not count. */
  get maxFall(): number {
    const [{ width, height }, { top, bottom, left, right }] = [this.picture, this.bars];
    const active = (width - left - right) * (height - top - bottom);
    return Math.min((this.brightest.mean.value * width * height) / active, this.light.peak);
  }

  /** The picture within any bars. Their edges move inwards to where chroma and fields allow. */
  get crop(): Rectangle | undefined {
    const [{ width, height, interlaced }, { top, bottom, left, right }] = [this.picture, this.bars];
    const between = (
      first: number,
      last: number,
      whole: number,
      step: number,
    ): [number, number] => {
      const start = Math.ceil(first / step) * step;
      const length = Math.floor((whole - last - start) / step) * step;
      return first + last > 0 && length > 0 ? [start, length] : [0, whole];
    };
    const [x, keptWidth] = between(left, right, width, 2);
    const [y, keptHeight] = between(top, bottom, height, interlaced ? 4 : 2);
    const isWhole = keptWidth === width && keptHeight === height;
    return isWhole ? undefined : { width: keptWidth, height: keptHeight, x, y };
  }
}

export const cropText = ({ width, height, x, y }: Rectangle): string =>
  `${width}x${height}+${x}+${y}`;
