// What checks have found in a run, in the terms of its kernel.
import { OpenCLError } from '../../base/errors';
import { findingOf, strayWriteError } from '../../native/findings';
import { pointeeOf } from '../arguments/element-types';
import type { MemoryArgument } from '../arguments/run-block';
import type { KernelParameter } from '../types';

interface Signature {
  name: string;
  parameters: readonly KernelParameter[];
}

function adviceOnSize(
  { name, size }: MemoryArgument,
  element: number | undefined,
  workItems: number,
): string {
  if (workItems < size || element === 1)
    return 'If the work size is rounded up, return early from the extra work-items';
  const count = element ? `, and ${name} has ${Math.floor(size / element)}` : '';
  return `The work size of ${workItems} may have been given in bytes, or rounded up: it counts elements${count}`;
}

function outOfBounds(
  kernel: Signature,
  argument: MemoryArgument,
  changed: number,
  workItems: number,
): OpenCLError {
  const { name, index, size } = argument;
  const pointee = pointeeOf(kernel.parameters[index]!);
  // A value may begin with bytes that the guard happens to hold.
  const unit = pointee?.scalar.size ?? 1;
  const offset = Math.floor(changed / unit) * unit;
  const element = pointee ? ` (${name}[${Math.floor(offset / pointee.size)}])` : '';
  const [side, advice] =
    changed < 0
      ? ['before the start', 'Look for an index that can be negative']
      : ['past the end', adviceOnSize(argument, pointee?.size, workItems)];
  return new OpenCLError(
    'ERR_OUT_OF_BOUNDS',
    `Kernel ${kernel.name} wrote ${side} of ${name}, at byte offset ${offset}${element}, and ` +
      `${name} has ${size} bytes. ${advice}`,
  );
}

/** The error with the names of the kernel and the parameter, if it is a finding about this run. */
export function nameFinding(
  error: unknown,
  kernel: Signature,
  memory: MemoryArgument[],
  workItems: number,
): unknown {
  const finding = findingOf(error);
  if (!finding) return error;
  const { kind, subject, offset } = finding;
  const isOutOfBounds = kind === 'out of bounds';
  const argument = memory.find(
    ({ index, allocation }) => subject === (isOutOfBounds ? index : allocation?.serial),
  );
  if (!argument) return error;
  const named = isOutOfBounds
    ? outOfBounds(kernel, argument, offset, workItems)
    : strayWriteError(`the buffer for ${argument.name} of kernel ${kernel.name}`, offset);
  return Object.assign(named, { parameter: argument.name });
}
