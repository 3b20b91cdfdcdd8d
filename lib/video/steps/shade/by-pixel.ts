// A function that no lanes can be made of, which the driver builds and which is called for each pixel.
import { ADDED_TO_NAMES, type AsWritten } from '../../../language/emit/as-written';
import { show, type Unsupported } from '../../../language/text/problems';
import type { UserCode } from '../../stages/stage';
import { valueUniform } from './arguments';
import { valuesOf, type Body, type Scene } from './body';
import pixelText from './by-pixel.cl';

const userCodeOf = ({ template, tokens, library }: AsWritten, fallback: Unsupported): UserCode => ({
  template,
  library: `${library}\n${pixelText}`,
  explain: ({ line, severity, message }) =>
    show(
      { at: tokens[line - 1] ?? fallback.at, message: message.replace(ADDED_TO_NAMES, '') },
      severity,
    ),
});

export function byPixel({ shader, numbers }: Scene, written: AsWritten, reason: Unsupported): Body {
  const { entry, inputs } = shader;
  const values = valuesOf(shader);
  const uniforms = values.map(({ word, words = [], parameter }) => {
    // A kernel cannot take a bool.
    const type = words.map((each) =>
      each === 'bool' && !words.includes('*') ? 'int' : written.nameOf(each),
    );
    return [word, valueUniform(parameter, type.join(' '))] as const;
  });
  const readAnywhere = new Map<number, 'byPixel'>();
  const operands = entry.parameters.slice(1).map((variable) => {
    const input = inputs.get(variable)!;
    if (input.kind !== 'picture')
      return `, $${values.find((each) => each.variable === variable)!.word}`;
    const number = numbers.get(input.name)!;
    readAnywhere.set(number, 'byPixel');
    return `, PICTURE_OF($frame${number})`;
  });
  const { file, line } = reason.at;
  return {
    statements: `EACH_PIXEL(${written.nameOf(entry.token.text)}(pixel${operands.join('')}))`,
    needsMask: true,
    cost: Infinity,
    alpha: 'written',
    readHere: new Set([0]),
    readAnywhere,
    uniforms: Object.fromEntries(uniforms),
    userCode: userCodeOf(written, reason),
    remark: `a pixel at a time, for ${reason.what.replace(/,$/, '')} at ${file.path ? `${file.path}:` : 'line '}${line}`,
  };
}
