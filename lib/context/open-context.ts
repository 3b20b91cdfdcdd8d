import { addon } from '../native/channel';
import type { CommandQueues, ContextFacts } from './types';
import { checkContextParams, type ContextParams } from './params';
import type { OpenCLPlatform } from '../device/info';
import { detectSystem } from '../device/platform';
import { SVM_CAPABILITIES } from '../device/properties';
import { selectDevice } from '../device/selection';
import { Engine } from '../device/engine';
import { OpenCLError } from '../base/errors';
import { type Logger, print } from '../base/logger';
import { Allocator } from '../memory/allocator';
import { startHeldReads } from '../memory/checks/held-reads';
import { Compiler } from '../program/building/compiler';
import { Program } from '../program/program';
import type { KernelParams, RunOptions, RunTimings } from '../program/types';
import { toTrace, type Trace } from './trace';
import { isRecord } from '../base/validate';

const CLOSE_PATIENCE_MS = 1000;

function captureParams(params: unknown): KernelParams {
  if (!isRecord(params)) return params as KernelParams;
  const captured = Object.create(null) as KernelParams;
  for (const name in params) captured[name] = params[name];
  return captured;
}

/** What a clContext is made of once its device is open. */
export class OpenContext {
  readonly #compiler: Compiler;

  private constructor(
    readonly engine: Engine,
    readonly allocator: Allocator,
    readonly platform: OpenCLPlatform,
  ) {
    this.#compiler = new Compiler(engine);
  }

  static async open(
    params: ContextParams,
    queues: CommandQueues,
    logger: Logger,
  ): Promise<OpenContext> {
    const { maxPoolBytes, ...settings } = checkContextParams(params, logger);
    const { device, isFallback } = selectDevice(await detectSystem(), params);
    if (isFallback) print(logger, 'warn', `nodencl found no GPU, and uses ${device.info.name}`);
    const engine = await Engine.open(device, { ...settings, overlapping: queues.process > 0 });
    return new OpenContext(engine, new Allocator(engine, maxPoolBytes), device.platform);
  }

  facts(): ContextFacts {
    const { platformIndex, deviceIndex, svmCapabilities } = this.engine.device;
    const bits: Record<string, number> = SVM_CAPABILITIES;
    const svmCaps = svmCapabilities.reduce((all, name) => all | bits[name]!, 0);
    return { platformIndex, deviceIndex, numQueues: this.engine.queueCount, svmCaps };
  }

  createProgram(source: unknown, options: unknown): Promise<Program> {
    return Program.create(this.#compiler, this.allocator, source, options);
  }

  runProgram(
    program: unknown,
    params: unknown,
    queueOrOptions?: number | RunOptions,
  ): Promise<RunTimings> {
    if (!Program.belongsTo(program, this.engine)) {
      throw OpenCLError.invalidArgument('program', 'a program of this context', program);
    }
    // A second attempt must see the arguments as they were at the call.
    const captured = captureParams(params);
    return this.allocator.withRetry(() => program.run(captured, queueOrOptions));
  }

  waitFinish(queue: number): Promise<unknown> {
    const { engine } = this;
    if (!engine.settings.checks) return engine.finish(queue);
    return Promise.all([...startHeldReads(engine, queue), engine.finish(queue)]);
  }

  trace(): Trace {
    const { id, device, queueCount } = this.engine;
    return toTrace(addon().spans(id), device.name, queueCount);
  }

  async close(): Promise<void> {
    const { engine } = this;
    const reads = Array.from({ length: engine.queueCount }, (_, queue) =>
      startHeldReads(engine, queue),
    );
    for (const read of reads.flat()) read.catch((error: Error) => this.#report(error));
    engine.closed = true;
    const failures = await engine.drain();
    try {
      await this.allocator.pool.close(CLOSE_PATIENCE_MS);
    } finally {
      await engine.release();
    }
    for (const failure of failures) this.#report(failure);
  }

  #report({ message }: Error): void {
    print(this.engine.settings.logger, 'error', `close: ${message}`);
  }
}
