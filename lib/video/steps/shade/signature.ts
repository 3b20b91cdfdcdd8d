// Finds the user's function, and the values that it takes.
import { OpenCLError } from '../../../index';
import type { FunctionOutline, Outline } from './outline';
import { showDiagnostic } from './rewrite';
import type { Token } from './tokens';

export interface ShadeParameter {
  readonly name: string;
  /** The words of its type, with a `*` for a pointer or an array. */
  readonly type: readonly string[];
}

export interface Signature {
  readonly name: string;
  /** After the pixel. */
  readonly parameters: readonly ShadeParameter[];
}

const EXAMPLE = 'Pixel shade(Pixel p) { ... }';

const textsOf = (tokens: readonly Token[]): string[] => tokens.map(({ text }) => text);

/** An error at a token of the user's source, as the compiler would give it. */
export function errorAt(
  { line, column }: Token,
  message: string,
  lines: readonly string[],
): OpenCLError {
  const diagnostic = { line: line + 1, column: column + 1, severity: 'error' as const, message };
  const error = new OpenCLError(
    'ERR_INVALID_ARG_VALUE',
    `Invalid source:\n${showDiagnostic(diagnostic, lines)}`,
  );
  return Object.assign(error, { parameter: 'source', diagnostics: [diagnostic] });
}

const isPixel = (tokens: readonly Token[] = []): boolean => {
  const texts = textsOf(tokens);
  return texts.includes('Pixel') && !texts.includes('*') && !texts.includes('[');
};

const isShade = ({ head, parameters, hasBody }: FunctionOutline): boolean =>
  hasBody && isPixel(head) && isPixel(parameters[0]);

function parameterOf(
  tokens: readonly Token[],
  after: Token,
  lines: readonly string[],
): ShadeParameter {
  const bracket = textsOf(tokens).indexOf('[');
  const declaration = bracket < 0 ? tokens : tokens.slice(0, bracket);
  const name = declaration.at(-1);
  if (name?.kind !== 'name' || declaration.length < 2)
    throw errorAt(name ?? after, 'expected a parameter with a type and a name', lines);
  const words = [...textsOf(declaration.slice(0, -1)), ...(bracket < 0 ? [] : ['*'])].map((word) =>
    word.replace(/^__/, ''),
  );
  const pointee = words.slice(0, Math.max(words.indexOf('*'), 0));
  const isReadOnly =
    pointee.includes('constant') || (pointee.includes('global') && pointee.includes('const'));
  const isValue =
    pointee.length === 0 && !words.some((word) => /^(Pixel|image\w+_t|sampler_t)$/.test(word));
  if (!isValue && !isReadOnly) {
    throw errorAt(
      name,
      `expected a scalar, a vector or a 'global const' pointer for '${name.text}'`,
      lines,
    );
  }
  if (name.text === 'output')
    throw errorAt(name, "expected a name other than 'output', which is the output frame's", lines);
  return { name: name.text, type: words.filter((word) => !['restrict', 'private'].includes(word)) };
}

export function findSignature(
  { functions }: Outline,
  name: unknown,
  lines: readonly string[],
): Signature {
  const shades = functions.filter(isShade);
  const found = shades.find((each) => name === undefined || each.name.text === name);
  if (shades.length === 0) {
    throw OpenCLError.invalidArgument(
      'source',
      `a function that takes and returns a Pixel, as in ${EXAMPLE}`,
      lines.join('\n'),
    );
  }
  if (!found)
    throw OpenCLError.invalidArgument(
      'name',
      `one of ${shades.map((each) => each.name.text).join(', ')}`,
      name,
    );
  return {
    name: found.name.text,
    parameters: found.parameters.slice(1).map((tokens) => parameterOf(tokens, found.name, lines)),
  };
}
