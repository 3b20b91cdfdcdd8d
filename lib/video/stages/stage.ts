// The pieces that a pass's kernel is joined from.
import type { Format } from '../picture/formats';
import type { Diagnostic, OpenCLDevice, WorkSizes } from '../../index';

/** The argument of `run`. */
export type Values = Readonly<Record<string, unknown>>;

/** A value that an effect's `run` takes. */
export interface EffectParameter {
  /** Its key in the argument of `run`. */
  readonly name: string;
  /** As in OpenCL C, such as `'float'`, `'int2'` or `'float*'`. */
  readonly type: string;
  /** What it is when `run` is not given it. Without one, it must be given. */
  readonly default?: number | boolean | readonly number[];
  /** The least that a control for it should offer. `run` takes less too. */
  readonly min?: number | readonly number[];
  /** The most that a control for it should offer. */
  readonly max?: number | readonly number[];
  /** What a control for it should be called. */
  readonly label?: string;
  /** The values of a list to choose from, and what each is called. */
  readonly choices?: readonly {
    /** What `run` takes. */
    readonly value: number;
    /** What a list shows. */
    readonly label: string;
  }[];
  /** Set for a vector that is a colour. */
  readonly isColour?: boolean;
}

/** A frame in memory: a source, the output, or one that a pass makes for later passes. */
export interface Store {
  readonly format: Format;
  readonly width: number;
  readonly height: number;
  /** Its key in the argument of `run`. An intermediate has none. */
  readonly name?: string;
  /** What makes it. A source has none. */
  readonly pass?: Pass;
  /** Spare bytes before and after a frame of floats, which let a GPU read it with no code for edges. */
  readonly margin?: number;
}

/** An argument of the kernel. Unlike a constant, it can change with no new build. */
export type Uniform =
  | { readonly kind: 'frame'; readonly store: Store }
  | { readonly kind: 'table'; readonly type: string; readonly data: ArrayBufferView }
  | {
      readonly kind: 'value';
      readonly type: string;
      readonly needs: readonly EffectParameter[];
      get(values: Values): unknown;
    };

/** How a stage calls an input: where it was called itself, elsewhere on chroma's grid, or anywhere. */
export type Movement = 'none' | 'onGrid' | 'offGrid';

/** Source that a user wrote. It goes before all of ours, out of reach of our macros. */
export interface UserCode {
  readonly template: string;
  /** What it needs before it. */
  readonly library?: string;
  /** Turns a message about the template into one about the user's text, with the line quoted. */
  readonly explain?: (diagnostic: Diagnostic) => { diagnostic: Diagnostic; text: string };
}

/**
 * A template of OpenCL C that defines `$stage`, with STAGE or PIXEL_STAGE of span.cl. Each `$word`
 * in it is an input, a constant or a uniform, or else becomes a name that no other stage has.
 * `$moved` and `$offGrid` say how the stage is called, and `$carry` lasts from span to span.
 */
export interface Stage {
  readonly template: string;
  /** For `passes`. Left out where the stage usually does nothing. */
  readonly words?: string;
  /** It is a PIXEL_STAGE, with one input named `input`. */
  readonly perPixel?: true;
  /**
   * For a pixel stage that is a long chain of arithmetic: the end of its loop that it stands at. A CPU
   * overlaps the rounds of a loop only while they are short, so two such stages never share one.
   */
  readonly inLoop?: 'first' | 'last';
  readonly inputs?: Readonly<Record<string, Stage>>;
  readonly moves?: Readonly<Record<string, Movement>>;
  /** The most of its own movement that it passes on to its inputs. */
  readonly movesAtMost?: Movement;
  /** The members of `$carry` besides `y`, which is the row that they are good for. */
  readonly carry?: string;
  readonly constants?: Readonly<Record<string, string | number | boolean>>;
  readonly uniforms?: Readonly<Record<string, Uniform>>;
  /** Shared source that it calls, in order. A kernel has each once. */
  readonly libraries?: readonly string[];
  readonly userCode?: UserCode;
  /** It may cancel light almost to nothing, which would leave mostly the light's error. */
  readonly needsFineLight?: boolean;
  /**
   * What takes its place at one lane. It is in step if every work-item of a group calls it once, for
   * its own span of one row, so that they can wait for each other.
   */
  readonly narrow?: (isInStep: boolean) => Stage;
  /** It always calls `input` once, where it was called itself. A pixel stage does so anyway. */
  readonly keepsStep?: true;
  /** A group works on it together, for at most SHARED_PIXELS. It must be in step. */
  readonly isShared?: true;
  /** It takes so many registers or so much code for each pixel that a GPU's spans should be short. */
  readonly isBulky?: boolean;
}

/** One kernel, which makes one frame. */
export interface Pass {
  readonly input: Stage;
  /** Defines `$write`, with the constants that pass.cl needs too. */
  readonly writer: Stage;
  /** Whether it filters chroma down to 4:2:0, which it does in bands of rows. */
  readonly filtersDown: boolean;
  readonly fields: number;
  /** For a pass that makes no picture. Its writer then defines `work`, in place of pass.cl. */
  readonly workSizes?: (lanes: number, device: OpenCLDevice) => WorkSizes;
  /** An `int`: the rows to make, where a run may need fewer than the frame has. */
  readonly rows?: Uniform;
}

export const SHARED_PIXELS = 512;

export const floats = (...values: number[]): string =>
  values.map((value) => `${value.toExponential(9)}f`).join(',');

export const fixed = (type: string, value: unknown): Uniform => ({
  kind: 'value',
  type,
  needs: [],
  get: () => value,
});

export const fixedOrTable = (type: string, data: unknown): Uniform =>
  ArrayBuffer.isView(data) ? { kind: 'table', type, data } : fixed(type, data);

export const localFloats = (count: number): Uniform =>
  fixed('local float *', { localBytes: 4 * count });

export const sizeOf = ({ width, height }: { width: number; height: number }): Uniform =>
  fixed('int2', [width, height]);

export const keepsStep = (stage: Stage): boolean => stage.perPixel ?? stage.keepsStep ?? false;

/** The stage and all that it calls, each once, inputs first. */
export function stagesOf(stage: Stage, found = new Set<Stage>()): Set<Stage> {
  if (found.has(stage)) return found;
  for (const input of Object.values(stage.inputs ?? {})) stagesOf(input, found);
  return found.add(stage);
}

export const uniformsOf = (stage: Stage): Uniform[] =>
  [...stagesOf(stage)].flatMap(({ uniforms = {} }) => Object.values(uniforms));
