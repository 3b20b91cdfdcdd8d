// Turns objects into the bytes of a struct, and back.
import { isDeepStrictEqual } from 'node:util';
import { describe, mismatch, type OpenCLError } from '../../base/errors';
import { rangesOverlap } from '../../base/ranges';
import { isRecord } from '../../base/validate';
import { checkBytes, isBytes } from '../../memory/bytes';
import { BOOL, NUMERIC_TYPES, type Scalar } from './numeric-types';
import type { StructLayout, StructMember } from '../struct-types';

export const UNREADABLE =
  'whose members nodencl could not find (is it in a header outside includeDirs?)';

const ONE_OR_ALL = 'one member of a union, or all with the same bytes';

/** What is wrong with a value. The path grows on the way out, so a good value costs no text. */
export class Misfit {
  #path = '';

  constructor(
    private readonly expected: string,
    private readonly received: string | ((path: string) => string),
  ) {}

  within(step: string): this {
    this.#path = step + this.#path;
    return this;
  }

  toError(parameter: string): OpenCLError {
    const { expected, received } = this;
    const path = parameter + this.#path;
    return mismatch(path, expected, typeof received === 'string' ? received : received(path));
  }
}

export interface Codec {
  /** Leaves padding as it is. */
  write(view: DataView, offset: number, value: unknown): Misfit | undefined;
  read(view: DataView, offset: number): unknown;
}

const misfit = (expected: string, value: unknown): Misfit => new Misfit(expected, describe(value));

const bytesAt = (view: DataView, offset: number, size: number): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset + offset, size);

export function bytesCodec(
  size: number,
  expected = `a Buffer or typed array of ${size} bytes`,
): Codec {
  return {
    write(view, offset, value) {
      const bytes = isBytes(value) ? checkBytes('struct', value) : undefined;
      if (bytes?.length !== size) return misfit(expected, value);
      bytesAt(view, offset, size).set(bytes);
      return undefined;
    },
    read: (view, offset) => Buffer.from(bytesAt(view, offset, size)),
  };
}

function scalarCodec(scalar: Scalar, enumerators: StructMember['enumerators'] = {}): Codec {
  const named = new Map(Object.entries(enumerators));
  const names = named.size > 0 ? `, or one of '${[...named.keys()].join("', '")}'` : '';
  return {
    write(view, offset, value) {
      // Many bytes read as these two, and another member of a union may have chosen among them.
      const isVague = value === true || Number.isNaN(value);
      if (isVague && Object.is(scalar.load(view, offset), value)) return undefined;
      if (scalar.store(view, offset, typeof value === 'string' ? named.get(value) : value))
        return undefined;
      return misfit(scalar.expected(value) + names, value);
    },
    read: scalar.load,
  };
}

/** A vector of three may come with `room` elements, as it lies in memory. */
export function arrayCodec(element: Codec, length: number, stride: number, room = length): Codec {
  return {
    write(view, offset, value) {
      const items = Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]) : null;
      if (!items || (items.length !== length && items.length !== room))
        return misfit(`an array of ${length} elements`, value);
      for (let index = 0; index < length; index++) {
        const problem = element.write(view, offset + index * stride, items[index]);
        if (problem) return problem.within(`[${index}]`);
      }
      return undefined;
    },
    read(view, offset) {
      const items: unknown[] = [];
      for (let index = 0; index < length; index++)
        items.push(element.read(view, offset + index * stride));
      return items;
    },
  };
}

function elementCodec({ type, members, enumerators }: StructMember, size: number): Codec {
  if (members) return structCodec({ size, members });
  if (type === 'bool') return scalarCodec(BOOL);
  const numeric = NUMERIC_TYPES.get(type);
  if (!numeric) return bytesCodec(size);
  const { scalar, width } = numeric;
  const codec = scalarCodec(scalar, enumerators);
  return width === 1 ? codec : arrayCodec(codec, width, scalar.size, size / scalar.size);
}

function memberCodec(member: StructMember, depth = 0, size = member.size): Codec {
  const length = member.lengths[depth];
  if (length === undefined) return elementCodec(member, size);
  const stride = size / length;
  return arrayCodec(memberCodec(member, depth + 1, stride), length, stride);
}

interface Field {
  name: string;
  offset: number;
  size: number;
  codec: Codec;
  rivals: StructMember[];
}

/** Where all the members of a union have been written, as `unpack` gives them, they must agree. */
function reconcile(
  fields: Field[],
  view: DataView,
  start: number,
  value: Record<string, unknown>,
): Misfit | undefined {
  const isGiven = ({ name }: { name: string }): boolean => value[name] !== undefined;
  const together = fields.filter((field) => isGiven(field) && field.rivals.some(isGiven));
  // Again, for the exact bits that a later member's NaN has covered.
  for (const { name, offset, codec } of together) codec.write(view, start + offset, value[name]);
  for (const { name, offset, size, codec, rivals } of together) {
    const alone = new DataView(new ArrayBuffer(size));
    codec.write(alone, 0, value[name]);
    if (isDeepStrictEqual(codec.read(alone, 0), codec.read(view, start + offset))) continue;
    const names = [name, ...rivals.map((rival) => rival.name)].join(' and ');
    return new Misfit(ONE_OR_ALL, `${names}, which differ`);
  }
  return undefined;
}

export function structCodec({ size, members }: StructLayout): Codec {
  const names = new Set(members.map(({ name }) => name));
  const expected = `an object with the members ${[...names].join(', ')}, or ${size} bytes`;
  const asBytes = bytesCodec(size, expected);
  const fields = members.map((member): Field => ({
    name: member.name,
    offset: member.offset,
    size: member.size,
    codec: memberCodec(member),
    /** The members of a union that share its bytes. */
    rivals: members.filter((other) => other !== member && rangesOverlap(member, other)),
  }));
  const united = fields.filter(({ rivals }) => rivals.length > 0);
  // Its keys are its own, so that a member may be called __proto__.
  const blank = Object.fromEntries(members.map(({ name }): [string, unknown] => [name, null]));

  return {
    write(view, start, value) {
      if (!isRecord(value) || isBytes(value)) return asBytes.write(view, start, value);
      for (const key in value)
        if (!names.has(key)) return new Misfit(expected, `the unknown name '${key}'`);
      for (const { name, offset, codec, rivals } of fields) {
        const given = value[name];
        const rival = rivals.find((other) => value[other.name] !== undefined);
        if (given === undefined) {
          if (rival) continue;
          return new Misfit(expected, (path) => `one that is missing '${path}.${name}'`);
        }
        if (rival && rivals.some((other) => value[other.name] === undefined))
          return new Misfit(ONE_OR_ALL, `both ${name} and ${rival.name}`);
        const problem = codec.write(view, start + offset, given);
        if (problem) return problem.within(`.${name}`);
      }
      return united.length > 0 ? reconcile(united, view, start, value) : undefined;
    },
    read(view, start) {
      const value = { ...blank };
      for (const { name, offset, codec } of fields) value[name] = codec.read(view, start + offset);
      return value;
    },
  };
}
