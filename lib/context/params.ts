import type { EngineSettings } from '../device/engine';
import { OpenCLError } from '../base/errors';
import { isLogger, type Logger } from '../base/logger';
import { checkBoolean, checkChoice, checkInteger, checkRecord, isRecord } from '../base/validate';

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
}

export function checkContextParams(
  given: unknown,
  logger: Logger,
): Omit<EngineSettings, 'overlapping'> & { maxPoolBytes?: number } {
  const { profiling, polling, memory, maxPoolBytes } = checkRecord('params', given);
  if (!isLogger(logger) && !isRecord(logger)) {
    throw OpenCLError.invalidArgument('logger', 'an object with log, warn or error', logger);
  }
  return {
    logger,

    profiling: checkBoolean('profiling', profiling ?? false),
    polling: checkBoolean('polling', polling ?? true),
    memory:
      memory === undefined ? memory : checkChoice('memory', memory, ['unified', 'staged'] as const),
    maxPoolBytes:
      maxPoolBytes === undefined || maxPoolBytes === Infinity
        ? maxPoolBytes
        : checkInteger('maxPoolBytes', maxPoolBytes, 0),
  };
}
