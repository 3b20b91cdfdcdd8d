// The JavaScript values of OpenCL C's data types: `'in'` as they may be given, and `'out'` as they
// are unpacked. Whatever is not plain to see in the source is `unknown`.
import type { Bytes } from '../../memory/types';
import type { Has, Space, Spaced, Trim, TrimStart } from './text';

type Way = 'in' | 'out';
type Wide = 'long' | 'ulong';
type Integer = 'char' | 'uchar' | 'short' | 'ushort' | 'int' | 'uint' | Wide;
type Real = 'half' | 'float' | 'double';
type Width = 2 | 3 | 4 | 8 | 16;
type Given = number | bigint | boolean;
type Qualifier = 'const' | 'volatile' | 'private' | '__private';

type ListOf<Element, W extends Way> = W extends 'in' ? ArrayLike<Element> : Element[];

type BuiltIn<Type, W extends Way> =
  Type extends Has<Real>
    ? number
    : Type extends Has<Integer | 'signed' | 'unsigned'>
      ? { in: Given; out: Type extends Has<Wide> ? bigint : number }[W]
      : Type extends Has<`${Integer | Real}${Width}`>
        ? ListOf<{ in: Given; out: Type extends Has<`${Wide}${Width}`> ? bigint : number }[W], W>
        : unknown;

type Unqualified<Type> = Type extends `${Qualifier} ${infer Rest}`
  ? Unqualified<TrimStart<Rest>>
  : Type;

/** The text between the braces of a struct, found by its tag or by the typedef that defines it. */
type BodyOf<Name, Code> = Code extends `${string}struct${infer Tag}{${infer Body}}${infer Rest}`
  ? Tag extends `${string}${'(' | ')' | ';' | '='}${string}`
    ? BodyOf<Name, `${Tag}{${Body}}${Rest}`>
    : [Name, Tag] extends [Trim<Tag> | `struct ${Trim<Tag>}`, `${Space}${string}`]
      ? Body
      : TrimStart<Rest> extends `${Name & string}${';' | ' ;'}${string}`
        ? Body
        : BodyOf<Name, Rest>
  : unknown;

/** `[name, value]` for a declarator such as `grid[2][3]`. */
type Member<
  Declarator,
  Value,
  W extends Way,
> = Declarator extends `${infer Name}[${string}]${infer Rest}`
  ? Member<`${Trim<Name>}${Rest}`, ListOf<Value, W>, W>
  : [Trim<Declarator>, Value];

type Declared<List, Value, W extends Way> = List extends `${infer First},${infer Rest}`
  ? Member<Trim<First>, Value, W> | Declared<Rest, Value, W>
  : Member<Trim<List>, Value, W>;

/** Parts a declaration into its type and its declarators. */
type Parted<S> = S extends `${infer First} ${infer Rest}`
  ? First extends 'struct' | 'enum' | 'union'
    ? TrimStart<Rest> extends `${infer Tag} ${infer List}`
      ? [`${First} ${Tag}`, List]
      : unknown
    : TrimStart<Rest> extends `${Integer} ${string}`
      ? [First, Parted<TrimStart<Rest>>] extends ['long', [string, infer List]]
        ? ['long', List]
        : Parted<TrimStart<Rest>>
      : [First, Rest]
  : unknown;

type Members<Body, Code, W extends Way, Found = never> = Body extends `${infer One};${infer Rest}`
  ? Parted<Unqualified<Trim<One>>> extends [infer Type, infer List]
    ? Members<Rest, Code, W, Found | Declared<List, DataOf<` ${Type & string} `, Code, W>, W>>
    : unknown
  : Trim<Body> extends ''
    ? Found
    : unknown;

/** A name with a space in it is the sign of a pointer, or of a macro among the members. */
type ToStruct<Entries> = [Entries] extends [[string, unknown]]
  ? [Extract<Entries, [`${string} ${string}`, unknown]>] extends [never]
    ? { [Entry in Entries as Entry[0]]: Entry[1] }
    : unknown
  : unknown;

/** A struct as an object. */
export type StructOf<Name, Code, W extends Way> =
  BodyOf<Name, Code> extends infer Body
    ? Body extends `${string}${'{' | '(' | '@'}${string}`
      ? unknown
      : Body extends string
        ? ToStruct<Members<Spaced<Body>, Code, W>>
        : unknown
    : never;

/** For a type's words, with a space at either end. */
export type DataOf<Type, Code, W extends Way> =
  unknown extends BuiltIn<Type, W>
    ? StructOf<Unqualified<Trim<Type>>, Code, W> | (W extends 'in' ? Bytes : never)
    : BuiltIn<Type, W>;
