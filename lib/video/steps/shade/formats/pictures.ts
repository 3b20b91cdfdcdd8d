// The library that every format has: pixels, and pictures to read them from.
import { libraryOf, once } from '../../../../language/dialects/library';
import { OPENCL, openclLibrary } from '../../../../language/dialects/opencl';
import type { Variable } from '../../../../language/model/nodes';
import { Scope } from '../../../../language/model/scope';
import { define, FLOAT, INT, newStruct, numeric } from '../../../../language/model/types';
import text from './pictures.cl';

export const PIXEL = define(newStruct('Pixel'), [
  ...['r', 'g', 'b', 'a'].map((name) => ({ name, type: FLOAT })),
  ...['x', 'y'].map((name) => ({ name, type: INT })),
  ...['rgb', 'rgba'].map((name) => ({ name, type: numeric('float', name.length), isAlias: true })),
]);

const PICTURE_MEMBERS = ['width', 'height', '__index'].map((name) => ({ name, type: INT }));

export const PICTURE = define(newStruct('Picture'), PICTURE_MEMBERS);
export const SAMPLER = define(newStruct('sampler2D'), PICTURE_MEMBERS);

export const pictureLibrary = once(() => {
  const outer = openclLibrary();
  const scope = new Scope(outer.scope);
  for (const type of [PIXEL, PICTURE]) scope.names.set(type.name, { kind: 'type', type });
  return libraryOf(text, OPENCL, { ...outer, scope });
});

export const builtInVariable = (name: '__pixel' | '__frame' | '__isSignal'): Variable =>
  pictureLibrary().scope.find(name) as Variable;
