import { inspect } from 'node:util';
import { STATUS } from './status';

/** One message from the kernel compiler. Lines and columns count from 1. */
export interface Diagnostic {
  /** The header that it is in. Left out for the source given to `createProgram`. */
  file?: string;
  /** In that source or header. */
  line: number;
  /** In characters. */
  column: number;
  /** A note explains the message before it. */
  severity: 'error' | 'warning' | 'note';
  /** The compiler's own words. */
  message: string;
}

/** The class of every error that nodencl raises. */
export class OpenCLError extends Error {
  /** A `CL_*` name from the driver, or an `ERR_*` name from nodencl. */
  readonly code: string;
  /** The number of a `CL_*` code. */
  declare errno?: number;
  /** The OpenCL function that failed. */
  declare call?: string;
  /** Set when the driver had taken the kernel before the failure, so that it may have written. */
  declare mayHaveRun?: boolean;
  /** The argument that was refused. */
  declare parameter?: string;
  /** The compiler's output, when a build failed. */
  declare buildLog?: string;
  /** The compiler's messages, when a build failed. */
  declare diagnostics?: Diagnostic[];
  /** The headers that a shade had read when it failed, if any. */
  declare files?: readonly string[];

  /** For code built on nodencl that raises errors of its own. */
  constructor(code: string, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }

  /** The error for a bad argument: which one, what was expected and what came. */
  static invalidArgument(parameter: string, expected: string, received: unknown): OpenCLError {
    return refusal('ERR_INVALID_ARG_VALUE', parameter, expected, describe(received));
  }
}
Object.defineProperty(OpenCLError.prototype, 'name', {
  value: 'OpenCLError',
  writable: true,
  configurable: true,
});

/** A bad argument, where `received` is already put into words. */
export function refusal(
  code: string,
  parameter: string,
  expected: string,
  received: string,
): OpenCLError {
  const message = `Invalid ${parameter}: expected ${expected}, but received ${received}`;
  return Object.assign(new OpenCLError(code, message), { parameter });
}

/** A bad argument that its value alone does not explain. */
export function mismatch(parameter: string, expected: string, received: string): OpenCLError {
  return refusal('ERR_INVALID_ARG_VALUE', parameter, expected, received);
}

/** A value in words, for an error message. */
export function describe(value: unknown): string {
  if (ArrayBuffer.isView(value) && value.byteLength > 0) {
    const kind = Buffer.isBuffer(value) ? 'Buffer' : value.constructor.name;
    return `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind} of ${value.byteLength} bytes`;
  }
  return inspect(value, {
    customInspect: false,
    depth: 1,
    maxArrayLength: 16,
    maxStringLength: 60,
    breakLength: Infinity,
  });
}

/** The error for an OpenCL call that returned a bad status. */
export function driverError(call: string, status: number, detail = ''): OpenCLError {
  const code = Object.entries(STATUS).find(([, value]) => value === status)?.[0];
  const message = `${call} failed with ${code ?? 'an unknown status'} (${status})${detail}`;
  return Object.assign(new OpenCLError(code ?? 'CL_UNKNOWN_ERROR', message), {
    errno: status,
    call,
  });
}

const lateErrors = new WeakSet<OpenCLError>();

/** The error for a failure that reaches a later promise than its own. */
export function lateError(call: string, status: number): OpenCLError {
  const error = driverError(call, status, ' in an earlier command');
  lateErrors.add(error);
  return error;
}

const OUT_OF_MEMORY = [
  'CL_MEM_OBJECT_ALLOCATION_FAILURE',
  'CL_OUT_OF_RESOURCES',
  'CL_OUT_OF_HOST_MEMORY',
];

/** Whether the work did not happen for want of memory, so that it can be tried again. */
export function isOutOfMemory(error: unknown): boolean {
  // Not by its class: a caller's task may throw the error of another copy of nodencl.
  const { code = '', mayHaveRun } = (error ?? {}) as Partial<OpenCLError>;
  return OUT_OF_MEMORY.includes(code) && !mayHaveRun && !lateErrors.has(error as OpenCLError);
}

export function closedError(): OpenCLError {
  return new OpenCLError('ERR_CONTEXT_CLOSED', 'The context has been closed by close()');
}
