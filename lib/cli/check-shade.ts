// `nodencl check`, for a file that is an effect and not kernels.
import { OpenCLError } from '../base/errors';
import { blankComments, decodeSource } from '../base/source-text';
import type { clContext } from '../context/context';
import { Refusal } from '../language/text/problems';
import { fileOf } from '../language/text/tokens';
import { source, type EffectParameter } from '../video/index';
import { formatOf, OWN } from '../video/steps/shade/formats/index';
import { picturesOf, readSource } from '../video/steps/shade/shade';
import type { Report } from './report';

export interface ShadeFile {
  readonly file: string;
  readonly contents: Buffer;
  readonly title: string;
  /** Those that it reads besides the chain. */
  readonly pictures: readonly string[];
}

/** Nothing, if it has kernels, or a `Pixel` of its own. */
export function findShade(file: string, contents: Buffer): ShadeFile | undefined {
  const text = decodeSource(contents);
  const [format = OWN, code] = [formatOf(fileOf(text)), blankComments(text)];
  const isKernels = !/\bPixel\s+\w+\s*\(/.test(code) || /\b(__)?kernel\b|\bPixel\s*;/.test(code);
  if (format === OWN && isKernels) return undefined;
  try {
    const shader = readSource(contents, { file }, []);
    const pictures = shader instanceof Refusal ? [] : picturesOf(shader);
    return { file, contents, title: format.title, pictures };
  } catch (error) {
    // No function takes our Pixel, since a header has declared another.
    if (error instanceof OpenCLError && !error.diagnostics && /#\s*include/.test(code))
      return undefined;
    throw error;
  }
}

function describeValue({ type, name, default: given, min, max }: EffectParameter): string {
  const range = min === undefined || max === undefined ? '' : ` (${String(min)} to ${String(max)})`;
  return `${type} ${name}${given === undefined ? '' : ` = ${String(given)}`}${range}`;
}

export async function checkShade(
  context: clContext,
  { file, contents, title, pictures }: ShadeFile,
): Promise<Report> {
  const blank = source('$picture', { format: 'rgbaf32', width: 16, height: 16, colour: 'bt709' });
  const given = Object.fromEntries(pictures.map((name) => [name, blank]));
  const effect = await blank.shade(contents, { file, pictures: given }).compile(context);
  const { parameters, passes, warnings } = effect;
  const inputs = [...pictures.map((name) => `Picture ${name}`), ...parameters.map(describeValue)];
  const slow = passes.flat().flatMap((words) => /a pixel at a time.*/.exec(words) ?? []);
  const lines = [
    ...warnings,
    `${title}, with ${inputs.join(', ') || 'no values'}`,
    ...slow.map((words) => `It runs ${words}, which is slow on a CPU`),
  ];
  return { ok: true, data: { parameters, pictures, passes, warnings }, text: lines.join('\n') };
}
