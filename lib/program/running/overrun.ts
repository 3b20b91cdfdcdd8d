// With checks on: how far a kernel may run past an argument when its work size is too large.
import { pointeeOf } from '../arguments/element-types';
import type { MemoryArgument } from '../arguments/run-block';
import type { KernelParameter } from '../types';

/** A work-item may take a vector through a pointer to scalars. */
const ELEMENTS_AN_ITEM = 4;
const VECTOR_BYTES = 16;
const ASSUMED_STRUCT_BYTES = 256;

/**
 * For each parameter, the bytes from its start that must exist for the process to survive a work
 * size that counts the bytes of some argument. 0 where there are no more work-items than elements.
 */
export function reachesOf(
  parameters: readonly KernelParameter[],
  memory: readonly MemoryArgument[],
  workItems: number,
): number[] {
  const pointers = memory
    .filter(({ isImage }) => !isImage)
    .map(({ index, size }) => {
      const unknown = workItems >= size ? ASSUMED_STRUCT_BYTES : 1;
      return { index, size, element: pointeeOf(parameters[index]!)?.size ?? unknown };
    });
  const factor = Math.max(VECTOR_BYTES, ...pointers.map(({ element }) => element));
  const reaches = parameters.map(() => 0);
  for (const { index, size, element } of pointers) {
    if (workItems * element > size)
      reaches[index] = Math.min(
        size * factor,
        workItems * element * ELEMENTS_AN_ITEM,
        Number.MAX_SAFE_INTEGER,
      );
  }
  return reaches;
}
