// What names mean.
import type { Expression, Routine, Variable } from './nodes';
import type { Type } from './types';

export type Meaning =
  | Variable
  | { readonly kind: 'type'; readonly type: Type }
  | { readonly kind: 'enumerator'; readonly value: Expression }
  | { readonly kind: 'functions'; readonly overloads: Routine[] };

export class Scope {
  /** The tags of structs are here too, after their keyword. */
  readonly names = new Map<string, Meaning>();

  constructor(readonly outer?: Scope) {}

  find(name: string): Meaning | undefined {
    return this.names.get(name) ?? this.outer?.find(name);
  }

  /** The functions of that name in each scope, innermost first. */
  overloadsOf(name: string): (readonly Routine[])[] {
    const own = this.names.get(name);
    const outer = this.outer?.overloadsOf(name) ?? [];
    return own?.kind === 'functions' ? [own.overloads, ...outer] : outer;
  }
}
