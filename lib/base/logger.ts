/** Where a context prints. A method that is left out falls back to the console's. */
export interface Logger {
  /** Gets the lines of `logBuffers`. */
  log?(message: string): void;
  /** Gets what works, but is probably a mistake. */
  warn?(message: string): void;
  /** Gets failures that no promise is left to report. */
  error?(message: string): void;
}

const LEVELS = ['log', 'warn', 'error'] as const;

export function isLogger(value: unknown): value is Logger {
  return LEVELS.some((level) => typeof (value as Logger | undefined)?.[level] === 'function');
}

export function print(logger: Logger, level: keyof Logger, message: string): void {
  (typeof logger[level] === 'function' ? logger : console)[level]?.(message);
}
