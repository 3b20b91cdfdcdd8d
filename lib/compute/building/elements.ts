// The types that arrays hold: their sizes, the typed arrays that suit them, and how one is read.
import type { OpenCLProgram } from '../../index';
import { PREFIX } from './source';

export interface ElementType {
  readonly name: string;
  readonly size: number;
  /** The classes of typed array that hold it. Left out where any may. */
  readonly arrays?: readonly string[];
  /** Left out for `half`, which most versions of Node have no array for. */
  readonly read?: (bytes: Uint8Array<ArrayBuffer>) => unknown;
}

export const SCALARS = {
  char: Int8Array,
  uchar: Uint8Array,
  short: Int16Array,
  ushort: Uint16Array,
  int: Int32Array,
  uint: Uint32Array,
  long: BigInt64Array,
  ulong: BigUint64Array,
  half: Uint16Array,
  float: Float32Array,
  double: Float64Array,
};

/** Nothing for a struct or a typedef. */
export function builtInType(name: string): ElementType | undefined {
  const [, scalar = '', digits = '1'] = /^([a-z]+)(2|3|4|8|16)?$/.exec(name) ?? [];
  if (!Object.hasOwn(SCALARS, scalar)) return undefined;
  const View = SCALARS[scalar as keyof typeof SCALARS];
  const width = Number(digits);
  const size = View.BYTES_PER_ELEMENT * (width === 3 ? 4 : width);
  if (scalar === 'half') return { name, size, arrays: [View.name, 'Float16Array'] };
  const read = ({ buffer }: Uint8Array<ArrayBuffer>): unknown => {
    const values = [...new View(buffer, 0, width)];
    return width === 1 ? values[0] : values;
  };
  return { name, size, arrays: [View.name], read };
}

/** A struct with a member of each type, whose layout tells what only the compiler knows. */
export function declareSamples(names: readonly string[]): string {
  const members = names.map((name, index) => `${name} sample${index};`).join(' ');
  return members && `typedef struct { ${members} } $Samples;`;
}

export async function measureSamples(
  program: OpenCLProgram,
  names: readonly string[],
): Promise<ElementType[]> {
  if (names.length === 0) return [];
  const samples = await program.struct(`${PREFIX}Samples`);
  return samples.members.map((member, index) => ({
    name: names[index]!,
    size: member.size,
    arrays: builtInType(member.type)?.arrays,
    read(bytes) {
      const whole = new Uint8Array(samples.size);
      whole.set(bytes, member.offset);
      return samples.unpack(whole)[0]![member.name];
    },
  }));
}
