import { type Bytes, type clContext, OpenCLError } from '../index';
import { checkOneOf } from '../base/options';
import { checkInteger } from '../base/validate';
import { build, openRequest } from './building/build';
import { builtInType, type ElementType, SCALARS } from './building/elements';
import { fixedArray } from './building/parameters';
import type { ShapeName } from './building/shape';
import prefixText from './kernels/prefix.cl';
import sortText from './kernels/sort.cl';
import { checkApart } from './running/arrays';
import { Scratch } from './running/scratch';
import { Spares } from './running/spares';
import { COUNTING } from './totals';
import type { Length, Operation, ScalarType, VectorType } from './types';

/** What `sort` orders. */
export interface SortOptions {
  /** Of the keys. */
  type: ScalarType;
  /** The type of the values that move with the keys, if there are any. */
  values?: ScalarType | VectorType;
  /** The length to make scratch memory for at once. A run that outgrows it is slower, once. */
  capacity?: number;
  /** The default suits the device. */
  shape?: ShapeName;
}

/** The arrays of `sort`. */
export interface SortArrays extends Length {
  /** A buffer, a region or a plain typed array. */
  keys: Bytes;
  /** The same, for a sort that was built with `values`. */
  values: Bytes;
}

const DEFAULT_CAPACITY = 2 ** 16;
/** Long enough that a chunk's 256 counters cost little beside it. */
const CPU_TILE = 2 ** 14;
/** The most entries in the table of chunks and digits, which one group adds up. */
const MAX_ENTRIES = { cpu: 2 ** 16, gpu: 2 ** 14 };

/** By their size. With these, a device sorts halves and doubles that it cannot compute with. */
const BITS = ['uchar', 'ushort', 'uint', 'ulong', 'uint4', 'uint8', 'uint16', 'ulong16'];
const bitsOf = (size: number): string => BITS[Math.log2(size)]!;

const INFINITIES: Record<string, string | undefined> = {
  half: '0x7C00',
  float: '0x7F800000',
  double: '0x7FF0000000000000',
};

function checkValueType(given: unknown): ElementType | undefined {
  const type = typeof given === 'string' ? builtInType(given) : undefined;
  if (type || given === undefined) return type;
  throw OpenCLError.invalidArgument('values', "a scalar or vector type, such as 'uint'", given);
}

/** Sorts keys in place, from the least, and any values with them. Equal keys keep their order. */
export function sort<Options extends SortOptions>(
  context: clContext,
  options: Options,
): Promise<Operation<Options extends { values: string } ? SortArrays : Omit<SortArrays, 'values'>>>;
export async function sort(context: unknown, given: unknown): Promise<Operation<unknown>> {
  const request = await openRequest(context, given, ['type', 'values', 'capacity', 'shape']);
  const { options, shape } = request;
  const key = builtInType(checkOneOf('type', Object.keys(SCALARS), options.type))!;
  const value = checkValueType(options.values);
  const sizes = value ? [key.size, value.size] : [key.size];
  const { maxMemAllocSize } = request.context.device;
  const most = Math.min(Math.floor(maxMemAllocSize / Math.max(...sizes)), shape.maxLength);
  const capacity = checkInteger('capacity', options.capacity ?? DEFAULT_CAPACITY, 0, most);
  // The passes must be even in number, to end in the caller's arrays.
  const digitBits = shape.isCpu && key.size > 1 ? 8 : 4;

  const built = await build(request, {
    name: 'sort',
    parameters: [],
    others: [
      fixedArray('keys', key.name, 'void'),
      ...(value ? [fixedArray('values', value.name, 'void')] : []),
    ],
    functions: [
      ...COUNTING,
      `typedef ${bitsOf(key.size)} $Key;`,
      `typedef ${bitsOf(value?.size ?? 1)} $Value;`,
      `#define $VALUES ${Number(value !== undefined)}`,
      `#define $SIGNED ${Number(!key.name.startsWith('u'))}`,
      `#define $INFINITY ${INFINITIES[key.name] ?? 0}`,
      `#define $DIGIT_BITS ${digitBits}`,
    ],
    kernels: [prefixText, sortText],
  });
  const scratch = new Scratch(built);
  const maxEntries = MAX_ENTRIES[shape.isCpu ? 'cpu' : 'gpu'];
  const totals = await scratch.allocate(maxEntries * Uint32Array.BYTES_PER_ELEMENT);
  const spares = new Spares(scratch, sizes, most);
  await spares.reserve(capacity);
  const tile = shape.isCpu ? CPU_TILE : built.group * shape.run;

  return scratch.operation(async (params, queue) => {
    const job = scratch.begin(params, queue);
    const { length, args } = job;
    if (value) checkApart(args, 'values', 'keys');
    if (length < 2) return await job.finish();
    const { span, chunks } = job.split(tile, maxEntries >> digitBits);
    let [from, to]: [unknown[], unknown[]] = [[args.keys, args.values], spares.take(length)];
    for (let shift = 0; shift < 8 * key.size; shift += digitBits) {
      const common = { totals, length, span, keys: from[0], shift };
      job.launch('count', chunks, common);
      job.launch('accumulate', 1, { totals, count: chunks << digitBits, result: null });
      const arrays = { values: from[1] ?? null, sortedKeys: to[0], sortedValues: to[1] ?? null };
      job.launch('scatter', chunks, { ...common, ...arrays, room: built.room });
      [from, to] = [to, from];
    }
    const timings = await job.finish();
    // For the next run. This one is done, whether or not there is memory to keep.
    await spares.reserve(length).catch(() => undefined);
    return timings;
  });
}
