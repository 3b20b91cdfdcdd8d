// An option of a step that is either a number, or the name of a value of `run`.
import { checkName, checkNumber, type Bounds } from '../../base/options';
import type { Uniform, Values } from './stage';

export interface Setting {
  readonly given: number | string;
  readonly bounds: Bounds;
}

export function checkSetting(parameter: string, value: unknown, bounds: Bounds): Setting {
  const given =
    typeof value === 'string' ? checkName(parameter, value) : checkNumber(parameter, value, bounds);
  return { given, bounds };
}

const valueOf = ({ given, bounds }: Setting, values: Values): number =>
  typeof given === 'number' ? given : checkNumber(given, values[given], bounds);

const typeOf = ({ bounds }: Setting): string => (bounds.isInteger ? 'int' : 'float');

/** A kernel argument that is worked out from a setting for each run. */
export function derived(
  type: string,
  setting: Setting,
  derive: (value: number) => unknown,
): Uniform {
  const { given } = setting;
  let last: { value: number; result: unknown } | undefined;
  return {
    kind: 'value',
    type,
    needs: typeof given === 'string' ? [{ name: given, type: typeOf(setting) }] : [],
    get(values) {
      const value = valueOf(setting, values);
      if (last?.value !== value) last = { value, result: derive(value) };
      return last.result;
    },
  };
}

export const uniformOf = (setting: Setting): Uniform =>
  derived(typeOf(setting), setting, (value) => value);
