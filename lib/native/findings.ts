// The mistakes that the addon finds when checks are on, as src/core/checks/findings.h sends them.
import { OpenCLError } from '../base/errors';
import type { Failure } from './addon';

export interface Finding {
  kind: 'out of bounds' | 'stray host write';
  /** The index of a parameter for the first kind, and the serial of a memory for the second. */
  subject: number;
  offset: number;
}

const findings = new WeakMap<object, Finding>();

export function strayWriteError(buffer: string, offset: number): OpenCLError {
  return new OpenCLError(
    'ERR_HOST_ACCESS',
    `The host wrote to ${buffer} at byte offset ${offset} without write access, and the write ` +
      "is lost. Once the device has had a buffer, call `await buffer.hostAccess('writeonly')` " +
      'before writing to it',
  );
}

/** Nothing for a driver's failure. Those who know more, such as a run, reword the error. */
export function errorForFinding({ call: kind, log }: Failure): OpenCLError | undefined {
  if (kind !== 'out of bounds' && kind !== 'stray host write') return undefined;
  const [subject, offset] = log.split(' ').map(Number) as [number, number];
  const error =
    kind === 'stray host write'
      ? strayWriteError('a buffer', offset)
      : new OpenCLError('ERR_OUT_OF_BOUNDS', 'A kernel wrote outside an argument');
  findings.set(error, { kind, subject, offset });
  return error;
}

export function findingOf(error: unknown): Finding | undefined {
  return findings.get(error as object);
}
