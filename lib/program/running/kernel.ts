import { addon, newTicket, outcomeOf } from '../../native/channel';
import { turnIfDue } from '../../native/pacing';
import type { Engine } from '../../device/engine';
import { type NativeKernel, type NativeProgram, RunSlot, Settle, Status } from '../../native/addon';
import { ArgumentPlan } from '../arguments/argument-plan';
import type { FindPointee } from '../arguments/element-types';
import { nameFinding } from './check-errors';
import { reachesOf } from './overrun';
import { type Geometry, workItemsOf } from '../geometry';
import { describeParameter, type ResolvedType } from '../arguments/parameters';
import { PlainArrays } from '../arguments/plain-arrays';
import { type MemoryArgument, RunBlock } from '../arguments/run-block';
import type { KernelParameter, RunTimings, WorkGroupLimits } from '../types';

interface Observed {
  isFinal: boolean;
}

const NO_ARRAYS: Uint8Array[] = [];

const hasReachedDevice = ({ allocation }: MemoryArgument): unknown => allocation?.reachedDevice;

function toTimings(slots: ArrayLike<number>): RunTimings {
  const dataToKernel = Math.round(slots[0]!);
  const kernelExec = Math.max(Math.ceil(slots[1]!), 1);
  const dataFromKernel = Math.round(slots[2]!);
  const totalTime = Math.max(Math.ceil(slots[3]!), dataToKernel + kernelExec + dataFromKernel);
  return { dataToKernel, kernelExec, dataFromKernel, totalTime };
}

async function runNothing(): Promise<RunTimings> {
  await turnIfDue();
  return { dataToKernel: 0, kernelExec: 0, dataFromKernel: 0, totalTime: 0 };
}

function limitsOf(native: NativeKernel): WorkGroupLimits {
  const { maxGroupSize: maxSize, preferredMultiple, requiredGroupSize, localBytes } = native;
  const required = requiredGroupSize[0] ? { requiredSize: Object.freeze(requiredGroupSize) } : {};
  return Object.freeze({ maxSize, preferredMultiple, ...required, localBytes });
}

/** One kernel of a build. */
export class Kernel {
  readonly name: string;
  readonly parameters: readonly KernelParameter[];
  readonly limits: WorkGroupLimits;
  readonly #plan: ArgumentPlan;
  /** Missing while in use, since a getter among the arguments may run this kernel too. */
  #spareBlock: RunBlock | undefined;
  #hasRun = false;
  readonly #guardLimit: number;

  constructor(
    readonly engine: Engine,
    private readonly program: NativeProgram,
    private readonly index: number,
    typedefs?: ReadonlyMap<string, ResolvedType>,
    findPointee?: FindPointee,
  ) {
    const native = program.kernels[index]!;
    this.name = native.name;
    this.limits = limitsOf(native);
    this.parameters = Object.freeze(
      native.parameters.map((each) => Object.freeze(describeParameter(each, typedefs))),
    );
    this.#guardLimit = engine.settings.checks ? engine.device.maxMemAllocSize : 0;
    this.#plan = new ArgumentPlan(engine, this, findPointee);
  }

  /** Refuses arguments that `run` would refuse. */
  check(params: unknown, geometry?: Geometry): void {
    const block = this.#newBlock();
    if (geometry) block.setGeometry(geometry);
    this.#plan.pack(block, params);
  }

  /**
   * Throws for bad arguments. With `untilFinished`, it resolves on completion in an overlapping
   * context too. Work that needs no wait gets no async function, to keep bursts cheap.
   */
  run(
    params: unknown,
    queue: number,
    geometry: Geometry,
    untilFinished = false,
  ): Promise<RunTimings> {
    const block = this.#spareBlock ?? this.#newBlock();
    this.#spareBlock = undefined;
    block.setGeometry(geometry);
    this.#plan.pack(block, params);
    this.engine.assertOpen();
    if (!block.hasWork) return runNothing();
    const { warnings } = block;
    const running = this.#start(block, queue, geometry, untilFinished);
    // A short program would otherwise close its context before it had been warned.
    return warnings ? running.finally(() => warnings) : running;
  }

