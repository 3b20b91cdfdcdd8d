// Builds the kernels of one operation.
import { clContext, OpenCLError, type OpenCLProgram, type ProgramOptions } from '../../index';
import { checkObject } from '../../base/options';
import { blankComments } from '../../base/source-text';
import chunksText from '../kernels/chunks.cl';
import { builtInType, declareSamples, type ElementType, measureSamples } from './elements';
import { declare, type Parameter } from './parameters';
import { chooseShape, type Shape } from './shape';
import { explain, join, type Part, PREFIX, quote } from './source';

/** The keys of `SourceOptions`. */
export const SOURCE_KEYS = ['shape', 'preamble', 'defines', 'includeDirs', 'buildOptions'];
/** Keeps the caller's parameters apart from the variables of the library's kernels. */
export const USER_PREFIX = 'user_';

export interface Request {
  readonly context: clContext;
  readonly options: Record<string, unknown>;
  readonly shape: Shape;
}

export async function openRequest(
  context: unknown,
  given: unknown,
  keys: readonly string[],
): Promise<Request> {
  if (!(context instanceof clContext))
    throw OpenCLError.invalidArgument('context', 'a clContext', context);
  const options = { ...checkObject('options', keys, given) };
  await context.initialise();
  return { context, options, shape: chooseShape(context, options.shape) };
}

export interface Recipe {
  readonly name: string;
  /** The typedefs of the caller's types. */
  readonly types?: readonly Part[];
  /** What the caller's code sees, which the kernels pass on to it. */
  readonly parameters: readonly Parameter[];
  /** The other arrays that `run` takes. */
  readonly others?: readonly Parameter[];
  /** The caller's code, in functions. */
  readonly functions: readonly Part[];
  readonly kernels: readonly string[];
  /** The type that a group's work-items share through local memory. */
  readonly total?: string;
  /** Whether a total is read back. */
  readonly returnsTotal?: boolean;
}

export interface Build extends Request {
  readonly recipe: Recipe;
  /** A kernel that is never run. It has the parameters of `run`, and so checks its arguments. */
  readonly signature: OpenCLProgram;
  readonly kernels: ReadonlyMap<string, OpenCLProgram>;
  readonly elements: ReadonlyMap<string, ElementType>;
  /** The arrays that need no more than the alignment of their elements. */
  readonly indexed: ReadonlySet<string>;
  /** The work-items of a group. */
  readonly group: number;
  /** The local memory for `$scanGroup`. */
  readonly room: { localBytes: number };
}

/** Ends those of the caller's macros that have the name of a variable in the kernels. */
function undefine({ preamble, defines }: Request['options'], kernels: string): string {
  const names = [
    ...((preamble as string | undefined)?.match(/(?<=#\s*define\s+)\w+/g) ?? []),
    ...Object.keys(defines ?? {}),
  ];
  const variables = new Set(blankComments(kernels).match(/(?<![\w$])\w+(?![\w(])/g));
  return names.flatMap((name) => (variables.has(name) ? `#undef ${name}` : [])).join('\n');
}

function partsOf({ options, shape }: Request, recipe: Recipe, samples: string[]): Part[] {
  const { name, types = [], parameters, others = [], functions, kernels } = recipe;
  const listed = (text: (parameter: Parameter) => string): string =>
    parameters.map((each) => `, ${text(each)} ${USER_PREFIX}${each.name}`).join('');
  return [
    '#ifdef cl_khr_fp16\n#pragma OPENCL EXTENSION cl_khr_fp16 : enable\n#endif',
    '#define $INLINE static inline __attribute__((always_inline))',
    quote('preamble', options.preamble ?? '', true),
    '',
    ...types,
    `kernel void $${name}(`,
    ...declare([...parameters, ...others]).slice(1),
    ') {}',
    ...functions,
    declareSamples(samples),
    `#define $CPU ${Number(shape.isCpu)}`,
    `#define $RUN ${shape.run}`,
    `#define $MAX_GROUP ${shape.maxGroup}`,
    `#define $PARAMETERS ${listed(({ type }) => type)}`,
    `#define $ARGUMENTS ${listed(() => '')}`,
    undefine(options, kernels.join('\n')),
    chunksText,
    ...kernels,
  ];
}

/** Code that takes an array's address may cast it to a wider type. */
function indexedArrays({ preamble, defines }: Request['options'], recipe: Recipe): Set<string> {
  const code = [
    ...recipe.functions.flatMap((part) =>
      typeof part === 'string' || part.name === 'parameters' ? [] : part.lines,
    ),
    ...((preamble as string | undefined)?.match(/#\s*define(\\\r?\n|.)*/g) ?? []),
    ...Object.values(defines ?? {}).map(String),
  ].join('\n');
  const isIndexed = ({ name, element }: Parameter): boolean =>
    element !== undefined &&
    !new RegExp(`(?<!&)&[\\s(]*${name}\\b|(?<![.\\w])${name}\\b(?!\\s*\\[)`).test(code);
  return new Set(recipe.parameters.filter(isIndexed).map(({ name }) => name));
}

/** The largest power of two that every kernel allows, and for which local memory has room. */
function groupFor({ context, shape }: Request, kernels: OpenCLProgram[], bytes: number): number {
  const { maxWorkItemSizes, localMemSize } = context.device;
  const limits = kernels.flatMap(({ workGroup }) => [
    workGroup.maxSize,
    // Less one item's share, which a driver may spend on alignment.
    (localMemSize - workGroup.localBytes) / bytes - 1,
  ]);
  const most = Math.min(shape.maxGroup, maxWorkItemSizes[0] ?? 1, ...limits);
  return 2 ** Math.floor(Math.log2(Math.max(most, 1)));
}

export async function build(request: Request, recipe: Recipe): Promise<Build> {
  const { parameters, others = [], total = 'uint', returnsTotal } = recipe;
  const held = [...parameters, ...others].flatMap(({ element }) => element ?? []);
  const names = [...new Set([total, ...held])];
  const samples = names.filter((name) =>
    name === total && returnsTotal ? !builtInType(name)?.read : !builtInType(name),
  );
  const parts = partsOf(request, recipe, samples);
  const { defines, includeDirs, buildOptions } = request.options as ProgramOptions;
  const name = PREFIX + recipe.name;
  const signature = await request.context
    .createProgram(join(parts), { name, defines, includeDirs, buildOptions })
    .catch((error: unknown) => {
      throw explain(error, parts);
    });

  const types = [
    ...names.flatMap((each) => builtInType(each) ?? []),
    ...(await measureSamples(signature, samples)),
  ];
  const elements = new Map(types.map((type) => [type.name, type]));
  const kernels = new Map(
    signature.kernelNames
      .filter((each) => each.startsWith(PREFIX) && each !== name)
      .map((each) => [each.slice(PREFIX.length), signature.kernel(each)]),
  );
  const bytesPerItem = 2 * elements.get(total)!.size;
  const group = groupFor(request, [...kernels.values()], bytesPerItem);
  const room = { localBytes: group * bytesPerItem };
  const indexed = indexedArrays(request.options, recipe);
  return { ...request, recipe, signature, kernels, elements, indexed, group, room };
}
