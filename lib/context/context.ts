import type { ContextParams } from './params';
import type { OpenCLDevice, OpenCLPlatform } from '../device/info';
import type { BufSVMType } from '../device/traits';
import { closedError, OpenCLError } from '../base/errors';
import { isLogger, type Logger, print } from '../base/logger';
import type { BufDir, Bytes, ImageDims, MemoryStats, OpenCLBuffer } from '../memory/types';
import type { OpenContext } from './open-context';
import type { InputSizes, Pipeline, PipelineOptions, SourceFor } from '../pipeline/types';
import type { KernelSource, ParamsOf } from '../program/signature-inference';
import type {
  KernelParams,
  OpenCLProgram,
  ProgramOptions,
  RunOptions,
  RunTimings,
} from '../program/types';
import type { CommandQueues, ContextFacts } from './types';
import type { Trace } from './trace';
import type * as Deferred from './deferred';
import { checkFunction, checkString } from '../base/validate';

/** The facts of an initialised context. */
export interface ContextInfo
  extends ContextFacts, Pick<clContext, 'createProgram' | 'createBuffer'> {}

/** Most of the library, loaded at first use so that `require('nodencl')` is quick. */
const deferred = (): typeof Deferred => require('./deferred') as typeof Deferred;

/** Every OpenCL platform with its devices, as plain data. Empty where there is no driver. */
export function getPlatformInfo(): OpenCLPlatform[] {
  return deferred().detectSystemNow().platforms;
}

/** One OpenCL device, with its queues, programs and buffers. */
export class clContext {
  readonly #params: ContextParams;
  readonly #logger: Logger;
  readonly #queue: CommandQueues;
  #opening: Promise<OpenContext> | undefined;
  #open: OpenContext | undefined;
  #info: ContextInfo | undefined;
  #closing: Promise<void> | undefined;

  /** Never throws. Bad parameters make `initialise()` reject. */
  constructor(params?: ContextParams, logger?: Logger);
  /** The default device, with a logger of your own. */
  constructor(logger: Logger);
  constructor(params?: ContextParams | Logger, logger?: Logger) {
    const loggerComesFirst = logger === undefined && isLogger(params);
    this.#params = loggerComesFirst ? {} : ((params ?? {}) as ContextParams);
    this.#logger = loggerComesFirst ? params : (logger ?? console);
    const step = this.#params.overlapping ? 1 : 0;
    this.#queue = Object.freeze({ load: 0, process: step, unload: 2 * step });
    // Programs pass these as callbacks.
    for (const name of ['logBuffers', 'getPlatformInfo', 'checkContext'] as const) {
      const value = this[name].bind(this);
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
    }
  }

  /** As given to the constructor. */
  get params(): Readonly<ContextParams> {
    return this.#params;
  }

  /** Where the context prints. The default is the console. */
  get logger(): Logger {
    return this.#logger;
  }

  /** The numbers of the queues, which are there from construction. */
  get queue(): CommandQueues {
    return this.#queue;
  }

  /** There once initialised. */
  get context(): ContextInfo | undefined {
    return this.#info;
  }

  /** The selected device. */
  get device(): OpenCLDevice {
    return this.#open?.engine.device ?? this.#selectNow().info;
  }

  /** The pooled buffers. */
  get buffers(): readonly OpenCLBuffer[] {
    return this.#open?.allocator.pool.buffers() ?? [];
  }

  /** The `index` that the next new buffer gets. */
  get bufIndex(): number {
    return this.#open?.allocator.pool.nextIndex ?? 0;
  }

  /** Opens the device. Optional: every async method does so on first use. */
  async initialise(): Promise<void> {
    await this.#initialised();
  }

