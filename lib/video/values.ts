// How a chain's steps add to the type of `run`'s argument.
import type { KernelParams, ParameterValues, PlainSource } from '../index';

/** The value that an option names, if it is a string. */
export type NamedValue<Option> = [Extract<Option, string>] extends [never]
  ? unknown
  : string extends Option
    ? KernelParams
    : { [Name in Extract<Option, string>]: number };

/** Text without what lies in its brackets, so that ranges and defaults have no commas. */
export type Emptied<
  Text,
  Open extends string,
  Close extends string,
> = Text extends `${infer Before}${Open}${infer Inside}${Close}${infer Rest}`
  ? Inside extends `${string}${Open}${string}`
    ? '@'
    : `${Before} ${Emptied<Rest, Open, Close>}`
  : Text & string;

/** `[list, rest]`, of text that follows the bracket that opens a list. */
export type UpToCloser<Text, Done extends string = ''> = Text extends `${infer List})${infer Rest}`
  ? List extends `${infer Before}(${infer Inside}`
    ? UpToCloser<`${Inside extends `${string}(${string}` ? '@' : ' '}${Rest}`, `${Done}${Before}`>
    : [`${Done}${List}`, Rest]
  : ['@', ''];

/** A picture is no value of `run`, and a value with a default is optional. */
export type ValueOfParameter<Text> =
  ` ${Text & string}` extends `${string}${' ' | '\n' | '\t'}Picture${' ' | '\n' | '\t'}${string}`
    ? unknown
    : Text extends `${infer Declaration}=${string}`
      ? Partial<ParameterValues<Declaration>>
      : ParameterValues<Text>;

/** The values of a list of parameters. */
export type ValuesOfList<List> = List extends `${infer First},${infer Rest}`
  ? ValueOfParameter<First> & ValuesOfList<Rest>
  : ValueOfParameter<List>;

/** The parameters after the pixel, from a list that starts with one. */
export type AfterPixel<List> = List extends `${string}@${string}`
  ? KernelParams
  : Emptied<Emptied<List, '[[', ']]'>, '{', '}'> extends `${string},${infer Rest}`
    ? ValuesOfList<Rest>
    : unknown;

/** Whether the text calls the function, whose name may have space around it. */
export type Calls<Text, Name> = Name extends `${' ' | '\n' | '\t'}${infer Rest}` | `${infer Rest} `
  ? Calls<Text, Rest>
  : Text extends `${string}${' ' | '(' | '=' | ',' | '\n' | '\t'}${Name & string}${'(' | ' ('}${string}`
    ? true
    : false;

/**
 * The values of the shade called `Name`, or of the first that nothing calls. It reads up to each `(`,
 * and takes the function if `Pixel` stands both in the last statement before it and in the first
 * parameter.
 */
export type ShadeValuesIn<
  Text,
  Name extends string,
> = Text extends `${infer Before}Pixel${infer Between}(${infer After}`
  ? `${Before}${Between}` extends `${string}@${string}`
    ? KernelParams
    : Between extends `${string}${';' | '{' | '}' | ',' | ')' | '=' | '*'}${string}`
      ? ShadeValuesIn<`${Between}(${After}`, Name>
      : UpToCloser<After> extends [infer List, infer Rest]
        ? [
            Between,
            List extends `${infer First},${string}` ? First : List,
            [Name] extends [never] ? Calls<Rest, Between> : false,
          ] extends [
            [Name] extends [never] ? string : `${string}${' ' | '\n' | '\t'}${Name}${'' | ' '}`,
            `${string}Pixel${' ' | '\n' | '\t'}${string}`,
            false,
          ]
          ? AfterPixel<List>
          : ShadeValuesIn<Rest, Name>
        : never
  : KernelParams;

/** The values that a shade's source asks for, as far as its type tells. */
export type ShadeValues<Source, Name extends string = never> = Source extends string
  ? string extends Source | Name
    ? KernelParams
    : ShadeValuesIn<PlainSource<Source>, Name>
  : KernelParams;
