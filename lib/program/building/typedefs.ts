// Drivers report a parameter's type by the name of its typedef. This finds what each stands for.
import { addon } from '../../native/channel';
import { describeParameter, needsResolving, type ResolvedType } from '../arguments/parameters';
import type { StructFinder } from '../structs/struct-finder';
import { Questions } from '../probing/questions';
import type { Built } from '../probing/variants';

type Typedefs = Map<string, ResolvedType>;

/** For each type in need, one parameter that has it. */
function unresolvedIn({ program }: Built): Map<string, [kernel: number, parameter: number]> {
  const places = new Map<string, [number, number]>();
  for (const [kernel, { parameters }] of program.kernels.entries()) {
    for (const [index, parameter] of parameters.entries())
      if (needsResolving(parameter)) places.set(describeParameter(parameter).type, [kernel, index]);
  }
  return places;
}

async function identify(
  built: Built,
  types: string[],
  withNames: boolean,
): Promise<Typedefs | undefined> {
  const questions = new Questions(built);
  const asked = types.map((type) => ({
    type,
    name: withNames ? questions.builtInType(type) : undefined,
    size: questions.integer(`sizeof(${type})`),
  }));
  if (!(await questions.ask())) return undefined;
  return new Map(asked.map(({ type, name, size }) => [type, { name: name?.(), size: size() }]));
}

export async function resolveTypedefs(
  built: Built,
  finder: StructFinder,
): Promise<Typedefs | undefined> {
  const places = unresolvedIn(built);
  if (places.size === 0) return undefined;
  const types = [...places.keys()];
  // A compiler that is not Clang can still give the sizes, and the values are then passed as bytes.
  const typedefs = (await identify(built, types, true)) ?? (await identify(built, types, false));
  const structs = [...(typedefs ?? [])].filter(([, { name }]) => name === undefined);
  if (!typedefs || structs.length === 0) return typedefs;

  const { engine, program } = built;
  const layouts = await finder.layoutsOf(structs.map(([type]) => type));
  for (const [type, resolved] of structs) {
    const members = layouts.get(type)?.members;
    if (!members) continue;
    const driverSize = await engine.request<number>((ticket) =>
      addon().acceptedSize(engine.id, program.id, ...places.get(type)!, resolved.size, ticket),
    );
    typedefs.set(type, { ...resolved, members, driverSize });
  }
  return typedefs;
}
