// Reads kernel signatures from a string literal type. An `@` marks text that only the preprocessor
// could decide; from there on, kernels fall back to KernelParams.
import type { Bytes, OpenCLBuffer } from '../memory/types';
import type { KernelParams, LocalMemory, Sampler } from './arguments/values';

/** Source whose text the type checker knows. At run time it is the string itself. */
export type KernelSource<Source extends string> = string & { readonly literal: Source };

/** Marks source so that `createProgram` derives the type of `run`'s argument from it. */
export function defineKernel<Source extends string>(source: Source): KernelSource<Source> {
  return source as string as KernelSource<Source>;
}

type Space = ' ' | '\n' | '\r' | '\t';
type TrimStart<S> = S extends `    ${infer Rest}`
  ? TrimStart<Rest>
  : S extends `${Space}${infer Rest}`
    ? TrimStart<Rest>
    : S;
type Trim<S> = S extends `${infer Rest}${Space}` ? Trim<Rest> : TrimStart<S>;
type Replace<
  S,
  From extends string,
  To extends string,
  Out extends string = '',
> = S extends `${infer A}${From}${infer B}`
  ? Replace<B, From, To, `${Out}${A}${To}`>
  : `${Out}${S & string}`;
type After<S, Mark extends string> = S extends `${string}${Mark}${infer Rest}` ? Rest : '';

/** TypeScript stops a recursion at 1,000 steps. */
type Exhausted<Steps extends 0[]> = Steps['length'] extends 900 ? true : false;

type WithoutComments<S, Out extends string = '', Steps extends 0[] = []> =
  Exhausted<Steps> extends true
    ? `${Out}@`
    : S extends `${infer A}/${infer B}`
      ? B extends `/${string}`
        ? WithoutComments<After<B, '\n'>, `${Out}${A}\n`, [...Steps, 0]>
        : B extends `*${infer Comment}`
          ? WithoutComments<After<Comment, '*/'>, `${Out}${A} `, [...Steps, 0]>
          : WithoutComments<B, `${Out}${A} `, [...Steps, 0]>
      : `${Out}${S & string}`;

type Undecidable = `${'if' | 'include'}${string}` | `${string}${'kernel' | '\\'}${string}`;

type WithoutDirectives<
  S,
  Out extends string = '',
  Steps extends 0[] = [],
> = S extends `${infer A}#${infer Line}\n${infer B}`
  ? true extends Exhausted<Steps> | (TrimStart<Line> extends Undecidable ? true : false)
    ? `${Out}${A}@`
    : WithoutDirectives<B, `${Out}${A}\n`, [...Steps, 0]>
  : `${Out}${S & string}`;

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

/** Source without comments and directives. It ends in `@` where only the preprocessor could go on. */
export type PlainSource<Source extends string> = WithoutDirectives<WithoutComments<Source>>;

type KernelsOf<Source extends string> = string extends Source ? [] : Kernels<PlainSource<Source>>;

type Integer = 'char' | 'uchar' | 'short' | 'ushort' | 'int' | 'uint' | 'long' | 'ulong';
type Real = 'half' | 'float' | 'double';
type Has<Words extends string> = `${string} ${Words} ${string}`;

type ValueOf<Type> =
  Type extends Has<'local' | '__local'>
    ? LocalMemory
    : Type extends Has<'*'>
      ? Bytes | null
      : Type extends Has<'image2d_t' | 'image3d_t'>
        ? OpenCLBuffer
        : Type extends Has<'sampler_t'>
          ? Sampler
          : Type extends Has<Real>
            ? number
            : Type extends Has<Integer | 'unsigned'>
              ? number | bigint | boolean
              : Type extends Has<`${Integer | Real}${2 | 3 | 4 | 8 | 16}`>
                ? ArrayLike<number | bigint | boolean>
                : unknown;

/** `[name, value]`, or `unknown` where there is no type before the name, or the name is not plain. */
type Parameter<S, Type extends string = ' '> = S extends `${infer Word} ${infer Rest}`
  ? Parameter<TrimStart<Rest>, `${Type}${Word} `>
  : Type extends ' '
    ? unknown
    : S extends `${string}${'[' | ']' | '(' | '@' | '*'}${string}`
      ? unknown
      : [S, ValueOf<Type>];

type Spaced<S> = Replace<Replace<Replace<Replace<S, '*', ' * '>, '\n', ' '>, '\r', ' '>, '\t', ' '>;
type Parameters<List, Found = never> = List extends `${infer First},${infer Rest}`
  ? Parameters<Rest, Found | Parameter<Trim<First>>>
  : Found | Parameter<Trim<List>>;
type ToObject<Entries> = [Entries] extends [[string, unknown]]
  ? { [Entry in Entries as Entry[0]]: Entry[1] }
  : KernelParams;

/** The arguments for a list of parameters such as `float gain, global int* out`, by name. */
export type ParameterValues<List> = List extends `${string}${'(' | '@'}${string}`
  ? KernelParams
  : Trim<List> extends '' | 'void'
    ? Record<string, never>
    : ToObject<Parameters<Spaced<List>>>;

/** The kernels that the types found. Any other name is allowed, as the preprocessor may make more. */
export type KernelNames<Source extends string> =
  (KernelsOf<Source>[number][0] & string) | (string & {});

/** The arguments of the named kernel, or of the first. */
export type ParamsOf<Source extends string, Name extends string = never> = [Name] extends [never]
  ? KernelsOf<Source> extends [[string, infer List], ...unknown[]]
    ? ParameterValues<List>
    : KernelParams
  : [Extract<KernelsOf<Source>[number], [Name, string]>] extends [[string, infer List]]
    ? string extends Name
      ? KernelParams
      : [List] extends [string]
        ? ParameterValues<List>
        : KernelParams
    : KernelParams;
