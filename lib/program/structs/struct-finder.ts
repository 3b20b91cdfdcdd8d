import { mismatch, OpenCLError } from '../../base/errors';
import { QUOTED } from '../../base/options';
import { checkString } from '../../base/validate';
import type { Built } from '../probing/variants';
import { UNREADABLE } from '../arguments/struct-codec';
import { findStructs, type Shape } from './declarations';
import { measure } from './measure';
import { preprocess } from './preprocess';
import type { StructLayout } from '../struct-types';

/** The structs of one build. Nothing is read or built until one is asked for. */
export class StructFinder {
  #shapes: ReadonlyMap<string, Shape> | undefined;
  readonly #layouts = new Map<string, StructLayout>();

  constructor(private readonly built: Built) {}

  /** Has those of the types whose members can be found. */
  async layoutsOf(types: string[]): Promise<ReadonlyMap<string, StructLayout>> {
    const shapes = await this.#findShapes();
    const wanted = [...(shapes ?? [])].filter(
      ([name]) => types.includes(name) && !this.#layouts.has(name),
    );
    if (wanted.length === 0) return this.#layouts;
    const layouts = await measure(this.built, wanted);
    layouts?.forEach((layout, index) => this.#layouts.set(wanted[index]![0], layout));
    // One that the compiler balks at must not take the others with it.
    if (!layouts && wanted.length > 1) for (const [name] of wanted) await this.layoutsOf([name]);
    return this.#layouts;
  }

  /** By the name that a caller gives, in which `struct` may be left out. */
  async layoutOf(given: unknown): Promise<StructLayout> {
    const name = checkString('name', given);
    if (this.built.text === '')
      throw mismatch('name', 'a struct of OpenCL C text', `'${name}', and SPIR-V names no members`);
    const shapes = await this.#findShapes();
    const type = [name, `struct ${name}`, `union ${name}`].find((each) => shapes?.has(each));
    if (shapes && !type) {
      const known = shapes.size > 0 ? QUOTED.choices([...shapes.keys()]) : 'which has none';
      throw OpenCLError.invalidArgument('name', `a struct of the source, ${known}`, name);
    }
    const layout = type && (await this.layoutsOf([type])).get(type);
    if (layout) return layout;
    throw mismatch('name', 'a struct whose members are known', `'${name}', ${UNREADABLE}`);
  }

  async #findShapes(): Promise<ReadonlyMap<string, Shape> | undefined> {
    if (this.#shapes) return this.#shapes;
    const code = await preprocess(this.built);
    return code === undefined ? undefined : (this.#shapes = findStructs(code));
  }
}
