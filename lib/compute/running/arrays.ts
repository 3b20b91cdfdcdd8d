// The arrays of one run: how long they are, and whether they may be used together.
import { types } from 'node:util';
import { OpenCLError, type Unaligned } from '../../index';
import { describe, mismatch } from '../../base/errors';
import { type Range, rangesOverlap } from '../../base/ranges';
import { checkInteger, holdsElements } from '../../base/validate';
import type { Build } from '../building/build';
import type { ElementType } from '../building/elements';

const arraysOf = ({ recipe, elements }: Build): [name: string, type: ElementType][] =>
  [...recipe.parameters, ...(recipe.others ?? [])].flatMap(({ name, element }) =>
    element === undefined ? [] : [[name, elements.get(element)!]],
  );

/** Refuses a typed array of the wrong class, which a kernel would take with a warning. */
export function checkElementTypes(build: Build, args: Record<string, unknown>): void {
  for (const [name, type] of arraysOf(build)) {
    const value = args[name];
    if (!type.arrays || !types.isTypedArray(value)) continue;
    if (holdsElements(value[Symbol.toStringTag], type.arrays)) continue;
    const expected = `${type.name} elements, in a Buffer or ${type.arrays.join(' or ')}`;
    throw OpenCLError.invalidArgument(name, expected, value);
  }
}

function countElements(name: string, value: unknown, type: ElementType): number {
  if (!types.isAnyArrayBuffer(value) && !ArrayBuffer.isView(value))
    throw OpenCLError.invalidArgument(name, 'a buffer or a typed array', value);
  return value.byteLength / type.size;
}

/** The length of a run whose arguments are otherwise known to be good. */
export function lengthOf(build: Build, args: Record<string, unknown>, given: unknown): number {
  const { shape } = build;
  let length = given === undefined ? given : checkInteger('length', given, 0, shape.maxLength);
  let first: string | undefined;
  for (const [name, type] of arraysOf(build)) {
    const count = countElements(name, args[name], type);
    const refuse = (expected: string): OpenCLError =>
      mismatch(name, expected, `${Math.floor(count)} of ${type.name}, in ${describe(args[name])}`);
    if (given !== undefined) {
      if (count < length!) throw refuse(`at least the length of ${length} elements`);
      continue;
    }
    if (!Number.isInteger(count)) throw refuse(`whole elements of ${type.size} bytes each`);
    if (count > shape.maxLength) throw refuse(`at most ${shape.maxLength} elements`);
    first ??= name;
    length ??= count;
    if (count !== length) throw refuse(`${length} elements as ${first} has, or else a length`);
  }
  if (length !== undefined) return length;
  throw OpenCLError.invalidArgument('length', 'an integer, as there is no array to give it', given);
}

/** For an array that is only indexed: a CPU can use it where it lies. As bytes, it suits any type. */
export function inPlace(value: unknown): Unaligned {
  const place = placeOf(value)!;
  const isBytes = value instanceof Uint8Array;
  return { unaligned: isBytes ? value : new Uint8Array(place.buffer, place.offset, place.size) };
}

function placeOf(value: unknown): (Range & { buffer: ArrayBufferLike }) | undefined {
  const view = types.isAnyArrayBuffer(value) ? new Uint8Array(value) : value;
  if (!ArrayBuffer.isView(view)) return undefined;
  return { buffer: view.buffer, offset: view.byteOffset, size: view.byteLength };
}

export function checkApart(args: Record<string, unknown>, name: string, other: string): void {
  const [a, b] = [placeOf(args[name]), placeOf(args[other])];
  if (a && a.buffer === b?.buffer && rangesOverlap(a, b))
    throw mismatch(name, `memory apart from that of ${other}`, 'memory that overlaps it');
}
