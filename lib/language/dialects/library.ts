// Built-in functions are source too. Each library lies within the one before it, and a user's source
// within the last, so the user's own definitions win.
import type { Dialect } from '../model/dialect';
import type { Variable } from '../model/nodes';
import type { Scope } from '../model/scope';
import { parse } from '../parse/parse';
import type { Macros } from '../text/macros';
import { preprocessOurs } from '../text/preprocess';

export interface Library {
  readonly scope: Scope;
  readonly macros: Macros;
  /** Its own, after those of the libraries around it. */
  readonly globals: readonly Variable[];
}

/** It starts with the outer library's macros, unless it is given others. */
export function libraryOf(text: string, dialect: Dialect, outer?: Partial<Library>): Library {
  const { tokens, macros } = preprocessOurs(text, outer?.macros);
  const { scope, globals } = parse(tokens, dialect, outer?.scope);
  return { scope, macros, globals: [...(outer?.globals ?? []), ...globals] };
}

/** Made at first use, so that loading costs nothing. */
export function once<Made>(make: () => Made): () => Made {
  let made: Made | undefined;
  return () => (made ??= make());
}
