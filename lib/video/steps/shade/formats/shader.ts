// A user's effect, whatever its format, as the step runs it.
import type { AsWritten } from '../../../../language/emit/as-written';
import type { Routine, Variable } from '../../../../language/model/nodes';
import type { Message, SourceFile, Unsupported } from '../../../../language/text/problems';
import type { Domain } from '../../../stages/flow';
import type { EffectParameter } from '../../../stages/stage';

/** The name of the picture that is the chain so far. */
export const CHAIN = '';

/** What a variable is given. */
export type Input =
  | {
      readonly kind: 'value';
      readonly parameter: EffectParameter;
      /** Its type, in the user's own words. */
      readonly words?: readonly string[];
    }
  | { readonly kind: 'picture'; readonly name: string }
  | { readonly kind: 'passIndex' };

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A pass that makes a picture for later ones. */
export interface EarlyPass {
  readonly index: number;
  /** Among the shader's pictures. */
  readonly target: string;
  sizeIn(frame: Size): Size;
}

export interface Shader {
  /** For `passes`. */
  readonly name: string;
  /** Where it works, unless `in` says otherwise. */
  readonly domain: Domain;
  readonly isPremultiplied?: boolean;
  /** Takes the pixel first, and returns one. */
  readonly entry: Routine;
  readonly globals: readonly Variable[];
  /** For some of the globals, and for the entry's further parameters. */
  readonly inputs: ReadonlyMap<Variable, Input>;
  /** The pictures that its passes make. Each is transparent black until then. */
  readonly targets?: readonly string[];
  readonly earlyPasses?: readonly EarlyPass[];
  /** The number of the pass that makes the result. */
  readonly lastPass?: number;
  /** Values that its format has, which `run` takes even where they are not used. */
  readonly spareValues?: readonly string[];
  readonly warnings: readonly Message[];
  /** Something that rules out lanes, and is known already. */
  readonly unsupported?: Unsupported;
  /** Only OpenCL C can do without lanes. */
  readonly asWritten?: () => AsWritten;
}

export interface ShaderSource {
  readonly file: SourceFile;
  /** The option that picks a function. */
  readonly name: unknown;
  readonly vertex?: SourceFile;
  /** To be given the other files that are read, even if reading then fails. */
  readonly files: string[];
}
