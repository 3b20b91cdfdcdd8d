import { type Bytes, type clContext, type OpenCLBuffer, OpenCLError } from '../index';
import { checkOneOf } from '../base/options';
import { checkInteger } from '../base/validate';
import { build, openRequest } from './building/build';
import { builtInType, type ElementType, SCALARS } from './building/elements';
import { fixedArray } from './building/parameters';
import type { Shape, ShapeName } from './building/shape';
import prefixText from './kernels/prefix.cl';
import sortText from './kernels/sort.cl';
import { checkApart, inPlace } from './running/arrays';
import type { Job } from './running/job';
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
const maxEntriesOf = ({ isCpu }: Shape): number => (isCpu ? 2 ** 16 : 2 ** 14);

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

interface Pass {
  totals: OpenCLBuffer;
  digitBits: number;
  pass: number;
  /** Keys, and then any values. */
  from: unknown[];
  to: unknown[];
}

function launchPass(job: Job, { totals, digitBits, pass, from, to }: Pass): void {
  const { shape, group, room } = job.build;
  const tile = shape.isCpu ? CPU_TILE : group * shape.run;
  const { span, chunks } = job.split(tile, maxEntriesOf(shape) >> digitBits);
  const [[keys, values = null], [sortedKeys, sortedValues = null]] = [from, to].map((arrays) =>
    arrays.map(inPlace),
  ) as [unknown[], unknown[]];
  const common = { totals, length: job.length, span, keys, shift: pass * digitBits };
  job.launch('count', chunks, common);
  job.launch('accumulate', 1, { totals, count: chunks << digitBits, result: null });
  job.launch('scatter', chunks, { ...common, room, values, sortedKeys, sortedValues });
}

/** Sorts keys in place, from the least, and any values with them. Equal keys keep their order. */
export function sort<Options extends SortOptions>(
  context: clContext,
  options: Options,
): Promise<
  Operation<Options extends Record<'values', string> ? SortArrays : Omit<SortArrays, 'values'>>
>;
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
  const passes = (8 * key.size) / digitBits;

  const built = await build(request, {
    name: 'sort',
    parameters: [],
    others: [
      fixedArray('keys', key.name, 'void'),
      ...(value ? [fixedArray('values', value.name, 'void')] : []),
    ],
    functions: [
      ...COUNTING,
      `#define $Key ${bitsOf(key.size)}`,
      `#define $Value ${bitsOf(value?.size ?? 1)}`,
      `#define $VALUES ${Number(value !== undefined)}`,
      `#define $SIGNED ${Number(!key.name.startsWith('u'))}`,
      `#define $INFINITY ${INFINITIES[key.name] ?? 0}`,
      `#define $DIGIT_BITS ${digitBits}`,
    ],
    kernels: [prefixText, sortText],
  });
  const scratch = new Scratch(built);
  const totals = await scratch.allocate(maxEntriesOf(shape) * Uint32Array.BYTES_PER_ELEMENT);
  const [spares, relays] = [new Spares(scratch, sizes, most), new Spares(scratch, sizes, most)];
  await spares.reserve(capacity);

  return scratch.operation(async (params, queue) => {
    const job = scratch.begin(params, queue);
    const { length, args } = job;
    if (value) checkApart(args, 'values', 'keys');
    if (length < 2) return await job.finish();
    const own = value ? [args.keys, args.values] : [args.keys];
    // Making a buffer takes a wait, which would let later work go first. Plain arrays take none.
    const spare = spares.holding(length) ?? sizes.map((size) => new ArrayBuffer(length * size));
    // Any but a whole buffer may be copied for each kernel, so the middle passes keep away from it.
    const wantsRelay = passes > 2 && !own.every((array) => 'hostAccess' in (array as object));
    const relay = (wantsRelay && relays.holding(length)) || own;
    const stop = (pass: number): unknown[] => (pass % 2 ? spare : pass % passes ? relay : own);
    for (let pass = 0; pass < passes; pass++)
      launchPass(job, { totals, digitBits, pass, from: stop(pass), to: stop(pass + 1) });
    const timings = await job.finish();
    // For the next run. This one is done, whether or not there is memory to keep.
    await Promise.allSettled([spares.reserve(length), relays.reserve(wantsRelay ? length : 0)]);
    return timings;
  });
}
