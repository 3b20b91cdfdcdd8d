import type { Numeric, Type } from './types';

/** How one of the languages differs from the others. */
export interface Dialect {
  /** GLSL has constructors, matrices and `out` parameters. The others have pointers and casts. */
  readonly isGlsl: boolean;
  /** A function of the user's adds to the built-in ones of its name, and does not hide them. */
  readonly overloadsBuiltIns: boolean;
  /** The types that have keywords. */
  readonly types: ReadonlyMap<string, Type>;
  readonly qualifiers: ReadonlySet<string>;
  /** Names that are right, but that no lanes are made of. */
  readonly unsupported: RegExp;
  /** What to write in place of a name from another language. */
  readonly hints: ReadonlyMap<string, string>;
  nameOf(type: Numeric): string;
}

/** A type as the user would write it. */
export function describe(type: Type, dialect: Dialect): string {
  if (type.kind === 'numeric') return dialect.nameOf(type);
  if (type.kind === 'pointer') return `${describe(type.target, dialect)}*`;
  if (type.kind === 'array') return `${describe(type.element, dialect)}[${type.length ?? ''}]`;
  return type.kind === 'struct' ? type.name : 'void';
}
