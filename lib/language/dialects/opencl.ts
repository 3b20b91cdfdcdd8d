// OpenCL C.
import type { Dialect } from '../model/dialect';
import { newStruct, numeric, SCALARS, VOID, type Type } from '../model/types';
import commonText from './common.cl';
import instructionsText from './instructions.cl';
import { libraryOf, once } from './library';
import mathsText from './maths.cl';

const QUALIFIERS = `global constant local private generic const volatile restrict static inline extern register
  typedef kernel read_only write_only read_write`;

const OPAQUE =
  'sampler_t event_t image1d_t image1d_buffer_t image1d_array_t image2d_t image2d_array_t image3d_t atomic_int atomic_uint';

const TYPES = new Map<string, Type>([
  ['void', VOID],
  ...SCALARS.flatMap((scalar) =>
    (scalar === 'bool' ? [1] : [1, 2, 3, 4, 8, 16]).map(
      (rows) => [`${scalar}${rows > 1 ? rows : ''}`, numeric(scalar, rows)] as const,
    ),
  ),
  ...['size_t', 'uintptr_t'].map((name) => [name, numeric('ulong')] as const),
  ...['ptrdiff_t', 'intptr_t'].map((name) => [name, numeric('long')] as const),
  ...OPAQUE.split(' ').map((name) => [name, { ...newStruct(name), unsupported: name }] as const),
]);

/** The rest of what OpenCL C has, and what Clang and the vendors add. */
const UNSUPPORTED =
  /^(_[_A-Z]\w*|(get|atom|atomic|async|read|write|work_group|sub_group|amd|intel|arm|cl|CL|CLK|DBL|HALF|FP|convert|as|to)_\w+|v(load|store)a?_half\w*|M_\w+_H|HUGE_VAL|printf|barrier|mem_fence|prefetch|shuffle2?|vec_step|nan|frexp|ilogb|remquo|lgamma_r|ctz|upsample|(add|sub|mad)_sat|mad_hi|is(un)?ordered|islessgreater|asm)$/;

const each = (names: string, hint: (name: string) => string): [string, string][] =>
  names.split(' ').map((name) => [name, hint(name)]);

const HINTS = new Map<string, string>([
  ['abs', 'for floats it is fabs'],
  ['saturate', 'write clamp(x, 0, 1)'],
  ['lerp', 'it is mix'],
  ...each('frac fract', () => 'write x - floor(x)'),
  ['mod', 'write x - y * floor(x / y), or fmod(x, y) for the sign of x'],
  ['%', 'for floats it is fmod(x, y)'],
  [',', 'a vector needs its type, as in (float3)(r, g, b)'],
  ['atan', 'with two arguments it is atan2(y, x)'],
  ['inversesqrt', 'it is rsqrt'],
  ['PI', 'it is M_PI'],
  ['Math', 'call sin, pow and the others by their own names'],
  ['pixelAt', 'between pixels it is sampleAt'],
  ...each('texture texture2D tex2D', () => 'take a Picture, and call sampleAt(picture, x, y)'),
  ...each('rand random', () => '#include <nodencl/random.h>'),
  ...each('let var auto', () => 'a variable needs its type, such as float'),
  ...each('vec2 vec3 vec4', (name) => `it is float${name.at(-1)}`),
  ...each('ivec2 ivec3 ivec4', (name) => `it is int${name.at(-1)}`),
  ...each('mat2 mat3 mat4 float3x3 float4x4', () => 'use a vector for each row, and dot'),
  ...each('make_float2 make_float3 make_float4', (name) => `write (${name.slice(5)})(...)`),
  ...each(
    'powf sqrtf expf exp2f logf log2f log10f sinf cosf tanf fabsf floorf ceilf roundf fmodf fminf fmaxf',
    (name) => `it is ${name.slice(0, -1)}`,
  ),
]);

export const OPENCL: Dialect = {
  isGlsl: false,
  overloadsBuiltIns: false,
  types: TYPES,
  qualifiers: new Set(QUALIFIERS.split(/\s+/)),
  unsupported: UNSUPPORTED,
  hints: HINTS,
  nameOf: ({ scalar, rows }) => `${scalar}${rows > 1 ? rows : ''}`,
};

const REALS = {
  M_E: Math.E,
  M_LOG2E: Math.LOG2E,
  M_LOG10E: Math.LOG10E,
  M_LN2: Math.LN2,
  M_LN10: Math.LN10,
  M_PI: Math.PI,
  M_PI_2: Math.PI / 2,
  M_PI_4: Math.PI / 4,
  M_1_PI: 1 / Math.PI,
  M_2_PI: 2 / Math.PI,
  M_2_SQRTPI: 2 / Math.sqrt(Math.PI),
  M_SQRT2: Math.SQRT2,
  M_SQRT1_2: Math.SQRT1_2,
};

const OTHERS = `INFINITY (1/0.0f), HUGE_VALF INFINITY, NAN (0/0.0f), NULL 0, MAXFLOAT FLT_MAX, FLT_MAX 0x1.fffffep127f,
  FLT_MIN 0x1p-126f, FLT_EPSILON 0x1p-23f, FLT_DIG 6, FLT_MANT_DIG 24, FLT_RADIX 2, FLT_MAX_EXP 128,
  FLT_MIN_EXP (-125), FLT_MAX_10_EXP 38, FLT_MIN_10_EXP (-37), CHAR_BIT 8, CHAR_MAX 127, CHAR_MIN (-128),
  SCHAR_MAX 127, SCHAR_MIN (-128), UCHAR_MAX 255, SHRT_MAX 32767, SHRT_MIN (-32768), USHRT_MAX 65535,
  INT_MAX 2147483647, INT_MIN (-INT_MAX-1), UINT_MAX 0xffffffff, LONG_MAX 0x7fffffffffffffffL,
  LONG_MIN (-LONG_MAX-1), ULONG_MAX 0xffffffffffffffffUL, __ENDIAN_LITTLE__ 1, __OPENCL_VERSION__ 120,
  __OPENCL_C_VERSION__ 120, CL_VERSION_1_0 100, CL_VERSION_1_1 110, CL_VERSION_1_2 120, CL_VERSION_2_0 200,
  CL_VERSION_3_0 300`;

const QUICK = 'cos divide exp exp2 exp10 log log2 log10 powr recip rsqrt sin sqrt tan'.split(' ');

const MACROS = [
  ...Object.entries(REALS).flatMap(([name, value]) => [`${name} ${value}`, `${name}_F ${value}f`]),
  ...OTHERS.split(/,\s+/),
].map((definition) => `#define ${definition}\n`);

/** The maths, as it stands before the user's source where a driver builds that itself. */
export const MATHS: string = mathsText;

/** The name that `native_`, `half_` or `fast_` stands before. */
export const QUICK_NAMES: ReadonlyMap<string, string> = new Map([
  ...QUICK.flatMap((name) =>
    [`native_${name}`, `half_${name}`].map((alias) => [alias, name] as const),
  ),
  ...['length', 'distance', 'normalize'].map((name) => [`fast_${name}`, name] as const),
]);

export const openclLibrary = once(() => {
  const { scope } = libraryOf(instructionsText + mathsText + commonText, OPENCL);
  for (const [alias, name] of QUICK_NAMES) scope.names.set(alias, scope.find(name)!);
  return libraryOf(MACROS.join(''), OPENCL, { scope });
});
