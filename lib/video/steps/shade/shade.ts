import { types } from 'node:util';
import { OpenCLError } from '../../../base/errors';
import { checkObject } from '../../../base/options';
import { decodeSource } from '../../../base/source-text';
import { checkString } from '../../../base/validate';
import { Refusal, show, type SourceFile } from '../../../language/text/problems';
import { fileOf } from '../../../language/text/tokens';
import { pixelForm, formOf, type Domain, type Flow } from '../../stages/flow';
import type { Link, Lowering, Planning } from '../../stages/link';
import { checkDomain } from '../inputs';
import { errorOf } from './errors';
import { readShader } from './formats/index';
import { CHAIN, type Shader } from './formats/shader';
import { BadSignature } from './formats/values';
import { blank, shadePass } from './pass';

export interface ShadeLink extends Link {
  readonly kind: 'shade';
  readonly input: Link;
  readonly pictures: ReadonlyMap<string, Link>;
  readonly domain?: Domain;
  /** A fault in what the source does is raised with the driver's, when the chain is compiled. */
  readonly shader: Shader | Refusal;
}

function checkSource(parameter: string, source: unknown, path?: string): SourceFile {
  const text = types.isUint8Array(source) ? decodeSource(source) : source;
  if (typeof text === 'string' && !text.includes('\0')) return fileOf(text, path);
  throw OpenCLError.invalidArgument(
    parameter,
    "OpenCL C, GLSL or DCTL, as text or as a text file's bytes",
    source,
  );
}

/** The pictures that a shader must be given. */
export function picturesOf({ inputs, targets = [] }: Shader): string[] {
  const own = [CHAIN, ...targets];
  return [...inputs.values()].flatMap((input) =>
    input.kind === 'picture' && !own.includes(input.name) ? input.name : [],
  );
}

function checkPictures(wanted: readonly string[], given: ReadonlyMap<string, Link>): void {
  const spare = [...given.keys()].find((name) => !wanted.includes(name));
  if (spare !== undefined) {
    const expected = `a picture that the shade reads (${wanted.join(', ') || 'it has no others'})`;
    throw OpenCLError.invalidArgument('key of pictures', expected, spare);
  }
  const missing = wanted.find((name) => !given.has(name));
  if (missing !== undefined)
    throw OpenCLError.invalidArgument(
      `pictures.${missing}`,
      'a chain, since the shade reads it',
      undefined,
    );
}

/** `files` is given the other files that are read. */
export function readSource(
  source: unknown,
  given: Record<string, unknown>,
  files: string[],
): Shader | Refusal {
  const path = given.file === undefined ? undefined : checkString('file', given.file);
  const file = checkSource('source', source, path);
  const vertex =
    given.vertex === undefined ? undefined : checkSource('vertex', given.vertex, '<vertex>');
  try {
    return readShader({ file, vertex, name: given.name, files });
  } catch (error) {
    if (error instanceof BadSignature) throw errorOf(error, files);
    if (error instanceof Refusal) return error;
    throw error;
  }
}

export function shadeLink(
  input: Link,
  source: unknown,
  options: unknown,
  pictures: ReadonlyMap<string, Link>,
): ShadeLink {
  const given = checkObject('options', ['in', 'name', 'pictures', 'file', 'vertex'], options);
  const files: string[] = [];
  const shader = readSource(source, given, files);
  const read = shader instanceof Refusal ? undefined : shader;
  if (read) checkPictures(picturesOf(read), pictures);
  return {
    kind: 'shade',
    picture: input.picture,
    input,
    pictures,
    domain: given.in === undefined ? undefined : checkDomain(given.in),
    shader,
    files,
    warnings: read?.warnings.map((warning) => show(warning, 'warning').text),
    spareValues: read?.spareValues,
  };
}

function lowerShader(shader: Shader, link: ShadeLink, planning: Planning): Flow {
  const { domain = shader.domain, picture } = link;
  const asSeen = (form: Flow['form']): Flow['form'] => ({
    ...pixelForm(form, domain),
    premultiplied: shader.isPremultiplied ?? false,
  });
  const own = planning.lower(link.input, asSeen(formOf(picture)));
  const form = asSeen(own.form);
  const pictures = new Map([[CHAIN, planning.convert(own, form)]]);
  for (const [name, other] of link.pictures)
    pictures.set(name, planning.convert(planning.lower(other, form), form));
  const { targets = [], earlyPasses = [], lastPass = 0 } = shader;
  for (const target of targets) pictures.set(target, blank(form, picture));
  for (const early of earlyPasses) {
    const under = blank(form, early.sizeIn(picture));
    pictures.set(
      early.target,
      shadePass({ shader, pictures, planning, index: early.index, under }),
    );
  }
  return shadePass({ shader, pictures, planning, index: lastPass });
}

export const lowerShade: Lowering<ShadeLink> = (link, planning) => {
  try {
    if (link.shader instanceof Refusal) throw link.shader;
    return lowerShader(link.shader, link, planning);
  } catch (error) {
    throw error instanceof Refusal ? errorOf(error, link.files ?? []) : error;
  }
};
