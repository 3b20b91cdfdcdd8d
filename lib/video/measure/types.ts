import type { Picture } from '../picture/picture';
import type { EffectParameter } from '../stages/stage';
import type { OutputOptions } from '../step-options';

/** What to measure, in the frame that `compile` would write with the same description. */
export interface MeasureOptions extends OutputOptions {
  /** Each component's least, greatest and mean, and how much is outside the legal range. */
  levels?: boolean;
  /** Peak and mean light. */
  light?: boolean;
  /** A count for each code. */
  histogram?: boolean;
  /** Counts by column and level. */
  waveform?:
    | boolean
    | {
        /** Up to the picture's width, and 4096. The default is 512, or the width if that is less. */
        columns?: number;
        /** Up to the number of codes, and 1024. The default is 256. */
        levels?: number;
      };
  /** Counts by Cb and Cr. */
  vectorscope?:
    | boolean
    | {
        /** Cells along each side, up to the number of codes, and 1024. The default is 256. */
        size?: number;
      };
  /** Black rows and columns at the edges. */
  bars?: boolean;
}

/** One component of a picture, in codes. */
export interface Levels {
  /** `'Y'`, `'Cb'` and `'Cr'`, or `'R'`, `'G'` and `'B'`; then `'A'`. */
  readonly component: string;
  /** The least code. */
  readonly min: number;
  /** The greatest code. */
  readonly max: number;
  /** The mean code. */
  readonly mean: number;
  /** How many samples it has. */
  readonly samples: number;
  /** How many are below the legal range. */
  readonly below: number;
  /** How many are above it. */
  readonly above: number;
  /** The share that is below or above, from 0 to 1. */
  readonly outside: number;
}

/** The largest of each pixel's R, G and B, in cd/m2, where SDR white is 203. */
export interface Light {
  /** Of the brightest pixel. */
  readonly peak: number;
  /** Over all pixels. */
  readonly mean: number;
}

/** Counts by column and level. */
export interface Waveform {
  /** Pixel `x` is in column `floor(x * columns / width)`. */
  readonly columns: number;
  /** A code is at level `floor(code * levels / 2 ** depth)`. */
  readonly levels: number;
  /** For each component but alpha, the count at `level * columns + column`. */
  readonly counts: readonly Uint32Array[];
}

/** Counts by Cb and Cr. */
export interface Vectorscope {
  /** A code is in cell `floor(code * size / 2 ** depth)`. */
  readonly size: number;
  /** The count at `cr * size + cb`. */
  readonly counts: Uint32Array;
}

/** How many rows or columns are black at each edge. In a black frame, all are, from every edge. */
export interface Bars {
  /** Rows. */
  readonly top: number;
  /** Rows. */
  readonly bottom: number;
  /** Columns. */
  readonly left: number;
  /** Columns. */
  readonly right: number;
}

/** All that can be measured in a frame. */
export interface Measurements {
  /** For each component. */
  readonly levels: readonly Levels[];
  /** Peak and mean. */
  readonly light: Light;
  /** For each component, the count of each code. */
  readonly histogram: readonly Uint32Array[];
  /** Counts by column and level. */
  readonly waveform: Waveform;
  /** Counts by Cb and Cr. */
  readonly vectorscope: Vectorscope;
  /** Black edges. */
  readonly bars: Bars;
}

/** The measurements that the options ask for. */
export type Reading<Options = MeasureOptions> = {
  [
    Key in keyof Measurements & keyof Options as Options[Key] extends false | undefined
      ? never
      : Key
  ]: Options[Key] extends true | object ? Measurements[Key] : Measurements[Key] | undefined;
};

/** A chain that has been built to measure its picture. It keeps no state between frames. */
export interface Meter<Values = Record<string, unknown>, Result = Reading> {
  /** The picture of each source, by its name. */
  readonly sources: Readonly<Record<string, Picture>>;
  /** The values that `run` takes besides the frames. */
  readonly parameters: readonly EffectParameter[];
  /** The picture that it measures. */
  readonly picture: Picture;
  /** For each kernel, its steps in words. */
  readonly passes: readonly (readonly string[])[];
  /** Measures one frame, from a frame of each source and every named value. */
  run(values: Values, queue?: number): Promise<Result>;
  /** Frees the meter's tables and intermediate frames. Runs already asked for still finish. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}
