// The options of a chain's steps. One that may be a string names a value of `run` if it is.
import type { ColourName, ColourTags } from './picture/colours';
import type { VectorWidth } from './compile/build';
import type { Domain } from './stages/flow';
import type { PictureDescription } from './picture/picture';
import type { ScaleFilter } from './steps/scale/filters';

/** A number, or the name of a value of `run`. */
export type Variable = number | string;

/** The options of `shade`. */
export interface ShadeOptions<Name extends string = string, Pictures = Record<string, unknown>> {
  /**
   * `'light'` is linear with SDR white at 1, and the default for OpenCL C. `'signal'` is R'G'B', and
   * the default for GLSL and DCTL.
   */
  in?: Domain;
  /** The default is the first function that takes and returns a `Pixel`, and that nothing calls. */
  name?: Name;
  /** A chain for each other picture that it reads, by name. */
  pictures?: Pictures;
  /** The path that the source came from. Messages name it, and headers are found beside it. */
  file?: string;
  /** An ISF shader's vertex shader. The default is the `.vs` beside `file`, if there is one. */
  vertex?: string | Uint8Array;
}

/** A size in pixels. */
export interface Size {
  /** Up to 16384. */
  width: number;
  /** Up to 16384. */
  height: number;
}

/** Where a picture's top left corner lies, in whole pixels. */
export interface Position<X extends Variable = Variable, Y extends Variable = Variable> {
  /** The default is 0. */
  x?: X;
  /** The default is 0. */
  y?: Y;
}

/** The option of the steps that work on the signal unless told otherwise. */
export interface DomainOption {
  /** The default is `'signal'`, as in broadcast equipment. */
  in?: Domain;
}

/** The options of `scale`. */
export interface ScaleOptions extends Size, DomainOption {
  /** The default is `'bicubic'`, with b = 0 and c = 0.5. `'lanczos'` has three lobes. */
  filter?: ScaleFilter;
}

/** The options of `blur`. */
export interface BlurOptions<Sigma extends Variable = Variable> extends DomainOption {
  /** The standard deviation in pixels, from 0 to 1000. */
  sigma: Sigma;
}

/** The options of `overlay`. */
export interface OverlayOptions<
  X extends Variable = Variable,
  Y extends Variable = Variable,
  Opacity extends Variable = Variable,
>
  extends Position<X, Y>, DomainOption {
  /** From 0 to 1, the default. */
  opacity?: Opacity;
}

/** The options of `mix`. */
export interface MixOptions<Amount extends Variable = Variable> extends DomainOption {
  /** From 0, all this picture, to 1, all the other. */
  amount: Amount;
}

/** The options of `toneMap`. */
export interface ToneMapOptions<Peak extends Variable = Variable> {
  /** An SDR colour. */
  to: ColourName | ColourTags;
  /** The source's peak, from 203 to 10,000 cd/m2. The default is 1000. */
  peak?: Peak;
}

/** The options of `lut`. */
export interface LutOptions {
  /** The colour that the table makes, as from a camera's log to BT.709. By default it is the input's. */
  to?: ColourName | ColourTags;
}

/** The options of `deinterlace`, besides the neighbouring frames. */
export interface FieldOptions<Field extends Variable = Variable> {
  /** Whether the top field or the bottom one comes first. */
  order: 'tff' | 'bff';
  /** Which to make a frame of: 0 for the earlier, or 1. */
  field: Field;
}

/** The output's description, whose missing keys follow the chain. */
export interface OutputOptions extends Partial<PictureDescription> {
  /** Adds a fine, fixed pattern before rounding, so that shallow gradients do not band. */
  dither?: boolean;
  /** The kernels' vector width, in place of the one chosen for the device. */
  vectorWidth?: VectorWidth;
}
