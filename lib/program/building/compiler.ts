import { performance } from 'node:perf_hooks';
import { addon } from '../../native/channel';
import type { NativeProgram } from '../../native/addon';
import type { Engine } from '../../device/engine';
import { mismatch, OpenCLError } from '../../base/errors';
import { countErrors, explainBuildFailure, translateLog } from './diagnostics';
import type { FindPointee } from '../arguments/element-types';
import { Kernel } from '../running/kernel';
import type { ResolvedType } from '../arguments/parameters';
import { StructFinder } from '../structs/struct-finder';
import { entryPointsOf, type Module, readModule } from '../spirv/module';
import { Signatures } from '../spirv/signatures';
import { findFirstKernel } from './first-kernel';
import { pointeeFinder } from './pointees';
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

function refusePreprocessing(options: Record<string, unknown>): void {
  for (const key of ['defines', 'includeDirs']) {
    if (Object.keys(options[key] ?? {}).length > 0)
      throw OpenCLError.invalidArgument(
        key,
        'none for SPIR-V, which has no preprocessor',
        options[key],
      );
  }
}

function kernelsOf(
  { engine, program }: Built,
  typedefs: Build['typedefs'],
  findPointee?: FindPointee,
): Build['kernels'] {
  return new Map(
    program.kernels.map(({ name }, index) => [
      name,
      new Kernel(engine, program, index, typedefs, findPointee),
    ]),
  );
}

/** Builds a context's programs, each source once. */
export class Compiler {
  readonly #cache = new Map<string, Promise<Build>>();
  readonly #dropped: FinalizationRegistry<number>;

  constructor(readonly engine: Engine) {
    this.#dropped = new FinalizationRegistry((id) => addon().release(engine.id, id));
  }

  async compile(
    source: string | Uint8Array,
    given: Record<string, unknown>,
  ): Promise<{ build: Build; log: string }> {
    const module = typeof source === 'string' ? undefined : readModule(this.engine, source);
    if (module) refusePreprocessing(given);
    const text = typeof source === 'string' ? source : '';
    const unit = await assemble(text, given, this.engine.traits.followsLineMarks);
    const options = ['-cl-kernel-arg-info', ...unit.options].join(' ');
    try {
      const make = (): Promise<Build> =>
        module ? this.#buildModule(module, options) : this.#build(unit.text, options);
      const key = `${options}\0${module?.bytes.toString('latin1') ?? unit.text}`;
      const done = await (unit.isSelfContained ? this.#once(key, make) : make());
      return { build: done, log: translateLog(done.built.program.log, unit) };
    } catch (error) {
      throw error instanceof OpenCLError && error.call === 'clBuildProgram'
        ? explainBuildFailure(error, unit)
        : error;
    }
  }

  async #once(key: string, make: () => Promise<Build>): Promise<Build> {
    const pending = this.#cache.get(key) ?? make();
    this.#cache.delete(key);
    this.#cache.set(key, pending);
    if (this.#cache.size > MAX_CACHED_BUILDS) this.#cache.delete(this.#cache.keys().next().value!);
    try {
      return await pending;
    } catch (error) {
      this.#cache.delete(key);
      throw error;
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

  async #buildModule(module: Module, options: string): Promise<Build> {
    const { engine } = this;
    const began = performance.now();
    const program = await engine.request<NativeProgram>((ticket) =>
      addon().build(engine.id, module.bytes, options, ticket),
    );
    this.#dropped.register(program, program.id);
    const signatures = new Signatures(module, engine.device.addressBits / 8);
    for (const kernel of program.kernels) {
      const parameters = signatures.of(kernel.name, kernel.parameters);
      if (parameters.length !== kernel.parameters.length) {
        const expected = `a module in which ${kernel.name} has the ${kernel.parameters.length} parameters that the driver finds`;
        throw mismatch('source', expected, `one with ${parameters.length}`);
      }
      kernel.parameters = parameters;
    }
    const built = { engine, text: '', options, program };
    const [first] = entryPointsOf(module).keys();
    return {
      kernels: kernelsOf(built, signatures.structs),
      built,
      typedefs: signatures.structs,
      structs: new StructFinder(built),
      seconds: (performance.now() - began) / 1000,
      firstKernel: async () => first!,
    };
  }

  async #build(text: string, options: string): Promise<Build> {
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
      kernels: kernelsOf(built, typedefs, pointeeFinder(built)),
      built,
      typedefs,
      structs,
      seconds: (performance.now() - began) / 1000,
      firstKernel: async () => (first ??= await findFirstKernel(built)),
    };
  }
}
