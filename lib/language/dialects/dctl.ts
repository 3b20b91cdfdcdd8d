// DCTL, which its host builds as OpenCL C, CUDA or Metal. So it is C, with a little of C++.
import type { Dialect } from '../model/dialect';
import { FLOAT } from '../model/types';
import text from './dctl.cl';
import { libraryOf, type Library } from './library';
import { OPENCL } from './opencl';

export const DCTL: Dialect = {
  ...OPENCL,
  overloadsBuiltIns: true,
  // Metal has no doubles either.
  types: new Map([
    ...[...OPENCL.types].filter(([name]) => !/^(half|double)/.test(name)),
    ['double', FLOAT],
  ]),
  qualifiers: new Set('const volatile static inline extern typedef constexpr'.split(' ')),
  unsupported: /^(DEFINE_\w+|APPLY_LUT|TRANSITION_PROGRESS|_frexpf?|template|printf)$/,
  hints: new Map([
    ['%', 'for floats it is _fmod(x, y)'],
    [',', 'a vector is made by make_float3(r, g, b)'],
  ]),
};

const FUNCTIONS =
  `pow log log2 log10 exp exp2 exp10 copysign fmax fmin clamp sqrt rsqrt cbrt ceil floor trunc round fabs
  fmod hypot cos sin tan cospi sinpi acos asin atan atan2 acosh asinh atanh cosh sinh tanh fdim fma mix ldexp lgamma tgamma`.split(
    /\s+/,
  );

export function dctlLibrary(outer: Library): Library {
  const library = libraryOf(text, DCTL, outer);
  const aliases = [
    ...FUNCTIONS.flatMap((name) =>
      [`_${name}`, `_${name}f`, `${name}f`].map((alias) => [alias, name] as const),
    ),
    ...['divide', 'recip'].map((name) => [`_f${name}`, name] as const),
  ];
  for (const [alias, name] of aliases) library.scope.names.set(alias, outer.scope.find(name)!);
  return library;
}
