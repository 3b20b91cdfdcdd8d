// How a chain's steps add to the type of `run`'s argument.
import type { KernelParams, ParameterValues, PlainSource } from '../index';

/** The value that an option names, if it is a string. */
export type NamedValue<Option> = [Extract<Option, string>] extends [never]
  ? unknown
  : string extends Option
    ? KernelParams
    : { [Name in Extract<Option, string>]: number };

/** The parameters after the pixel, from a list that starts with one. */
export type AfterPixel<List> = List extends `${string},${infer Rest}`
  ? ParameterValues<Rest>
  : unknown;

/**
 * The values of the shade called `Name`, or of the first. It reads up to each `(`, and takes the
 * function if `Pixel` stands both in the last statement before it and in the first parameter.
 */
export type ShadeValuesIn<
  Text,
  Name extends string,
> = Text extends `${infer Before}Pixel${infer Between}(${infer List})${infer Rest}`
  ? `${Before}${Between}` extends `${string}@${string}`
    ? KernelParams
    : Between extends `${string}${';' | '{' | '}' | ',' | ')' | '=' | '*'}${string}`
      ? ShadeValuesIn<`${Between}(${List})${Rest}`, Name>
      : [Between, List extends `${infer First},${string}` ? First : List] extends [
            [Name] extends [never] ? string : `${string}${' ' | '\n' | '\t'}${Name}${'' | ' '}`,
            `${string}Pixel${' ' | '\n' | '\t'}${string}`,
          ]
        ? List extends `${string}(${string}`
          ? KernelParams
          : AfterPixel<List>
        : ShadeValuesIn<Rest, Name>
  : KernelParams;

/** The values that a shade's source asks for, as far as its type tells. */
export type ShadeValues<Source, Name extends string = never> = Source extends string
  ? string extends Source | Name
    ? KernelParams
    : ShadeValuesIn<PlainSource<Source>, Name>
  : KernelParams;
