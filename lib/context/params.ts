import type { EngineSettings } from '../device/engine';
import { OpenCLError } from '../base/errors';
import { isLogger, type Logger } from '../base/logger';
import { checkOneOf, QUOTED } from '../base/options';
import { checkBoolean, checkInteger, checkRecord, isRecord } from '../base/validate';

/** With no choice of device, a context takes `NODENCL_DEVICE`, else the first GPU, else any. */
export interface ContextParams {
  /** Goes with `deviceIndex`. */
  platformIndex?: number;
  /** Goes with `platformIndex`. */
  deviceIndex?: number;
  /** `'gpu'`, `'cpu'`, or part of the name of a device or its platform. */
  device?: string;
  /** Three queues instead of one, and runs that resolve once they are enqueued. */
  overlapping?: boolean;
  /** Overrides how `'none'` buffers are held. The default suits the device. */
  memory?: 'unified' | 'staged';
  /** Idle buffers are freed to keep the pool within this. The default is half the device's memory. */
  maxPoolBytes?: number;
  /** Takes timings from the device's events, and keeps them for `trace()`. */
  profiling?: boolean;
  /** `false` stops the brief polling that makes short runs return sooner. */
  polling?: boolean;
  /**
   * Catches writes out of bounds, a forgotten `hostAccess` and misuse of the pool, at the cost of
   * speed and memory. The default is true where `NODENCL_CHECKS` is 1.
   */
  checks?: boolean;
  /**
   * How many milliseconds `close()` waits for a driver that finishes nothing, before it rejects.
   * The default is 60,000.
   */
  closeTimeout?: number;
}

const MAX_TIMER_MS = 2 ** 31 - 1;

function checkLimit(name: string, value: unknown, min: number, max?: number): number | undefined {
  return value === undefined || value === Infinity ? value : checkInteger(name, value, min, max);
}

function checksByDefault(): boolean {
  return (
    checkOneOf('NODENCL_CHECKS', ['0', '1'], process.env.NODENCL_CHECKS || '0', QUOTED) === '1'
  );
}

export function checkContextParams(
  given: unknown,
  logger: Logger,
): Omit<EngineSettings, 'overlapping'> & { maxPoolBytes?: number } {
  const { profiling, polling, checks, memory, maxPoolBytes, closeTimeout } = checkRecord(
    'params',
    given,
  );
  if (!isLogger(logger) && !isRecord(logger)) {
    throw OpenCLError.invalidArgument('logger', 'an object with log, warn or error', logger);
  }
  return {
    logger,
    profiling: checkBoolean('profiling', profiling ?? false),
    polling: checkBoolean('polling', polling ?? true),
    checks: checkBoolean('checks', checks ?? checksByDefault()),
    memory:
      memory === undefined
        ? memory
        : checkOneOf('memory', ['unified', 'staged'] as const, memory, QUOTED),
    maxPoolBytes: checkLimit('maxPoolBytes', maxPoolBytes, 0),
    closeTimeout: checkLimit('closeTimeout', closeTimeout, 1, MAX_TIMER_MS),
  };
}
