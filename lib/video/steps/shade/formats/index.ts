// Tells a source's format by what is in it.
import { OpenCLError } from '../../../../base/errors';
import { blankComments } from '../../../../base/source-text';
import type { SourceFile } from '../../../../language/text/problems';
import { readDctl } from './dctl';
import { readIsf } from './isf';
import { findHeader } from './isf-header';
import { readOpenCL } from './opencl';
import type { Shader, ShaderSource } from './shader';
import { readShadertoy } from './shadertoy';
import { readTransition } from './transition';
import { BadSignature, positionIn, RESERVED } from './values';

export interface Format {
  /** As a noun. */
  readonly title: string;
  read(source: ShaderSource): Shader;
}

export const OWN: Format = { title: 'A shade function', read: readOpenCL };

/** Nothing would say what its inputs are. */
function refuseBare(file: SourceFile, code: string): never {
  throw new BadSignature(
    positionIn(file, code, code.search(/\bmain\s*\(/)),
    "a shader with 'main' needs ISF's JSON comment before its code, to name its inputs",
  );
}

/** Nothing, if it has the marks of none. */
export function formatOf({ lines }: SourceFile): Format | undefined {
  const text = lines.join('\n');
  const code = blankComments(text);
  const words = code.replace(/\s+/g, ' ');
  const header = findHeader(text, code);
  // A function of ours may call pasted code of any other format.
  const definesPixel = /\bstruct Pixel ?\{|\} ?Pixel ?;/.test(words);
  if (!definesPixel && /\bPixel \w+ ?\( ?(const )?Pixel\b/.test(words)) return OWN;
  if (header !== undefined && /\bvoid main ?\(/.test(words))
    return { title: 'An ISF shader', read: (source) => readIsf(source, header) };
  if (/\bvec4 transition ?\(/.test(words))
    return { title: 'A gl-transition', read: readTransition };
  if (/\bvoid mainImage ?\(/.test(words))
    return { title: 'A Shadertoy image', read: readShadertoy };
  if (/\b__DEVICE__ (inline )?float[34] trans(form|ition) ?\(/.test(words))
    return { title: 'A DCTL', read: readDctl };
  if (/\bvoid main ?\(/.test(words) && /\b(gl_Frag\w+|vec4)\b/.test(words))
    return { title: 'A fragment shader', read: ({ file }) => refuseBare(file, code) };
  return undefined;
}

/** A control gains `_` where `run` or the format has a use for its name, so the file need not change. */
function withNamesApart(shader: Shader): Shader {
  const values = [...shader.inputs].flatMap(([variable, input]) =>
    input.kind === 'value' ? { variable, input, name: input.parameter.name } : [],
  );
  const renamed = values.filter(({ variable, name }) => variable.token.text !== name);
  const taken = [...RESERVED, ...renamed.map(({ name }) => name)];
  const inputs = new Map(shader.inputs);
  for (const { variable, input } of values) {
    let name = variable.token.text;
    if (name !== input.parameter.name || !taken.includes(name)) continue;
    while (values.some((each) => each.name === name)) name += '_';
    inputs.set(variable, { ...input, parameter: { ...input.parameter, name } });
  }
  return { ...shader, inputs };
}

export function readShader(source: ShaderSource): Shader {
  const format = formatOf(source.file) ?? OWN;
  if (format !== OWN && source.name !== undefined)
    throw OpenCLError.invalidArgument(
      'name',
      'none, as only OpenCL C has a choice of functions',
      source.name,
    );
  return withNamesApart(format.read(source));
}
