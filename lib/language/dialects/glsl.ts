// GLSL ES 1.00 and 3.00, and the fragment shaders of the desktop's versions.
import type { Dialect } from '../model/dialect';
import { numeric, VOID, type Numeric, type Type } from '../model/types';
import text from './glsl.glsl';
import { libraryOf, type Library } from './library';

const PREFIXES = { float: '', int: 'i', uint: 'u', bool: 'b' };
const LENGTHS = [2, 3, 4];

function nameOf({ scalar, rows, columns }: Numeric): string {
  if (columns > 1) return columns === rows ? `mat${rows}` : `mat${columns}x${rows}`;
  return rows === 1 ? scalar : `${PREFIXES[scalar as keyof typeof PREFIXES]}vec${rows}`;
}

const NUMERICS = [
  ...(['float', 'int', 'uint', 'bool'] as const).flatMap((scalar) =>
    [1, ...LENGTHS].map((rows) => numeric(scalar, rows)),
  ),
  ...LENGTHS.flatMap((rows) => LENGTHS.map((columns) => numeric('float', rows, columns))),
];

export const GLSL: Dialect = {
  isGlsl: true,
  overloadsBuiltIns: true,
  types: new Map<string, Type>([
    ['void', VOID],
    ...NUMERICS.map((type) => [nameOf(type), type] as const),
    ...LENGTHS.map(
      (length) => [`mat${length}x${length}`, numeric('float', length, length)] as const,
    ),
  ]),
  qualifiers: new Set(
    'const uniform varying attribute in out inout lowp mediump highp flat smooth noperspective centroid invariant precise'.split(
      ' ',
    ),
  ),
  unsupported:
    /^(gl_\w+|(dFd[xy]|fwidth)(Fine|Coarse)|[iu]?sampler[123CB]\w+|texture[A-Z123]\w*|texelFetch\w+|(un)?pack\w+x\d+|bit(field|Count)\w*|find[LM]SB|double|d(vec|mat)\d|frexp|noise\d)$/,
  hints: new Map([
    ['%', 'for floats it is mod(x, y)'],
    [',', 'a vector needs its type, as in vec3(r, g, b)'],
    ['saturate', 'write clamp(x, 0.0, 1.0)'],
    ['lerp', 'it is mix'],
    ['frac', 'it is fract'],
  ]),
  nameOf,
};

/** None of C's macros reaches it: `M_PI` is a name like any other. */
export const glslLibrary = (outer: Library): Library => ({
  ...libraryOf(text, GLSL, { ...outer, macros: undefined }),
  macros: libraryOf('', GLSL).macros,
});
