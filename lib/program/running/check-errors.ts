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

function outOfBounds(kernel: Signature, argument: MemoryArgument, changed: number): OpenCLError {
  const { name, index, size } = argument;
  const pointee = pointeeOf(kernel.parameters[index]!);
  // A value may begin with bytes that the guard happens to hold.
  const unit = pointee?.scalar.size ?? 1;
  const offset = Math.floor(changed / unit) * unit;
  const element = pointee ? ` (${name}[${Math.floor(offset / pointee.size)}])` : '';
  const [side, advice] =
    changed < 0
      ? ['before the start', 'Look for an index that can be negative']
      : ['past the end', 'If the work size is rounded up, return early from the extra work-items'];
  return new OpenCLError(
    'ERR_OUT_OF_BOUNDS',
    `Kernel ${kernel.name} wrote ${side} of ${name}, at byte offset ${offset}${element}, and ` +
      `${name} has ${size} bytes. ${advice}`,
  );
}

/** The error with the names of the kernel and the parameter, if it is a finding about this run. */
export function nameFinding(error: unknown, kernel: Signature, memory: MemoryArgument[]): unknown {
  const finding = findingOf(error);
  if (!finding) return error;
  const { kind, subject, offset } = finding;
  const isOutOfBounds = kind === 'out of bounds';
  const argument = memory.find(
    ({ index, allocation }) => subject === (isOutOfBounds ? index : allocation?.serial),
  );
  if (!argument) return error;
  const named = isOutOfBounds
    ? outOfBounds(kernel, argument, offset)
    : strayWriteError(`the buffer for ${argument.name} of kernel ${kernel.name}`, offset);
  return Object.assign(named, { parameter: argument.name });
}
