// Asks the compiler where each member of a struct lies, and what it is.
import { type Answer, Questions } from '../probing/questions';
import { type Built, nameAsWritten } from '../probing/variants';
import type { Shape } from './declarations';
import type { StructLayout, StructMember } from '../struct-types';

/** The questions about one struct. A path, such as `lights[0].colour`, leads from its start. */
class Survey {
  constructor(
    private readonly built: Built,
    private readonly questions: Questions,
    private readonly struct: string,
  ) {}

  layout(shape: Shape): Answer<StructLayout> {
    const size = this.questions.integer(`sizeof(${this.struct})`);
    const members = this.#members(shape, '', () => 0);
    return () => ({ size: size(), members: members() });
  }

  #members(shape: Shape, prefix: string, start: Answer<number>): Answer<readonly StructMember[]> {
    const members = [...shape.members!].map((member) => this.#member(...member, prefix, start));
    return () => Object.freeze(members.map((member) => Object.freeze(member())));
  }

  #member(name: string, shape: Shape, prefix: string, start: Answer<number>): Answer<StructMember> {
    const { built, questions, struct } = this;
    const paths = Array.from(
      { length: shape.dimensions + 1 },
      (_, depth) => prefix + name + '[0]'.repeat(depth),
    );
    const offset = questions.integer(`__builtin_offsetof(${struct}, ${paths[0]})`);
    const sizes = paths.map((path) => questions.integer(`sizeof(${this.#value(path)})`));
    const element = this.#element(shape, paths.at(-1)!, offset);
    return () => ({
      name: nameAsWritten(built.engine, built.text, name),
      offset: offset() - start(),
      size: sizes[0]!(),
      lengths: Object.freeze(sizes.slice(1).map((size, depth) => sizes[depth]!() / size() || 0)),
      ...element(),
    });
  }

  #element(
    shape: Shape,
    path: string,
    offset: Answer<number>,
  ): Answer<Pick<StructMember, 'type' | 'members' | 'enumerators'>> {
    if (shape.isPointer) return () => ({ type: 'bytes' });
    if (shape.members) {
      const members = this.#members(shape, `${path}.`, offset);
      return () => ({ type: 'struct', members: members() });
    }
    const { questions } = this;
    const declared = `__typeof__(${this.#value(path)})`;
    const builtIn = questions.builtInType(declared);
    const isBool = questions.integer(`__builtin_types_compatible_p(${declared}, _Bool)`);
    const values = shape.enumerators?.map((name) => [name, questions.integer(name)] as const);
    return () => {
      const type = isBool() ? 'bool' : (builtIn() ?? 'bytes');
      const named = values?.map(([name, value]) => [
        nameAsWritten(this.built.engine, this.built.text, name),
        type === 'uint' ? value() >>> 0 : value(),
      ]);
      const enumerators = named && (Object.fromEntries(named) as Record<string, number>);
      return enumerators ? { type, enumerators: Object.freeze(enumerators) } : { type };
    };
  }

  #value(path: string): string {
    return `((${this.struct}*)0)->${path}`;
  }
}

/** The layouts, in one build. Nothing if the compiler refuses a question about any of them. */
export async function measure(
  built: Built,
  structs: [name: string, shape: Shape][],
): Promise<StructLayout[] | undefined> {
  const questions = new Questions(built);
  const layouts = structs.map(([name, shape]) => new Survey(built, questions, name).layout(shape));
  return (await questions.ask()) ? layouts.map((layout) => layout()) : undefined;
}
