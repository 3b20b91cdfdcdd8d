import type {
  Bytes,
  ParameterValues,
  PlainSource,
  ProgramOptions,
  RunTimings,
  StructType,
  StructTypeOf,
} from '../index';
import type { ShapeName } from './building/shape';

/** OpenCL C's integer and floating-point types. */
export type ScalarType =
  | 'char'
  | 'uchar'
  | 'short'
  | 'ushort'
  | 'int'
  | 'uint'
  | 'long'
  | 'ulong'
  | 'half'
  | 'float'
  | 'double';

/** The vectors of a scalar type, such as `float4`. */
export type VectorType<Scalar extends string = ScalarType> = `${Scalar}${2 | 3 | 4 | 8 | 16}`;

/** The JavaScript value of a type. A struct is looked up in the preamble. */
export type ValueOf<Type extends string, Preamble extends string = ''> = Type extends ScalarType
  ? Type extends 'long' | 'ulong'
    ? bigint
    : number
  : Type extends VectorType
    ? Type extends VectorType<'long' | 'ulong'>
      ? bigint[]
      : number[]
    : StructTypeOf<Preamble, Type> extends StructType<never, infer Struct>
      ? string extends keyof Struct
        ? unknown
        : Struct
      : unknown;

/** What every `run` takes. */
export interface Length {
  /** Works on the first so many elements. Without it, the arrays must be equally long. */
  length?: number;
}

/** The arguments for a list of parameters such as `float a, const float* x`. */
export type ArgumentsOf<List extends string, Preamble extends string = ''> = Length &
  (List extends '' ? unknown : ParameterValues<List, PlainSource<Preamble>>);

/** The array of a `reduce` that has no `parameters`. */
export interface Input extends Length {
  /** A buffer, a region or a plain typed array. */
  input: Bytes;
}

/** The arrays of `scan` and `filter`. */
export interface InputAndOutput extends Input {
  /** The same, for the results. */
  output: Bytes;
}

/** How an operation that has code of the caller's is built. */
export interface SourceOptions<Preamble extends string = string> extends Pick<
  ProgramOptions,
  'defines' | 'includeDirs' | 'buildOptions'
> {
  /** OpenCL C that comes first: types, functions and `#include` lines. */
  preamble?: Preamble;
  /** The default suits the device. */
  shape?: ShapeName;
}

/** For an operation that has parameters of the caller's. */
export interface TableOptions {
  /** The pointers whose length is their own, such as a look-up table. Nothing checks an index. */
  tables?: readonly string[];
}

/** Work on whole arrays that has been built for a device. */
export interface Operation<Params, Result = RunTimings, Preamble extends string = string> {
  /** The shape that it was built in. */
  readonly shape: ShapeName;
  /**
   * It is queued, and resolves, as `program.run` does. One that gives a value resolves when it has
   * finished.
   */
  run(params: Params, queue?: number | { queue?: number }): Promise<Result>;
  /** A struct of the preamble, to pack and unpack arrays of it. */
  struct<Name extends string>(name: Name): Promise<StructTypeOf<Preamble, Name>>;
  /** Frees its scratch memory. Runs already asked for still finish. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}
