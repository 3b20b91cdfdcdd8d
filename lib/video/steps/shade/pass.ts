// One pass of a shader, as a stage. A picture that it reads only at the pixel being made is fused
// with it. One that it reads anywhere else is first put in memory.
import { SUPPORT } from '../../../language/emit/lanes';
import { Unsupported } from '../../../language/text/problems';
import { through, type Flow, type Form } from '../../stages/flow';
import type { Planning } from '../../stages/link';
import { sizeOf, type Stage, type Uniform } from '../../stages/stage';
import { isSignal, type Body, type Scene } from './body';
import { byPixel } from './by-pixel';
import type { Shader, Size } from './formats/shader';
import { inLanes } from './in-lanes';
import { makeReadable } from './sampling';
import template from './shade.cl';

export interface ShadePass {
  readonly shader: Shader;
  readonly index: number;
  /** All in one form. One that is put in memory is replaced, for the passes that follow. */
  readonly pictures: Map<string, Flow>;
  readonly planning: Planning;
  /** The picture whose pixels it makes anew, if that is not the chain. */
  readonly under?: Flow;
}

/** A short function is quicker with a copy for each part of a span, and a long one slow to build. */
const MOST_UNROLLED = { spans: 60, pairs: 500 };

const BLANK = 'STAGE($stage) { EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = 0; }';

/** Transparent black. */
export const blank = (form: Form, { width, height }: Size): Flow => ({
  stage: { template: BLANK },
  form,
  width,
  height,
  hasAlpha: true,
  unbounded: false,
  isCheap: true,
});

function bodyOf(scene: Scene): Body {
  try {
    return inLanes(scene);
  } catch (error) {
    const { asWritten } = scene.shader;
    if (error instanceof Unsupported && asWritten) return byPixel(scene, asWritten(), error);
    throw error;
  }
}

export function shadePass({ shader, index, pictures, planning, under }: ShadePass): Flow {
  const names = [...(under ? [undefined] : []), ...pictures.keys()];
  const flows = names.map((name) => (name === undefined ? under! : pictures.get(name)!));
  const numbers = new Map(
    names.flatMap((name, n) => (name === undefined ? [] : [[name, n] as const])),
  );
  const scene = { shader, index, flows, numbers };
  const body = bodyOf(scene);
  const uniforms: Record<string, Uniform> = { ...body.uniforms, size0: sizeOf(flows[0]!) };
  const libraries = new Set([SUPPORT]);
  const readers: Record<string, string> = {};
  for (const [n, name] of names.entries()) {
    if (body.statements.includes(`$size${n}.`)) uniforms[`size${n}`] = sizeOf(flows[n]!);
    const access = body.readAnywhere.get(n);
    if (!access) continue;
    const { flow, suffix, libraries: needed } = makeReadable(flows[n]!, access, planning);
    for (const library of needed) libraries.add(library);
    for (const read of ['readPixels', 'readBetween']) readers[`${read}${n}`] = read + suffix;
    if (name !== undefined) pictures.set(name, flow);
    flows[n] = flow;
    uniforms[`frame${n}`] = flow.stage.uniforms!.frame!;
  }
  const beside = [...body.readHere].filter((n) => n > 0);
  const [own, ...others] = planning.fit(flows[0]!, ...beside.map((n) => flows[n]!));
  const stage: Stage = {
    template,
    perPixel: others.length === 0 || undefined,
    inLoop: body.cost > MOST_UNROLLED.spans ? 'last' : undefined,
    words: [
      `shade ${shader.name}${shader.earlyPasses?.length ? `, pass ${index}` : ''}`,
      body.remark,
    ]
      .filter(Boolean)
      .join(', '),
    inputs: Object.fromEntries(others.map((other, at) => [`other${at}`, other.stage])),
    libraries: [...libraries],
    userCode: body.userCode,
    uniforms,
    constants: {
      ...Object.fromEntries([0, ...beside].map((n, slot) => [`slot${n}`, slot])),
      ...readers,
      tables: body.tables ?? '',
      statements: body.statements,
      needsMask: body.needsMask,
      count: 1 + others.length,
      samples: body.readAnywhere.size > 0,
      isShort: body.cost <= MOST_UNROLLED.spans,
      isLong: body.cost > MOST_UNROLLED.pairs,
      isSignal: isSignal(scene),
      writesAlpha: body.alpha !== 'kept',
      clampsAlpha: !under,
    },
  };
  const pulls = others.map((_, at) => `PULL($other${at}, x, y, spans[${at + 1}]);`).join(' ');
  const hasAlpha = body.alpha === 'kept' ? own.hasAlpha : body.alpha === 'written';
  return through(
    own,
    { ...stage, template: template.replace('$pullOthers', () => pulls) },
    { hasAlpha, unbounded: true },
  );
}