  #start(
    block: RunBlock,
    queue: number,
    geometry: Geometry,
    untilFinished: boolean,
  ): Promise<RunTimings> {
    if (this.engine.settings.checks) return this.#runChecked(block, queue, workItemsOf(geometry));
    if (block.hasPlainArrays) return this.#runWithPlainArrays(block, queue);
    return this.#submit(
      block,
      queue,
      untilFinished ? Settle.WhenFinished : this.#settleFor(block.memory),
      NO_ARRAYS,
    );
  }

  /** It waits for the end, so that the run itself reports what the checks find. */
  async #runChecked(block: RunBlock, queue: number, workItems: number): Promise<RunTimings> {
    const { memory } = block;
    for (const { allocation, writes, name } of memory) {
      if (writes) allocation?.assertWritable(`${name} of kernel ${this.name}`);
    }
    try {
      return await this.#runWithPlainArrays(
        block,
        queue,
        reachesOf(this.parameters, memory, workItems),
      );
    } catch (error) {
      throw nameFinding(error, this, memory, workItems);
    }
  }

  async #runWithPlainArrays(
    block: RunBlock,
    queue: number,
    reaches?: number[],
  ): Promise<RunTimings> {
    const plain = new PlainArrays(block);
    let timings: RunTimings | undefined;
    try {
      return (timings = await this.#submit(
        block,
        queue,
        Settle.WhenFinished,
        plain.arrays,
        reaches,
      ));
    } finally {
      plain.finish(timings !== undefined);
    }
  }

  #submit(
    block: RunBlock,
    queue: number,
    settle: Settle,
    arrays: Uint8Array[],
    reaches?: number[],
  ): Promise<RunTimings> {
    const { engine } = this;
    const ticket = newTicket();
    const observer = engine.settings.profiling && settle !== Settle.WhenFinished ? newTicket() : 0;
    block.slots[RunSlot.Observer] = observer;
    const status = addon().run(
      engine.id,
      queue,
      settle,
      ticket,
      block.bytes,
      arrays,
      this.#guardLimit,
      reaches,
    );
    const { memory } = block;
    const timings = toTimings(block.slots);
    block.reset();
    this.#spareBlock = block;

    const outcome = engine.follow<number[]>(status, settle, ticket);
    const observed =
      observer !== 0 && status !== Status.Finished ? this.#observe(observer, timings) : undefined;
    if (outcome) return this.#await(outcome, timings, memory, observed);
    if (settle !== Settle.Never) this.#noteRun(memory);
    return Promise.resolve(timings);
  }

  async #await(
    outcome: Promise<number[] | undefined>,
    timings: RunTimings,
    memory: MemoryArgument[],
    observed?: Observed,
  ): Promise<RunTimings> {
    const slots = await outcome;
    if (slots && !observed?.isFinal) Object.assign(timings, toTimings(slots));
    this.#noteRun(memory);
    return timings;
  }

  #noteRun(memory: MemoryArgument[]): void {
    this.#hasRun = true;
    for (const { allocation } of memory) if (allocation) allocation.reachedDevice = true;
  }

  /** A first run waits for the driver's answer, since that is when it runs out of resources. */
  #settleFor(memory: MemoryArgument[]): Settle {
    if (!this.engine.settings.overlapping) return Settle.WhenFinished;
    return this.#hasRun && memory.every(hasReachedDevice) ? Settle.Never : Settle.WhenIssued;
  }

  /** Fills in the device's times once there are any. A failure is reported by waitFinish. */
  #observe(ticket: number, timings: RunTimings): Observed {
    const state = { isFinal: false };
    outcomeOf<number[]>(ticket, this.engine).then(
      (slots) => {
        Object.assign(timings, toTimings(slots));
        state.isFinal = true;
      },
      () => undefined,
    );
    return state;
  }

  #newBlock(): RunBlock {
    const block = new RunBlock(this.parameters.length, this.#plan.valueSize);
    block.slots[RunSlot.Program] = this.program.id;
    block.slots[RunSlot.Kernel] = this.index;
    return block;
  }
}