  /** Throws unless the context is initialised, and not yet closed. */
  checkContext(): void {
    if (this.#ready()) return;
    const message = 'The context is not initialised: await initialise() first';
    throw new OpenCLError('ERR_CONTEXT_NOT_INITIALISED', message);
  }

  /** The selected platform, with all its devices. */
  getPlatformInfo(): OpenCLPlatform {
    return structuredClone(this.#open?.platform ?? this.#selectNow().platform);
  }

  /** Builds source from `defineKernel`, and types the arguments of `run` after it. */
  createProgram<Source extends string, Name extends string = never>(
    source: KernelSource<Source>,
    options?: ProgramOptions<Name>,
  ): Promise<OpenCLProgram<ParamsOf<Source, Name>, Source>>;
  /** Builds OpenCL C, given as text or as the bytes of a file, or SPIR-V where the device takes it. */
  createProgram(
    source: string | Uint8Array | Uint32Array,
    options?: ProgramOptions,
  ): Promise<OpenCLProgram>;
  async createProgram(source: unknown, options?: unknown): Promise<OpenCLProgram> {
    const open = this.#ready() ?? (await this.#opened());
    return await open.createProgram(source, options);
  }

  /**
   * A buffer that the host may write at once.
   * @param size A number of bytes, or memory whose bytes become the contents.
   * @param type The default is the kind expected to be fastest on the device.
   * @param owner Puts the buffer in the pool, with one reference.
   */
  async createBuffer(
    size: number | Bytes,
    dir: BufDir,
    type?: BufSVMType,
    imageDims?: Partial<ImageDims>,
    owner?: string,
    id?: string,
  ): Promise<OpenCLBuffer> {
    const { allocator } = this.#ready() ?? (await this.#opened());
    const buffer = allocator.create(size, dir, type, imageDims, owner, id);
    return ArrayBuffer.isView(buffer) ? buffer : await buffer;
  }

  /** `program.run`, but when memory runs out it frees the idle buffers and tries once more. */
  async runProgram<Params = KernelParams>(
    program: Pick<OpenCLProgram<Params>, 'run'>,
    // NoInfer, as compilers before 5.4 spell it.
    params: [Params][Params extends unknown ? 0 : never],
    queueOrOptions?: number | RunOptions,
  ): Promise<RunTimings> {
    const open = this.#ready() ?? (await this.#opened());
    return await open.runProgram(program, params, queueOrOptions);
  }

  /** Awaits `task()`. When memory runs out, it frees the idle buffers and calls it once more. */
  async checkAlloc<Result>(task: () => Result | PromiseLike<Result>): Promise<Result> {
    checkFunction('task', task);
    const { allocator } = this.#ready() ?? (await this.#opened());
    return await allocator.withRetry(async () => await task());
  }

  /** Repeats a byte or a short pattern over a buffer or region, on the device. Resolves like a run. */
  async fillBuffer(target: ArrayBufferView, pattern: number | Bytes, queue = 0): Promise<void> {
    const { engine } = this.#ready() ?? (await this.#opened());
    await deferred().fillBuffer(engine, target, pattern, engine.checkQueue(queue));
  }

  /** Copies a buffer or region to the start of another, on the device. Resolves like a run. */
  async copyBuffer(source: ArrayBufferView, target: ArrayBufferView, queue = 0): Promise<void> {
    const { engine } = this.#ready() ?? (await this.#opened());
    await deferred().copyBuffer(engine, source, target, engine.checkQueue(queue));
  }

  /** Streams frames through `process`. The stages overlap if the context is overlapping. */
  createPipeline<Sizes extends InputSizes = number>(
    options: PipelineOptions<Sizes>,
  ): Pipeline<SourceFor<Sizes>> {
    if (this.#closing) throw closedError();
    return deferred().createPipeline(() => this.#opened(), this.#queue, options);
  }

  /**
   * Resolves when all that was asked of the queue before is complete. Rejects with a failure that
   * happened there after its own promise had resolved.
   */
  async waitFinish(queue = 0): Promise<void> {
    const open = this.#ready() ?? (await this.#opened());
    await open.waitFinish(open.engine.checkQueue(queue));
  }

  /** Frees every buffer of that owner, reserved or not. */
  releaseBuffers(owner: string): void {
    checkString('owner', owner);
    this.#open?.allocator.pool.freeOwnedBy(owner);
  }

  /** Logs a line for each pooled buffer. */
  logBuffers(): void {
    for (const { index, owner, numBytes, refs, reserved } of this.buffers) {
      const state = reserved ? 'reserved' : 'unreserved';
      print(this.#logger, 'log', `${index}: ${owner} ${numBytes} bytes, refs ${refs}, ${state}`);
    }
  }

  /** The bytes that buffers hold, in all and by owner. */
  memoryStats(): MemoryStats {
    const maxPoolBytes = this.#params.maxPoolBytes ?? 0;
    return (
      this.#open?.allocator.pool.stats() ?? {
        ...deferred().noMemoryUse(),
        maxPoolBytes,
        owners: {},
      }
    );
  }

  /** The latest finished commands, with a track for each queue. Needs `profiling`. */
  trace(): Trace {
    if (this.#closing) throw closedError();
    if (!this.#params.profiling) {
      throw OpenCLError.invalidArgument(
        'profiling',
        'true in a context that is traced',
        this.#params.profiling,
      );
    }
    return this.#open?.trace() ?? { traceEvents: [] };
  }

  /**
   * Finishes queued work, then frees the pool and the queues. Reserved buffers get one second to be
   * released. Buffers with no owner keep their bytes.
   */
  async close(done?: () => void): Promise<void> {
    if (done !== undefined) checkFunction('done', done);
    await (this.#closing ??= this.#close());
    done?.();
  }

  /** Closes the context at the end of an `await using` block. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  #selectNow(): Deferred.DetectedDevice {
    const { selectDevice, detectSystemNow } = deferred();
    return selectDevice(detectSystemNow(), this.#params).device;
  }

  /** The open context without a wait, which keeps commands in the order of their calls. */
  #ready(): OpenContext | undefined {
    if (this.#closing) throw closedError();
    return this.#open;
  }

  async #initialised(): Promise<OpenContext> {
    try {
      return this.#ready() ?? (await (this.#opening ??= this.#connect()));
    } catch (error) {
      if (!this.#closing) this.#opening = undefined;
      throw error;
    }
  }

  /** Like #initialised, for work that cannot go on if `close()` came in the meantime. */
  async #opened(): Promise<OpenContext> {
    const open = await this.#initialised();
    return this.#ready() ?? open;
  }

  async #connect(): Promise<OpenContext> {
    const open = await deferred().OpenContext.open(this.#params, this.#queue, this.#logger);
    this.#info = {
      ...open.facts(),
      createProgram: this.createProgram.bind(this),
      createBuffer: this.createBuffer.bind(this),
    };
    return (this.#open = open);
  }

  async #close(): Promise<void> {
    await (this.#open ?? (await this.#opening?.catch(() => undefined)))?.close();
  }
}
