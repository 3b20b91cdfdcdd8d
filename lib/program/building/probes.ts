// Questions that only the compiler can answer. Each builds the source again with a little added.
import { addon } from '../../native/channel';
import type { Engine } from '../../device/engine';
import { OpenCLError } from '../../base/errors';
import type { NativeProgram } from '../../native/addon';
import { STATUS } from '../../base/status';
import { resolveGeometry } from '../running/geometry';
import { Kernel } from '../running/kernel';
import { NUMERIC_TYPES } from '../arguments/numeric-types';
import { describeParameter, needsResolving, type ResolvedType } from '../arguments/parameters';
import { blankComments } from './source-text';
import type { KernelParameter } from '../types';

export interface Built {
  engine: Engine;
  text: string;
  options: string;
  program: NativeProgram;
}

export async function build(engine: Engine, text: string, options: string): Promise<NativeProgram> {
  const program = await engine.request<NativeProgram>((ticket) =>
    addon().build(engine.id, text, options, ticket),
  );
  const { renamePrefix } = engine.traits;
  for (const named of program.kernels.flatMap((kernel) => [kernel, ...kernel.parameters])) {
    const isRenamed = named.name.startsWith(renamePrefix) && !text.includes(named.name);
    if (isRenamed) named.name = named.name.slice(renamePrefix.length);
  }
  return program;
}

export function isRefusedSource(error: unknown): error is OpenCLError {
  return error instanceof OpenCLError && error.errno === STATUS.CL_BUILD_PROGRAM_FAILURE;
}

/** Nothing if the compiler refuses the text. */
async function withVariant<Result>(
  { engine, options }: Built,
  text: string,
  use: (program: NativeProgram) => Result | Promise<Result>,
): Promise<Result | undefined> {
  let program: NativeProgram;
  try {
    program = await build(engine, text, `${options} -w`);
  } catch (error) {
    if (isRefusedSource(error)) return undefined;
    throw error;
  }
  try {
    return await use(program);
  } finally {
    addon().release(engine.id, program.id);
  }
}

/** The types that a parameter could be, each with an expression that is true if it is. */
function candidatesFor(
  { traits }: Engine,
  { type }: KernelParameter,
): [name: string, test: string][] {
  const is = (other: string): string => `__builtin_types_compatible_p(${type}, ${other})`;
  const numeric = [...NUMERIC_TYPES]
    .filter(
      ([name]) =>
        (traits.hasDouble || !name.startsWith('double')) &&
        (traits.hasHalf || !name.startsWith('half')),
    )
    // The size guards against a source that has redefined `float` as `double`.
    .map(([name, { size }]): [string, string] => [
      name,
      `(${is(name)} && sizeof(${type}) == ${size})`,
    ]);
  return [...numeric, ['char', is('signed char')], ['sampler_t', is('sampler_t')]];
}

const TYPE_PROBE = 'nodencl_probe_types';

async function probeTypes(
  built: Built,
  parameters: KernelParameter[],
  identify: boolean,
): Promise<Map<string, ResolvedType> | undefined> {
  const { engine } = built;
  const candidates = parameters.map((each) => (identify ? candidatesFor(engine, each) : []));
  const statements = parameters.map(({ type }, at) => {
    const choice = candidates[at]!.map(([, test], number) => `${test} ? ${number} : `).join('');
    return `nodencl_out[${2 * at}] = ${choice}-1; nodencl_out[${2 * at + 1}] = sizeof(${type});`;
  });
  const text = [
    built.text,
    engine.traits.hasHalf ? '#pragma OPENCL EXTENSION cl_khr_fp16 : enable' : '',
    `__kernel void ${TYPE_PROBE}(__global int* nodencl_out) {`,
    ...statements,
    '}',
  ].join('\n');

  return await withVariant(built, text, async (program) => {
    const kernel = new Kernel(
      engine,
      program,
      program.kernels.findIndex(({ name }) => name === TYPE_PROBE),
    );
    const answers = new Int32Array(2 * parameters.length);
    await kernel.run(
      { nodencl_out: answers },
      0,
      resolveGeometry({ global: [1] }, kernel.limits, engine.device),
    );
    return new Map(
      parameters.map(({ type }, at) => [
        type,
        { name: candidates[at]![answers[2 * at]!]?.[0], size: answers[2 * at + 1] },
      ]),
    );
  });
}

/** Drivers report a typedef by its own name. This finds what each stands for, and structs' sizes. */
export async function resolveTypedefs(
  built: Built,
): Promise<Map<string, ResolvedType> | undefined> {
  const unknown = built.program.kernels
    .flatMap((kernel) => kernel.parameters)
    .filter(needsResolving)
    .map((each) => describeParameter(each));
  const distinct = [...new Map(unknown.map((each) => [each.type, each])).values()];
  if (distinct.length === 0) return undefined;
  // A compiler that is not Clang can still give the sizes, and the values are then passed as bytes.
  return (await probeTypes(built, distinct, true)) ?? (await probeTypes(built, distinct, false));
}

/** Drivers list kernels in any order. */
export async function findFirstKernel(built: Built): Promise<string> {
  const names = built.program.kernels.map(({ name }) => name);
  if (names.length === 1) return names[0]!;

  const [, before = '', name = ''] =
    /^([^]*?)\b(?:__)?kernel\s+void\s+(\w+)\s*\([^;{]*\{/.exec(blankComments(built.text)) ?? [];
  if (names.includes(name) && !/kernel|#\s*(if|include)|\\\n|#[^\n]*$/.test(before)) return name;

  // The preprocessor has a say, so let it number each kernel as it goes by.
  const renames = names.map(
    (each) => `#define ${each}(...) NODENCL_NUMBER(${each}_, __COUNTER__)(__VA_ARGS__)`,
  );
  const text = [
    '#define NODENCL_JOIN(a, b) a##b',
    '#define NODENCL_NUMBER(a, b) NODENCL_JOIN(a, b)',
    ...renames,
    built.text,
  ].join('\n');
  const first = await withVariant(built, text, ({ kernels }) => {
    const numbered = kernels.map((kernel) => /^(.*)_(\d+)$/.exec(kernel.name) ?? []);
    return numbered.sort((one, other) => Number(one[2]) - Number(other[2]))[0]?.[1];
  });
  return first !== undefined && names.includes(first) ? first : names[0]!;
}
