// Builds the kernel of one pass, in the shape that suits the device.
import {
  OpenCLError,
  type clContext,
  type Diagnostic,
  type OpenCLDevice,
  type OpenCLProgram,
} from '../../index';
import { checkOneOf } from '../../base/options';
import { emitKernel, KERNEL_NAME, type Binding, type UserLines } from './emit';
import type { Made, Plan } from './planner';
import { shapeOf, type GroupLimits } from './shape';

/** How many pairs of pixels a work-item takes at once. */
export type VectorWidth = 1 | 2 | 4 | 8 | 16;

export interface BuiltPass {
  readonly program: OpenCLProgram;
  readonly bindings: readonly Binding[];
}

const VECTOR_WIDTHS: readonly VectorWidth[] = [1, 2, 4, 8, 16];
/** One warp, and within every driver's limit for a kernel that needs many registers. */
const SAFE_GROUP = 32;
const MAX_ERRORS_SHOWN = 10;

/** A GPU runs work-items side by side itself, whatever width it reports. A CPU needs vectors. */
export function checkLanes(
  given: unknown,
  { type, nativeVectorWidthFloat = 1 }: OpenCLDevice,
): number {
  const widest = type.includes('CL_DEVICE_TYPE_CPU') ? nativeVectorWidthFloat : 1;
  const native = VECTOR_WIDTHS.findLast((width) => width <= widest) ?? 1;
  return checkOneOf('vectorWidth', VECTOR_WIDTHS, given ?? native);
}

/** A failed build's error in terms of the user's own code, where the fault lies there. */
function explain(error: unknown, userLines: readonly UserLines[]): unknown {
  if (!(error instanceof OpenCLError) || !error.diagnostics) return error;
  const all = error.diagnostics.flatMap((given: Diagnostic) => {
    const lines = userLines.find(
      ({ first, last }) => !given.file && given.line >= first && given.line <= last,
    );
    return lines?.code.explain?.({ ...given, line: given.line - lines.first + 1 }) ?? [];
  });
  // A function may stand in a kernel twice.
  const explained = [...new Map(all.map((each) => [each.text, each])).values()];
  const errors = explained.filter(({ diagnostic }) => diagnostic.severity === 'error');
  if (errors.length === 0) return error;
  const shown = errors.slice(0, MAX_ERRORS_SHOWN).map(({ text }) => text);
  return Object.assign(
    new OpenCLError(error.code, `A shade did not compile:\n${shown.join('\n')}`),
    {
      errno: error.errno,
      call: error.call,
      buildLog: explained.map(({ text }) => text).join('\n'),
      diagnostics: explained.map(({ diagnostic }) => diagnostic),
    },
  );
}

function limitsOf({ workGroup }: OpenCLProgram, { maxWorkItemSizes }: OpenCLDevice): GroupLimits {
  const [columns = 1, maxRows = 1] = maxWorkItemSizes;
  return { ...workGroup, maxSize: Math.min(workGroup.maxSize, columns), maxRows };
}

export async function buildPass(
  context: clContext,
  plan: Plan,
  frame: Made,
  lanes: number,
): Promise<BuiltPass> {
  const shape = shapeOf(frame, lanes);
  const { text, bindings, userLines } = emitKernel(plan, frame, shape);
  const ownSizes = frame.pass.workSizes?.(lanes, context.device);
  const safe = Math.min(SAFE_GROUP, context.device.maxWorkGroupSize);
  try {
    const program = await context.createProgram(text, {
      name: KERNEL_NAME,
      defines: { LANES: lanes },
      // Templates are full of constant conditions, and drivers count warnings aloud, past the logger.
      buildOptions: '-w',
      ...(ownSizes ?? shape.sizes({ maxSize: safe, maxRows: 1, preferredMultiple: safe })),
    });
    let sized = ownSizes || lanes > 1 ? program : undefined;
    return {
      bindings,
      // Only a built kernel tells which groups suit it best.
      get program() {
        return (sized ??= program.kernel(
          KERNEL_NAME,
          shape.sizes(limitsOf(program, context.device)),
        ));
      },
    };
  } catch (error) {
    throw explain(error, userLines);
  }
}
