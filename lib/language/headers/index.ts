import random from './random.cl';

/** The headers that `#include` finds with no folder given, by name. */
export const BUILT_IN_HEADERS: ReadonlyMap<string, string> = new Map([
  ['nodencl/random.h', random],
]);
