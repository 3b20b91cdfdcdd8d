import { performance } from 'node:perf_hooks';
import { addon } from '../../native/channel';
import type { Engine } from '../../device/engine';
import { mismatch, OpenCLError } from '../../base/errors';
import { countErrors, explainBuildFailure, translateLog } from './diagnostics';
import { Kernel } from '../running/kernel';
import type { ResolvedType } from '../arguments/parameters';
import { StructFinder } from '../structs/struct-finder';
import { findFirstKernel } from './first-kernel';
import { resolveTypedefs } from './typedefs';
import { build, type Built, isRefusedSource } from '../probing/variants';
import { assemble } from './translation-unit';

/** Source that has been built. */
export interface Build {
  built: Built;
  kernels: ReadonlyMap<string, Kernel>;
  typedefs: ReadonlyMap<string, ResolvedType> | undefined;
  structs: StructFinder;
  seconds: number;
  firstKernel(): Promise<string>;
}

/** A program that generates its source must not keep every build for ever. */
const MAX_CACHED_BUILDS = 256;

/** Builds a context's programs, each source once. */
export class Compiler {
  readonly #cache = new Map<string, Promise<Build>>();
  readonly #dropped: FinalizationRegistry<number>;

  constructor(private readonly engine: Engine) {
    this.#dropped = new FinalizationRegistry((id) => addon().release(engine.id, id));
  }

  async compile(
    source: string,
    given: Record<string, unknown>,
  ): Promise<{ build: Build; log: string }> {
    const unit = await assemble(source, given, this.engine.traits.followsLineMarks);
    const options = ['-cl-kernel-arg-info', ...unit.options].join(' ');
    const key = `${options}\0${unit.text}`;
    const pending = this.#cache.get(key) ?? this.#build(unit.text, options);
    this.#cache.delete(key);
    if (unit.isSelfContained) this.#cache.set(key, pending);
    if (this.#cache.size > MAX_CACHED_BUILDS) this.#cache.delete(this.#cache.keys().next().value!);
    try {
      const done = await pending;
      return { build: done, log: translateLog(done.built.program.log, unit) };
    } catch (error) {
      this.#cache.delete(key);
      throw error instanceof OpenCLError && error.call === 'clBuildProgram'
        ? explainBuildFailure(error, unit)
        : error;
    }
  }

  /** In the caller's language, or else the device's newest. That refuses some valid 1.2 source. */
  async #buildInSomeLanguage(text: string, given: string): Promise<Built> {
    const { engine } = this;
    const attempt = async (options: string): Promise<Built> => ({
      engine,
      text,
      options,
      program: await build(engine, text, options),
    });
    if (given.includes('-cl-std=')) return await attempt(given);
    const { language } = engine.traits;
    try {
      return await attempt(`-cl-std=${language} ${given}`);
    } catch (error) {
      if (language === 'CL1.2' || !isRefusedSource(error)) throw error;
      return await attempt(`-cl-std=CL1.2 ${given}`).catch((second: unknown) => {
        // The language with fewer complaints is the one that the source was written in.
        throw isRefusedSource(second) && countErrors(second) >= countErrors(error) ? error : second;
      });
    }
  }

  async #build(text: string, options: string): Promise<Build> {
    const { engine } = this;
    const began = performance.now();
    const built = await this.#buildInSomeLanguage(text, options);
    const { program } = built;
    // Every Kernel holds `program`, so the native one lasts until the last of them is dropped.
    this.#dropped.register(program, program.id);
    if (program.kernels.length === 0)
      throw mismatch('source', 'at least one kernel', 'source with none');

    const structs = new StructFinder(built);
    const typedefs = await resolveTypedefs(built, structs);
    let first: string | undefined;
    return {
      kernels: new Map(
        program.kernels.map(({ name }, index) => [
          name,
          new Kernel(engine, program, index, typedefs),
        ]),
      ),
      built,
      typedefs,
      structs,
      seconds: (performance.now() - began) / 1000,
      firstKernel: async () => (first ??= await findFirstKernel(built)),
    };
  }
}
