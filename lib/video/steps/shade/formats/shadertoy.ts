// One image pass of Shadertoy: `void mainImage(out vec4 colour, in vec2 place)`.
import { once } from '../../../../language/dialects/library';
import type { Variable } from '../../../../language/model/nodes';
import { checkVaryings, entryOf, hostOf, hostValues, parseShader, uniformsOf } from './glsl';
import { CHAIN, type Input, type Shader, type ShaderSource } from './shader';

const CHANNELS = [0, 1, 2, 3].map((n) => `iChannel${n}`);

const VALUES = {
  iTime: { name: 'time', default: 0 },
  iFrame: { name: 'frame', default: 0 },
  iTimeDelta: { name: 'timeDelta', default: 0.04 },
  iMouse: { name: 'mouse', default: [0, 0, 0, 0] },
  iDate: { name: 'date', default: [0, 0, 0, 0] },
};

/** What else shows each of those. */
const KIN: Readonly<Record<string, readonly string[]>> = {
  iTime: ['iGlobalTime', 'iChannelTime'],
  iTimeDelta: ['iFrameRate'],
};

const shadertoyHost = once(() =>
  hostOf(
    `#define GL_ES 1
    #define HW_PERFORMANCE 1
    const sampler2D ${CHANNELS.join()};
    const float iTime, iTimeDelta;
    const float iGlobalTime = iTime, iChannelTime[4] = float[4](iTime, iTime, iTime, iTime);
    const float iFrameRate = 1.0 / iTimeDelta, iSampleRate = 44100.0;
    const int iFrame;
    const vec4 iMouse, iDate;
    const vec3 iResolution = vec3(__size, 1);
    const vec3 iChannelResolution[4] = vec3[4](${CHANNELS.map((name) => `vec3(${name}.width, ${name}.height, 1)`).join()});`,
    300,
  ),
);

export function readShadertoy(source: ShaderSource): Shader {
  const host = shadertoyHost();
  const { unit, warnings } = parseShader(source, host);
  checkVaryings(unit);
  const isUsed = ({ token: { text } }: Variable): boolean =>
    [text, ...(KIN[text] ?? [])].some((name) => unit.used.has(host.scope.find(name)!));
  const pictures = CHANNELS.flatMap((name, at): [Variable, Input][] => {
    const variable = host.scope.find(name) as Variable;
    return at === 0 || unit.used.has(variable)
      ? [[variable, { kind: 'picture', name: at === 0 ? CHAIN : name }]]
      : [];
  });
  return {
    name: 'mainImage',
    domain: 'signal',
    // Shadertoy shows no alpha, so its shaders leave anything there.
    entry: entryOf(
      'vec4 __c = vec4(0, 0, 0, 1); mainImage(__c, gl_FragCoord.xy); return __shown(vec4(__c.rgb, 1), __p.rgba);',
      unit.scope,
      source,
      'void mainImage(out vec4 colour, in vec2 place)',
    ),
    globals: [...host.globals, ...unit.globals],
    inputs: new Map([...pictures, ...hostValues(host, isUsed, VALUES), ...uniformsOf(unit)]),
    spareValues: ['time', 'frame'],
    warnings,
  };
}
