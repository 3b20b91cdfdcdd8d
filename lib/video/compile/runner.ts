// Runs the built passes of an effect, frame after frame.
import {
  OpenCLError,
  type clContext,
  type KernelParams,
  type OpenCLBuffer,
  type RunTimings,
} from '../../index';
import { checkObject, checkOneOf } from '../../base/options';
import { allOf, sumTimings } from '../../base/runs';
import { FrameBinder, overlap, type BoundFrame } from '../formats/frames';
import { buildPass, type BuiltPass } from './build';

import { storesReadBy, type Plan } from './planner';
import { uniformsOf, type EffectParameter, type Uniform, type Values } from '../stages/stage';
import { Storage } from './storage';

type Frames = ReadonlyMap<string, BoundFrame>;

/** Work-items read their neighbours' pixels, so nothing can be made in place. */
function checkApart(frames: Frames, given: unknown): void {
  const written = frames.get('output')!.extents;
  for (const [name, { extents }] of frames) {
    if (name === 'output' || !extents.some((read) => written.some((plane) => overlap(read, plane))))
      continue;
    throw OpenCLError.invalidArgument('output', `memory that does not overlap ${name}`, given);
  }
}

/** The key of `run` that a kernel's parameter comes from. */
function keyOf(uniform: Uniform | undefined): string | undefined {
  if (uniform?.kind === 'frame') return uniform.store.name;
  return uniform?.kind === 'value' ? uniform.needs[0]?.name : undefined;
}

/** Throws an error again. A kernel's argument gets the name that the user knows it by. */
function refuse(error: unknown, { bindings }: BuiltPass): never {
  if (!(error instanceof OpenCLError) || !error.parameter) throw error;
  const rename = (text: string): string =>
    text.replace(
      /\bvalue(\d+)_\w*/g,
      (name, index: string) => keyOf(bindings[Number(index)]?.uniform) ?? name,
    );
  const renamed = new OpenCLError(error.code, rename(error.message));
  throw Object.assign(renamed, { parameter: rename(error.parameter) });
}

export class Runner {
  readonly parameters: readonly EffectParameter[];
  readonly #binders = new Map<string, FrameBinder>();
  readonly #keys: string[];
  readonly #storage = new Storage();
  #passes: BuiltPass[] = [];
  #isDisposed = false;

  /** `subject` is what errors call the argument of `run`. */
  constructor(
    private readonly context: clContext,
    readonly plan: Plan,
    private readonly subject: string,
  ) {
    const stores = plan.frames.flatMap((frame) => [...storesReadBy(frame.pass), frame]);
    for (const { name, format, width, height } of stores) {
      if (name !== undefined) this.#binders.set(name, new FrameBinder(format, width, height));
    }
    const needs = plan.frames
      .flatMap(({ pass }) => uniformsOf(pass.input))
      .flatMap((uniform) => (uniform.kind === 'value' ? uniform.needs : []));
    const taken = needs.find(({ name }) => this.#binders.has(name));
    if (taken)
      throw OpenCLError.invalidArgument(
        'name of a value',
        "one that no source has, other than 'output'",
        taken.name,
      );
    // Steps may share a value, which must be given if any has no default for it.
    const names = [...new Set(needs.map(({ name }) => name))];
    this.parameters = names.map((name) => {
      const sharing = needs.filter((each) => each.name === name);
      return sharing.findLast((each) => each.default === undefined) ?? sharing[0]!;
    });
    this.#keys = [...new Set([...this.#binders.keys(), ...names, ...(plan.spareKeys ?? [])])];
  }

  bytesOf(name: string): number {
    return this.#binders.get(name)!.layout.bytes;
  }

  async build(lanes: number): Promise<void> {
    const { context, plan } = this;
    this.#passes = await Promise.all(
      plan.frames.map((frame) => buildPass(context, plan, frame, lanes)),
    );
    try {
      await this.#storage.allocate(context, plan);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  async run(given: unknown, queue: unknown): Promise<RunTimings> {
    if (this.#isDisposed)
      throw new OpenCLError('ERR_EFFECT_DISPOSED', 'The effect has been freed by dispose()');
    const values = checkObject(this.subject, this.#keys, given);
    const frames = new Map<string, BoundFrame>();
    for (const [name, binder] of this.#binders) frames.set(name, binder.bind(name, values[name]));
    checkApart(frames, values.output);
    const { context } = this;
    const chosen = checkOneOf('queue', context.queue.process > 0 ? [0, 1, 2] : [0], queue ?? 0);
    const runs = this.#passes.map((pass) => ({
      pass,
      params: this.#paramsOf(pass, frames, values),
    }));
    // All are checked before any runs, so that a refusal leaves the output as it was.
    for (const { pass, params } of runs) {
      try {
        pass.program.check(params);
      } catch (error) {
        refuse(error, pass);
      }
    }
    // Every byte of a whole buffer is written. The core knows whether that saves a transfer.
    (values.output as Partial<OpenCLBuffer>).discard?.();
    // If memory runs out they all run again, as a later pass may have read what was never written.
    const timings = await context.checkAlloc(() =>
      allOf(runs.map(({ pass, params }) => pass.program.run(params, chosen))),
    );
    return timings.length === 1 ? timings[0]! : sumTimings(timings);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#storage.free();
  }

  #paramsOf(pass: BuiltPass, frames: Frames, values: Values): KernelParams {
    const params: KernelParams = {};
    for (const { uniform, parameters } of pass.bindings) {
      if (uniform.kind === 'frame') {
        const { store } = uniform;
        const { memory, shape } =
          store.name === undefined
            ? this.#storage.intermediates.get(store)!
            : frames.get(store.name)!;
        parameters.forEach((name, plane) => (params[name] = memory[plane] ?? null));
        params[parameters.at(-1)!] = shape;
      } else {
        params[parameters[0]!] =
          uniform.kind === 'table' ? this.#storage.tables.get(uniform.data) : uniform.get(values);
      }
    }
    return params;
  }
}
