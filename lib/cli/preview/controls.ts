// What control suits each parameter of an effect.
import type { EffectParameter } from '../../video/index';
import type { Control } from './page/protocol';

type Lanes = number | boolean | readonly number[] | undefined;

const laneOf = (value: Lanes, lane: number): number | undefined =>
  typeof value === 'object' ? value[lane] : value === undefined ? undefined : Number(value);

/** Where a parameter gives no ends, there is room to double its value, and 0 may go either way. */
function rangeOf(
  parameter: EffectParameter,
  lane: number,
  value: number,
  isInteger: boolean,
): [number, number] {
  const [min, max] = [laneOf(parameter.min, lane), laneOf(parameter.max, lane)];
  const reach = parameter.isColour ? 1 : Math.max(isInteger ? 10 : 2, 2 * Math.abs(value));
  const isSigned = value <= 0 && !parameter.isColour && !parameter.type.startsWith('u');
  return [Math.min(min ?? (isSigned ? -reach : 0), value), Math.max(max ?? reach, value)];
}

function kindOf(
  { type, choices, isColour, default: usual }: EffectParameter,
  lanes: number,
): Control['kind'] {
  if (type.endsWith('*')) return 'text';
  if (type === 'bool' || typeof usual === 'boolean') return 'switch';
  if (choices) return 'list';
  return isColour && lanes >= 3 ? 'colour' : 'sliders';
}

/** As `--set` would give it. */
export const defaultText = ({ default: usual }: EffectParameter): string | undefined =>
  usual === undefined ? undefined : [usual].flat().map(Number).join();

/** The text of `--set` in the numbers that a control holds. What is wrong stays, to be refused. */
function inNumbers(
  { choices = [], isColour }: EffectParameter,
  lanes: number,
  text: string,
): string {
  const plain = (words: string): string => words.trim().toLowerCase();
  const choice =
    choices.find(({ value }) => value === Number(text)) ??
    choices.find(({ label }) => plain(label) === plain(text));
  if (choice) return String(choice.value);
  const lacksAlpha = isColour && lanes === 4 && text.split(',').length === 3;
  return text.replace(/\btrue\b/gi, '1').replace(/\bfalse\b/gi, '0') + (lacksAlpha ? ',1' : '');
}

/** With no default and no `--set`, a value starts at 1, or as near as its range allows. */
export function controlOf(parameter: EffectParameter, given: string | undefined): Control {
  const { name, type, label = name, choices = [] } = parameter;
  const count = Number(/\d*(?=\*?$)/.exec(type)![0] || 1);
  const kind = kindOf(parameter, count);
  const lanes = Array.from({ length: kind === 'text' ? 0 : count }, (_, lane) => lane);
  const guess = (lane: number): number =>
    choices[0]?.value ??
    Math.min(
      Math.max(1, laneOf(parameter.min, lane) ?? 1),
      laneOf(parameter.max, lane) ?? Infinity,
    );
  const text = given ?? defaultText(parameter) ?? lanes.map(guess).join();
  const initial = inNumbers(parameter, count, text);
  const values = initial.split(',').map((word) => Number(word) || 0);
  const isInteger = !/^(float|double|half)/.test(type);
  const ranges = lanes.map((lane) =>
    rangeOf(parameter, lane, values[lane] ?? values[0]!, isInteger),
  );
  return { name, label, type, kind, initial, ranges, isInteger, choices };
}
