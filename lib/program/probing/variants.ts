// Builds source, and builds it again with a little added to ask what only the compiler knows.
import { addon } from '../../native/channel';
import type { Engine } from '../../device/engine';
import { OpenCLError } from '../../base/errors';
import type { NativeProgram } from '../../native/addon';
import { STATUS } from '../../base/status';
import type { ResolvedType } from '../arguments/parameters';
import type { KernelParams } from '../values';
import { resolveGeometry } from '../geometry';
import { Kernel } from '../running/kernel';

export interface Built {
  engine: Engine;
  text: string;
  options: string;
  program: NativeProgram;
}

/** The name of the kernel that a variant adds. */
export const PROBE = 'nodencl_probe';

/** A name as the source has it, where the compiler has put a prefix before it. */
export function nameAsWritten({ traits }: Engine, text: string, name: string): string {
  const isRenamed = name.startsWith(traits.renamePrefix) && !text.includes(name);
  return isRenamed ? name.slice(traits.renamePrefix.length) : name;
}

export async function build(engine: Engine, text: string, options: string): Promise<NativeProgram> {
  const program = await engine.request<NativeProgram>((ticket) =>
    addon().build(engine.id, text, options, ticket),
  );
  for (const named of program.kernels.flatMap((kernel) => [kernel, ...kernel.parameters]))
    named.name = nameAsWritten(engine, text, named.name);
  return program;
}

export function isRefusedSource(error: unknown): error is OpenCLError {
  return error instanceof OpenCLError && error.errno === STATUS.CL_BUILD_PROGRAM_FAILURE;
}

/** Nothing if the compiler refuses the text. */
export async function withVariant<Result>(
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

/** A probe's results would be taken for a layout, so each has one that cannot be zero. */
export function unansweredProbe({ engine }: Built): OpenCLError {
  return new OpenCLError(
    'ERR_PROBE_UNANSWERED',
    `${engine.device.name} took the kernel that asks about the source's structs and typedefs, but ` +
      'wrote no answer. Its driver may not be executing kernels: run `nodencl doctor`',
  );
}

/** Lets `use` run one work-item of the text's PROBE. Nothing if the compiler refuses the text. */
export function withProbe<Result>(
  built: Built,
  text: string,
  use: (run: (params: KernelParams) => Promise<unknown>) => Promise<Result>,
  typedefs?: ReadonlyMap<string, ResolvedType>,
): Promise<Result | undefined> {
  const { engine } = built;
  return withVariant(built, text, (program) => {
    const index = program.kernels.findIndex(({ name }) => name === PROBE);
    const kernel = new Kernel(engine, program, index, typedefs);
    const geometry = resolveGeometry({ global: [1] }, kernel.limits, engine.device);
    return use((params) => kernel.run(params, 0, geometry, true));
  });
}
