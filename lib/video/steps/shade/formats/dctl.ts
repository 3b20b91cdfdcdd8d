// A DCTL: `__DEVICE__ float3 transform(...)`, of a pixel or of textures. Its origin is at the top left.
import { DCTL, dctlLibrary } from '../../../../language/dialects/dctl';
import { libraryOf, once, type Library } from '../../../../language/dialects/library';
import type { Routine, Variable } from '../../../../language/model/nodes';
import { Scope } from '../../../../language/model/scope';
import { FLOAT, INT, numeric } from '../../../../language/model/types';
import { parse } from '../../../../language/parse/parse';
import { Refusal, Unsupported } from '../../../../language/text/problems';
import { takeControls, type Control } from './dctl-controls';
import { pictureLibrary } from './pictures';
import type { Input, Shader, ShaderSource } from './shader';
import { checkName, tokensOf } from './values';

/** A texture is the number of a channel. */
const dctlHost = once(() =>
  libraryOf(
    `#define __TEXTURE__ const int
    #define DEFINE_DCTL_ALPHA_MODE_STRAIGHT enum { __isStraight };
    #define DEFINE_DCTL_ALPHA_MODE_PREMULTIPLY
    typedef Pixel __Pixel;
    const int TIMELINE_FRAME_INDEX;
    float _tex2D(int channel, int x, int y) { return __readPixel(__frame.__index, x, y)[channel]; }
    float _tex2D(int channel, float x, float y) { return _tex2D(channel, (int)x, (int)y); }`,
    DCTL,
    dctlLibrary(pictureLibrary()),
  ),
);

/** The statement that calls it. */
function callOf({ token, result, parameters }: Routine): string {
  const channels = result === numeric('float', 4) ? ['r', 'g', 'b', 'a'] : ['r', 'g', 'b'];
  const types = parameters.map(({ type }) => type);
  const kind = types[4];
  const isRight =
    result === numeric('float', channels.length) &&
    types.length === 4 + channels.length &&
    (kind === INT || kind === FLOAT) &&
    types.every((type, at) => type === (at < 4 ? INT : kind));
  if (!isRight)
    throw new Refusal(
      token,
      'expected transform to take the width, the height, x, y, and a float or a __TEXTURE__ for each element of its float3 or float4',
    );
  const given = channels.map((name, at) => (kind === INT ? at : `__p.${name}`));
  return `__p.${channels.join('')} = transform(__frame.width, __frame.height, __p.x, __p.y, ${given.join()});`;
}

/** The controls' variables, within the names of their lists. */
function declared(controls: readonly Control[]): Library {
  const numbers = new Map<string, number>();
  for (const { parameter, enumerators = [], at } of controls) {
    for (const name of [parameter.name, ...enumerators]) checkName(name, at, DCTL, dctlHost());
    for (const [number, name] of enumerators.entries()) {
      if ((numbers.get(name) ?? number) !== number)
        throw new Refusal(at, `'${name}' is ${number} here, but was ${numbers.get(name)} before`);
      numbers.set(name, number);
    }
  }
  const lists = [...numbers].map(([name, number]) => `enum { ${name} = ${number} };`);
  const variables = controls.map(({ type, parameter }) => `${type} ${parameter.name};`);
  return libraryOf(variables.join('\n'), DCTL, libraryOf(lists.join('\n'), DCTL, dctlHost()));
}

export function readDctl(source: ShaderSource): Shader {
  const { controls, lines } = takeControls(source.file);
  const host = declared(controls);
  const text = tokensOf(source, host, lines);
  const unit = parse(text.tokens, DCTL, host.scope);
  const named = (name: string): Routine | undefined =>
    unit.routines.find(({ token }) => token.text === name);
  const transform = named('transform');
  if (!transform)
    throw new Unsupported(
      named('transition')?.token ?? text.tokens.at(-1)!,
      'a DCTL with no transform function',
    );
  const adapter = libraryOf(
    `__Pixel __main(__Pixel __p) { ${callOf(transform)} return __p; }`,
    DCTL,
    { scope: new Scope(unit.scope) },
  );
  const variableOf = (name: string): Variable => host.scope.find(name) as Variable;
  const frame = variableOf('TIMELINE_FRAME_INDEX');
  const inputs = new Map<Variable, Input>(
    controls.map(({ parameter }) => [variableOf(parameter.name), { kind: 'value', parameter }]),
  );
  if (unit.used.has(frame))
    inputs.set(frame, { kind: 'value', parameter: { name: 'frame', type: 'int', default: 0 } });
  return {
    name: 'transform',
    domain: 'signal',
    isPremultiplied: transform.parameters.length === 8 && !unit.scope.names.has('__isStraight'),
    entry: adapter.scope.overloadsOf('__main')[0]![0]!,
    globals: [...host.globals, ...unit.globals],
    inputs,
    spareValues: ['frame'],
    warnings: [...text.warnings, ...unit.warnings],
    unsupported: unit.unsupported,
  };
}
