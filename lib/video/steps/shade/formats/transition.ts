// A transition of gl-transitions: `vec4 transition(vec2 uv)`.
import { once } from '../../../../language/dialects/library';
import type { Variable } from '../../../../language/model/nodes';
import { checkVaryings, entryOf, hostOf, hostValues, parseShader, uniformsOf } from './glsl';
import { CHAIN, type Input, type Shader, type ShaderSource } from './shader';

const transitionHost = once(() =>
  hostOf(
    `#define GL_ES 1
    const sampler2D __from, __to;
    float progress, ratio = __size.x / __size.y;
    vec4 getFromColor(vec2 uv) { return texture(__from, uv); }
    vec4 getToColor(vec2 uv) { return texture(__to, uv); }`,
    100,
  ),
);

export function readTransition(source: ShaderSource): Shader {
  const host = transitionHost();
  const { unit, warnings } = parseShader(source, host);
  checkVaryings(unit);
  const picture = (variable: string, name: string): [Variable, Input] => [
    host.scope.find(variable) as Variable,
    { kind: 'picture', name },
  ];
  return {
    name: 'transition',
    domain: 'signal',
    entry: entryOf(
      'return __crossed(transition(__uv), texture(__to, __uv));',
      unit.scope,
      source,
      'vec4 transition(vec2 uv)',
    ),
    globals: [...host.globals, ...unit.globals],
    inputs: new Map([
      picture('__from', CHAIN),
      picture('__to', 'to'),
      ...hostValues(host, () => true, { progress: { min: 0, max: 1 } }),
      ...uniformsOf(unit),
    ]),
    warnings,
  };
}
