// Source as a string literal type. An `@` marks text that only the preprocessor could decide.

export type Space = ' ' | '\n' | '\r' | '\t';
export type TrimStart<S> = S extends `    ${infer Rest}`
  ? TrimStart<Rest>
  : S extends `${Space}${infer Rest}`
    ? TrimStart<Rest>
    : S;
export type Trim<S> = S extends `${infer Rest}${Space}` ? Trim<Rest> : TrimStart<S>;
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

/** Source without comments and directives. It ends in `@` where only the preprocessor could go on. */
export type PlainSource<Source extends string> = WithoutDirectives<WithoutComments<Source>>;

/** With spaces for all white space, and around each `*`. */
export type Spaced<S> = Replace<
  Replace<Replace<Replace<S, '*', ' * '>, '\n', ' '>, '\r', ' '>,
  '\t',
  ' '
>;

/** Matches text that begins and ends with a space, and has one of the words. */
export type Has<Words extends string> = `${string} ${Words} ${string}`;
