import type { Bytes } from '../memory/types';

/** One member of a struct or union, as the device's compiler lays it out. */
export interface StructMember {
  /** Its key in an object. */
  readonly name: string;
  /**
   * Of one element: a built-in type such as `'float4'`, `'struct'` for a struct or union, or
   * `'bytes'` for anything else, such as a pointer.
   */
  readonly type: string;
  /** Bytes from the start of the struct that holds it. */
  readonly offset: number;
  /** The bytes of the whole member. */
  readonly size: number;
  /** The length in each dimension, outermost first. Empty where it is no array. */
  readonly lengths: readonly number[];
  /** Of a struct or union. */
  readonly members?: readonly StructMember[];
  /** The values of an enum, by name. */
  readonly enumerators?: Readonly<Record<string, number>>;
}

/** Where the device's compiler puts the members of a struct or union. */
export interface StructLayout {
  /** The bytes of one, padding included, and so the step from one to the next in an array. */
  readonly size: number;
  /** In the order of the source. Those of an unnamed struct or union are listed among them. */
  readonly members: readonly StructMember[];
}

/** Packs and unpacks arrays of one struct, for parameters that point to it. */
export interface StructType<Input = object, Output = Record<string, unknown>> extends StructLayout {
  /** As it was asked for. */
  readonly name: string;
  /**
   * The bytes of one struct or an array of them, with zeros for padding. Given a `target`, it
   * writes at the start of that and returns a view of what it wrote.
   */
  pack(items: Input | readonly Input[], target?: Bytes): Buffer;
  /** An object for each struct in `bytes`. 64-bit integers are bigints, and vectors are arrays. */
  unpack(bytes: Bytes): Output[];
}
