// What one pass of a shader is made from, and the code that it becomes.
import type { Variable } from '../../../language/model/nodes';
import type { Flow } from '../../stages/flow';
import type { Stage, Uniform, UserCode } from '../../stages/stage';
import type { Input, Shader } from './formats/shader';
import type { Access } from './sampling';

export interface Scene {
  readonly shader: Shader;
  /** Of the pass. */
  readonly index: number;
  /** The pictures. The first is the one whose pixels are made anew. */
  readonly flows: readonly Flow[];
  /** Where each of the shader's pictures is among those. */
  readonly numbers: ReadonlyMap<string, number>;
}

/** The middle of `$shade` in shade.cl. Picture n is `given[$slotn]` here, and `$framen` anywhere. */
export interface Body {
  readonly tables?: string;
  readonly statements: string;
  readonly needsMask: boolean;
  /** Roughly, in instructions. */
  readonly cost: number;
  readonly alpha: 'kept' | 'opaque' | 'written';
  readonly readHere: ReadonlySet<number>;
  readonly readAnywhere: ReadonlyMap<number, Access>;
  readonly uniforms: Readonly<Record<string, Uniform>>;
  readonly userCode?: UserCode;
  /** Why it is slow, for `passes`. */
  readonly remark?: Stage['words'];
}

export function isSignal({ flows: [frame] }: Scene): boolean {
  const { components, colour } = frame!.form;
  return components !== 'light' && colour.transfer !== 'linear';
}

/** The values of `run`, each with its word in a template. */
export const valuesOf = ({
  inputs,
}: Shader): (Input & { kind: 'value'; word: string; variable: Variable })[] =>
  [...inputs].flatMap(([variable, input], at) =>
    input.kind === 'value' ? { ...input, variable, word: `value${at}` } : [],
  );
