// One run of an operation. All its kernels are asked for at the call, with no wait between them,
// so it is ordered as one run is, and runs on other queues can share its scratch memory.
import type { KernelParams, RunTimings } from '../../index';
import { checkObject } from '../../base/options';
import { allOf, sumTimings } from '../../base/runs';
import { checkRecord, isRecord } from '../../base/validate';
import { type Build, USER_PREFIX } from '../building/build';
import { split, type Split } from '../building/shape';
import { checkElementTypes, inPlace, lengthOf } from './arrays';

export class Job {
  readonly length: number;
  /** As the caller named them. */
  readonly args: KernelParams;
  /** Those that the caller's code sees, as the kernels name them. */
  readonly passed: KernelParams = {};
  readonly #queue: number | undefined;
  readonly #runs: Promise<RunTimings>[] = [];

  /** Throws for bad arguments, before anything has run. */
  constructor(
    readonly build: Build,
    given: unknown,
    queueOrOptions: unknown,
  ) {
    const { length, ...args } = checkRecord('params', given);
    const queue = isRecord(queueOrOptions)
      ? checkObject('options', ['queue'], queueOrOptions).queue
      : queueOrOptions;
    this.#queue = queue as number | undefined;
    checkElementTypes(build, args);
    build.signature.check(args, { queue: this.#queue, globalWorkItems: 0 });
    this.length = lengthOf(build, args, length);
    // Only with work to do is an empty table refused.
    if (this.length > 0) build.signature.check(args, { globalWorkItems: 1 });
    this.args = args;
    for (const { name } of build.recipe.parameters)
      this.passed[USER_PREFIX + name] = build.indexed.has(name) ? inPlace(args[name]) : args[name];
  }

  split(tile: number, maxChunks: number): Split {
    return split(this.length, tile, maxChunks, this.build.context.device.maxComputeUnits);
  }

  /** With no groups, it does nothing. */
  launch(kernel: string, groups: number, params: KernelParams): void {
    const { kernels, group } = this.build;
    const sizes = { globalWorkItems: groups * group, workItemsPerGroup: group };
    this.#runs.push(kernels.get(kernel)!.run(params, { queue: this.#queue, ...sizes }));
  }

  async finish(): Promise<RunTimings> {
    return sumTimings(await allOf(this.#runs));
  }
}
