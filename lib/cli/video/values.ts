// The parameters of shades, from --set and from the clip.
import { OpenCLError, type clContext } from '../../index';
import type { EffectParameter, Size } from '../../video/index';

const ARRAYS = new Map<string, { from(values: number[]): ArrayBufferView & Iterable<number> }>([
  ['float', Float32Array],
  ['int', Int32Array],
  ['uint', Uint32Array],
  ['short', Int16Array],
  ['ushort', Uint16Array],
  ['char', Int8Array],
  ['uchar', Uint8Array],
]);
const TRUTHS = new Map([
  ['true', 1],
  ['false', 0],
]);

function refuse({ name }: EffectParameter, expected: string, text: string): never {
  throw OpenCLError.invalidArgument(`--set ${name}`, expected, text);
}

const numbersOf = (text: string): number[] =>
  text
    .split(',')
    .map((word) => word.trim().toLowerCase())
    .map((word) => TRUTHS.get(word) ?? (word ? Number(word) : NaN));

/** By its value, or else by what the list calls it. */
function choiceOf(parameter: EffectParameter, text: string): number {
  const { choices = [] } = parameter;
  const plain = (label: string): string => label.trim().toLowerCase();
  const choice =
    choices.find(({ value }) => text.trim() && value === Number(text)) ??
    choices.find(({ label }) => plain(label) === plain(text));
  const all = choices.map(({ value, label }) => `${value} (${label})`);
  return choice?.value ?? refuse(parameter, `one of ${all.join(', ')}`, text);
}

async function parse(
  context: clContext,
  parameter: EffectParameter,
  text: string,
): Promise<unknown> {
  const { type, choices, isColour } = parameter;
  if (choices) return choiceOf(parameter, text);
  const [, element = '', lanes, pointer] = /^(\D+?)(\d*)(\*?)$/.exec(type) ?? [];
  const count = Number(lanes || 1);
  const numbers = numbersOf(text);
  if (isColour && count === 4 && numbers.length === 3) numbers.push(1);
  if (element === 'bool' && numbers.some((number) => number !== 0 && number !== 1))
    refuse(parameter, 'true or false', text);
  const array = ARRAYS.get(element);
  const fits = pointer
    ? array && numbers.length % count === 0
    : [1, count].includes(numbers.length);
  if (!fits || numbers.some(Number.isNaN)) {
    const expected = pointer || count > 1 ? 'numbers with commas between' : 'a number';
    refuse(parameter, `${expected}, for a ${type}`, text);
  }
  if (!pointer)
    return count === 1
      ? numbers[0]
      : Array.from({ length: count }, (_, at) => numbers[at] ?? numbers[0]);
  // In memory, a vector of three takes the room of four.
  const padded = numbers.flatMap((number, at) =>
    count === 3 && at % 3 === 2 ? [number, 0] : number,
  );
  const elements = array!.from(padded);
  if (element !== 'float' && [...elements].some((value, at) => value !== padded[at]))
    refuse(parameter, `numbers that fit a ${element}`, text);
  return await context.createBuffer(elements, 'readonly');
}

/** Which frame is being made. */
export interface Moment {
  index: number;
  /** In seconds. */
  time: number;
}

/** Values for the parameters of those names that are not set. */
export type Offered = ReadonlyMap<string, (moment: Moment) => number>;

export interface Output extends Size {
  /** The usual spacing of its frames. */
  period: number;
  /** From 0 at the first frame to 1 at the last, where those are known. */
  progress?: (moment: Moment) => number;
}

/** A `width` or a `height` with a default is the shade's own, such as a line's. */
export function offeredTo(parameters: readonly EffectParameter[], output: Output): Offered {
  const sides = (['width', 'height'] as const).filter((side) =>
    parameters.some((each) => each.name === side && each.default === undefined),
  );
  return new Map<string, (moment: Moment) => number>([
    ...sides.map((side) => [side, () => output[side]] as const),
    ...(output.progress ? [['progress', output.progress] as const] : []),
    ['frame', ({ index }) => index],
    ['time', ({ time }) => time],
    ['timeDelta', () => output.period],
  ]);
}

/** The values of one frame. Those that are neither given nor offered keep their defaults. */
export async function bindValues(
  context: clContext,
  parameters: readonly EffectParameter[],
  given: ReadonlyMap<string, string>,
  offered: Offered,
): Promise<(moment: Moment) => Record<string, unknown>> {
  const names = parameters.map(({ name }) => name);
  const unknown = [...given.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const expected = `a parameter of the shade (${names.join(', ') || 'it has none'})`;
    throw OpenCLError.invalidArgument('--set', expected, unknown);
  }
  const unset = parameters.filter(({ name }) => !given.has(name));
  const missing = unset.filter((each) => each.default === undefined && !offered.has(each.name));
  if (missing.length > 0) {
    const flags = missing.map(({ name, type }) => `--set ${name}=<${type}>`);
    throw new OpenCLError('ERR_MISSING_ARGS', `The shade needs ${flags.join(' ')}`);
  }
  const fixed: Record<string, unknown> = {};
  for (const parameter of parameters.filter(({ name }) => given.has(name)))
    fixed[parameter.name] = await parse(context, parameter, given.get(parameter.name)!);
  const changing = [...offered].filter(([name]) => unset.some((each) => each.name === name));
  return (moment) => ({
    ...fixed,
    ...Object.fromEntries(changing.map(([name, valueAt]) => [name, valueAt(moment)])),
  });
}
