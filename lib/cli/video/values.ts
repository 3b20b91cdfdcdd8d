// The parameters of shades, from --set and from the clip.
import { OpenCLError, type clContext } from '../../index';
import type { EffectParameter } from '../../video/index';

const ARRAYS = new Map<string, { from(values: number[]): ArrayBufferView & Iterable<number> }>([
  ['float', Float32Array],
  ['int', Int32Array],
  ['uint', Uint32Array],
  ['short', Int16Array],
  ['ushort', Uint16Array],
  ['char', Int8Array],
  ['uchar', Uint8Array],
]);

async function parse(
  context: clContext,
  { name, type }: EffectParameter,
  text: string,
): Promise<unknown> {
  const words = text.split(',').map((word) => word.trim());
  const numbers = words.map((word) => (word ? Number({ true: 1, false: 0 }[word] ?? word) : NaN));
  const [, element = '', lanes, pointer] = /^(\D+?)(\d*)(\*?)$/.exec(type) ?? [];
  const count = Number(lanes || 1);
  const array = ARRAYS.get(element);
  const fits = pointer
    ? array && numbers.length % count === 0
    : [1, count].includes(numbers.length);
  if (!fits || numbers.some(Number.isNaN)) {
    const expected = pointer || count > 1 ? 'numbers with commas between' : 'a number';
    throw OpenCLError.invalidArgument(`--set ${name}`, `${expected}, for a ${type}`, text);
  }
  if (pointer) {
    const elements = array!.from(numbers);
    if (element !== 'float' && [...elements].some((value, at) => value !== numbers[at]))
      throw OpenCLError.invalidArgument(`--set ${name}`, `numbers that fit a ${element}`, text);
    return await context.createBuffer(elements, 'readonly');
  }
  return count === 1
    ? numbers[0]
    : Array.from({ length: count }, (_, at) => numbers[at] ?? numbers[0]);
}

/** Which frame is being made. */
export interface Moment {
  index: number;
  /** In seconds. */
  time: number;
}

/**
 * The values of one frame.
 * @param offered Values for the parameters of those names that are not set.
 */
export async function bindValues(
  context: clContext,
  parameters: readonly EffectParameter[],
  given: ReadonlyMap<string, string>,
  offered: ReadonlyMap<string, (moment: Moment) => number>,
): Promise<(moment: Moment) => Record<string, unknown>> {
  const names = parameters.map(({ name }) => name);
  const unknown = [...given.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const expected = `a parameter of the shade (${names.join(', ') || 'it has none'})`;
    throw OpenCLError.invalidArgument('--set', expected, unknown);
  }
  const missing = parameters.filter(({ name }) => !given.has(name) && !offered.has(name));
  if (missing.length > 0) {
    const flags = missing.map(({ name, type }) => `--set ${name}=<${type}>`);
    throw new OpenCLError('ERR_MISSING_ARGS', `The shade needs ${flags.join(' ')}`);
  }
  const getters = await Promise.all(
    parameters.map(async (parameter) => {
      const text = given.get(parameter.name);
      const value = text === undefined ? undefined : await parse(context, parameter, text);
      return text === undefined ? offered.get(parameter.name)! : () => value;
    }),
  );
  return (moment) => Object.fromEntries(names.map((name, at) => [name, getters[at]!(moment)]));
}
