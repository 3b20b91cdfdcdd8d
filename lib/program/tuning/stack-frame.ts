// PoCL keeps the private arrays of a whole work-group on one thread's stack, reports none of them,
// and dies when they do not fit. This finds how large a group can be.
import { readFile } from 'node:fs/promises';
import { declarationOf } from '../arguments/parameters';
import type { KernelParameter, KernelParams } from '../types';
import type { Build } from '../building/compiler';
import { PROBE, withProbe } from '../probing/variants';

const KIB = 1024;

/** The stack of a thread that the driver starts. */
async function threadStackBytes(): Promise<number> {
  const limits = await readFile('/proc/self/limits', 'utf8').catch(() => '');
  const limit = /^Max stack size\s+(\w+)/m.exec(limits)?.[1];
  // glibc follows the limit, and picks 2 MiB without one. macOS has the least of other systems.
  return limit === undefined ? 512 * KIB : Number(limit) || 2048 * KIB;
}

const isPointer = ({ kind }: KernelParameter): boolean => kind === 'pointer';

/** A kernel that has the other inlined, and so has its stack frame, but never enters it. */
function probeFor(name: string, parameters: readonly KernelParameter[]): string {
  const declarations = parameters.map((each) =>
    isPointer(each) ? `${each.addressSpace} void* ${each.name}` : declarationOf(each),
  );
  return `
    __attribute__((noinline)) size_t nodencl_next_frame(void) {
      volatile char kept = 0;
      return (size_t)__builtin_frame_address(0) + kept;
    }
    __kernel __attribute__((flatten))
    void ${PROBE}(${[...declarations, '__global uint* nodencl_out'].join(', ')}) {
      if (*nodencl_out) ${name}(${parameters.map((each) => each.name).join(', ')});
      *nodencl_out = (size_t)__builtin_frame_address(0) - nodencl_next_frame();
    }`;
}

/** The most work-items whose frames fit in half a stack. Nothing if the compiler will not tell. */
export async function largestSafeGroup(
  { built, kernels, typedefs }: Build,
  name: string,
  params: KernelParams,
): Promise<number | undefined> {
  // A SPIR-V module has no text to add a probe to.
  if (built.text === '') return undefined;
  const own = kernels.get(name)!.parameters;
  // Renamed, since one may have the kernel's name.
  const parameters = own.map((each, index) => ({ ...each, name: `nodencl_${index}` }));
  const frame = new Uint32Array(1);
  const values = own.map((each, index) => [
    parameters[index]!.name,
    isPointer(each) ? null : params[each.name],
  ]);
  const probeParams = Object.fromEntries([...values, ['nodencl_out', frame]]) as KernelParams;
  const text = built.text + probeFor(name, parameters);
  await withProbe(built, text, (run) => run(probeParams), typedefs);
  if (!frame[0]) return undefined;
  return Math.max(Math.floor((await threadStackBytes()) / 2 / frame[0]), 1);
}
