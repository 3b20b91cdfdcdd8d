// The controls of a DCTL. Their labels are bare words, so they are taken out before it is tokenised.
import { blankComments } from '../../../../base/source-text';
import {
  Refusal,
  Unsupported,
  type Position,
  type SourceFile,
} from '../../../../language/text/problems';
import type { EffectParameter } from '../../../stages/stage';

export interface Control {
  readonly parameter: EffectParameter;
  readonly at: Position;
  /** Of its variable. */
  readonly type: string;
  /** The names of a list's values, from 0. */
  readonly enumerators?: readonly string[];
}

const CONTROL =
  /\bDEFINE_UI_PARAMS\s*\(\s*(\w+)\s*,(.{0,200}?),\s*(DCTLUI_\w+)\s*(?:,([^{}()]*))?(?:\{([^{}]*)\}\s*,\s*\{([^{}]*)\}\s*)?\)|\bDEFINE_UI_TOOLTIP\s*\(.*\)|\bDEFINE_(UI_PARAMS|LUT|CUBE_LUT|ACES_\w+)\b/g;

const wordsOf = (list = ''): string[] => list.split(',').map((word) => word.trim());

function controlOf(
  [, name = '', label, kind, rest, names, labels]: RegExpMatchArray,
  at: Position,
): Control {
  const enumerators = names === undefined ? undefined : wordsOf(names).filter(Boolean);
  const numbers = wordsOf(rest)
    .filter(Boolean)
    .map((word) => {
      const number = enumerators?.includes(word)
        ? enumerators.indexOf(word)
        : Number({ true: 1, false: 0 }[word] ?? word.replace(/f$/i, ''));
      if (Number.isFinite(number)) return number;
      throw new Refusal(at, `expected a number for the control '${name}', but found '${word}'`);
    });
  const [value = 0, min, max] = numbers;
  const range = min === undefined || max === undefined ? {} : { min, max };
  const made = (type: string, parameter: Partial<EffectParameter>): Control => ({
    at,
    type,
    enumerators,
    parameter: {
      name,
      type,
      default: type === 'int' ? Math.trunc(value) : value,
      label: label!.trim().replace(/^"(.*)"$/, '$1'),
      ...parameter,
    },
  });
  switch (kind) {
    case 'DCTLUI_SLIDER_FLOAT':
      return made('float', range);
    case 'DCTLUI_SLIDER_INT':
      return made('int', range);
    case 'DCTLUI_VALUE_BOX':
      return made('float', {});
    case 'DCTLUI_CHECK_BOX':
      return made('int', { type: 'bool', default: value !== 0 });
    case 'DCTLUI_COLOR_PICKER':
      return made('float3', { default: [value, min ?? value, max ?? value], isColour: true });
    case 'DCTLUI_COMBO_BOX': {
      if (!enumerators)
        throw new Refusal(
          at,
          `expected a list of names and a list of labels for the control '${name}'`,
        );
      return made('int', {
        choices: enumerators.map((word, n) => ({ value: n, label: wordsOf(labels)[n] ?? word })),
      });
    }
    default:
      throw new Unsupported(at, `a control of type ${kind}`);
  }
}

/** The controls, and the file's lines with spaces in their place. */
export function takeControls(file: SourceFile): { controls: Control[]; lines: string[] } {
  const controls: Control[] = [];
  const code = blankComments(file.lines.join('\n'));
  let [done, rest, line] = [0, '', 1];
  for (const match of code.matchAll(CONTROL)) {
    const { 0: text, 1: name, 7: other, index } = match;
    const before = code.slice(done, index);
    line += before.split('\n').length - 1;
    const at = { file, line, column: index - code.lastIndexOf('\n', index) };
    if (other === 'UI_PARAMS')
      throw new Refusal(at, 'expected DEFINE_UI_PARAMS(name, label, type, default, ...)');
    if (other) throw new Unsupported(at, text);
    if (controls.some(({ parameter }) => parameter.name === name))
      throw new Refusal(at, `two controls are called '${name}'`);
    if (name) controls.push(controlOf(match, at));
    rest += before + text.replace(/[^\n]/g, ' ');
    line += text.split('\n').length - 1;
    done = index + text.length;
  }
  return { controls, lines: (rest + code.slice(done)).split('\n') };
}
