// Reads kernel signatures from a string literal type. From the first text that only the
// preprocessor could decide, kernels fall back to KernelParams.
import type { Bytes, OpenCLBuffer } from '../memory/types';
import type { KernelParams, LocalMemory, Sampler, Unaligned } from './values';
import type { DataOf, StructOf } from './inference/data';
import type { Has, PlainSource, Space, Spaced, Trim, TrimStart } from './inference/text';
import type { StructType } from './struct-types';

/** Source whose text the type checker knows. At run time it is the string itself. */
export type KernelSource<Source extends string> = string & {
  /** Only for the type checker. */
  readonly literal: Source;
};

/** Marks source so that `createProgram` derives the type of `run`'s argument from it. */
export function defineKernel<Source extends string>(source: Source): KernelSource<Source> {
  return source as string as KernelSource<Source>;
}

type SkipAttributes<S> = S extends `__attribute__${string}void${infer Rest}` ? `void${Rest}` : S;

/** Each kernel as `[name, parameter list]`, in source order. */
type Kernels<
  S,
  Found extends string[][] = [],
> = S extends `${infer Before}kernel${Space}${infer Rest}`
  ? [Before, SkipAttributes<TrimStart<Rest>>] extends [
      '' | `${string}${Space | '__' | ';' | '}' | ')'}`,
      `void${infer Name}(${infer List})${infer Tail}`,
    ]
    ? Kernels<Tail, [...Found, [Trim<Name>, List]]>
    : Found
  : Found;

type KernelsOf<Source extends string> = string extends Source ? [] : Kernels<PlainSource<Source>>;

type ValueOf<Type, Code> =
  Type extends Has<'local' | '__local'>
    ? LocalMemory
    : Type extends Has<'*'>
      ? Bytes | Unaligned | null
      : Type extends Has<`image${'1d' | '1d_buffer' | '1d_array' | '2d' | '2d_array' | '3d'}_t`>
        ? OpenCLBuffer
        : Type extends Has<'sampler_t'>
          ? Sampler
          : DataOf<Type, Code, 'in'>;

/** `[name, value]`, or `unknown` where there is no type before the name, or the name is not plain. */
type Parameter<S, Code, Type extends string = ' '> = S extends `${infer Word} ${infer Rest}`
  ? Parameter<TrimStart<Rest>, Code, `${Type}${Word} `>
  : Type extends ' '
    ? unknown
    : S extends `${string}${'[' | ']' | '(' | '@' | '*'}${string}`
      ? unknown
      : [S, ValueOf<Type, Code>];

type Parameters<List, Code, Found = never> = List extends `${infer First},${infer Rest}`
  ? Parameters<Rest, Code, Found | Parameter<Trim<First>, Code>>
  : Found | Parameter<Trim<List>, Code>;
type ToObject<Entries> = [Entries] extends [[string, unknown]]
  ? { [Entry in Entries as Entry[0]]: Entry[1] }
  : KernelParams;

/**
 * The arguments for a list of parameters such as `float gain, global int* out`, by name. Structs
 * are looked up in `Code`, which is a {@link PlainSource}.
 */
export type ParameterValues<List, Code = ''> = List extends `${string}${'(' | '@'}${string}`
  ? KernelParams
  : Trim<List> extends '' | 'void'
    ? Record<string, never>
    : ToObject<Parameters<Spaced<List>, Code>>;

/** The kernels that the types found. Any other name is allowed, as the preprocessor may make more. */
export type KernelNames<Source extends string> =
  (KernelsOf<Source>[number][0] & string) | (string & {});

/** The arguments of the named kernel, or of the first. */
export type ParamsOf<Source extends string, Name extends string = never> = [Name] extends [never]
  ? KernelsOf<Source> extends [[string, infer List], ...unknown[]]
    ? ParameterValues<List, PlainSource<Source>>
    : KernelParams
  : [Extract<KernelsOf<Source>[number], [Name, string]>] extends [[string, infer List]]
    ? string extends Name
      ? KernelParams
      : [List] extends [string]
        ? ParameterValues<List, PlainSource<Source>>
        : KernelParams
    : KernelParams;

/** What `program.struct(name)` gives, with the members typed where the source shows them. */
export type StructTypeOf<Source extends string, Name extends string> = string extends Source | Name
  ? StructType
  : unknown extends StructOf<Name, PlainSource<Source>, 'in'>
    ? StructType
    : StructType<
        StructOf<Name, PlainSource<Source>, 'in'>,
        StructOf<Name, PlainSource<Source>, 'out'>
      >;
