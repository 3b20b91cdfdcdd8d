import { getSystemErrorMap } from 'node:util';
import { OpenCLError } from '../../../index';

/** A bad argument or file, where `received` is already put into words. */
export function wrong(parameter: string, expected: string, received: string): OpenCLError {
  const message = `Invalid ${parameter}: expected ${expected}, but received ${received}`;
  return Object.assign(new OpenCLError('ERR_INVALID_ARG_VALUE', message), { parameter });
}

export const cutOff = (name: string, detail: string): OpenCLError =>
  new OpenCLError('ERR_PARTIAL_FRAME', `${name} is cut off: ${detail}`);

export const damaged = (message: string): OpenCLError =>
  new OpenCLError('ERR_DAMAGED_INPUT', message);

/** Puts a system's error in words, with the name that the user knows the file by. */
export async function naming<Value>(
  verb: 'read' | 'write',
  name: string,
  work: Promise<Value>,
): Promise<Value> {
  try {
    return await work;
  } catch (error) {
    const { errno = 0, syscall } = error as NodeJS.ErrnoException;
    const [code, words] = getSystemErrorMap().get(errno) ?? [];
    if (!syscall || !code) throw error;
    throw new OpenCLError(code, `Could not ${verb} ${name}: ${words}`, { cause: error });
  }
}
