// A program after parsing. Every expression has its type, and every conversion is spelt out.
import type { Refusal, Unsupported } from '../text/problems';
import type { Token } from '../text/tokens';
import type { Type } from './types';

export interface Variable {
  readonly kind: 'variable';
  readonly token: Token;
  /** An array's length may come from its initialiser. */
  type: Type;
  readonly isConst: boolean;
  /** GLSL's word for how it is passed: to a shader, or to and from a function. */
  readonly passing?: 'uniform' | 'in' | 'out' | 'inout';
  initial?: Expression;
}

export interface Parameter extends Variable {
  /** Its declaration, less any range and default. */
  readonly words: readonly Token[];
  readonly range?: readonly Expression[];
}

export interface Routine {
  readonly token: Token;
  readonly result: Type;
  readonly isBuiltIn: boolean;
  parameters: readonly Parameter[];
  /** A built-in function with none is an instruction. Those with one are parsed at first use. */
  body?: () => Statement;
  /** Why its result cannot be used. */
  lacksReturn?: Refusal;
}

/** In `picks`, for a scalar that comes from no part. */
export const [ZERO, ONE] = [-1, -2];

export type Expression = { readonly type: Type; readonly token: Token } & (
  | { readonly kind: 'constant'; readonly value: number | bigint }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'member'; readonly base: Expression; readonly offset: number }
  | { readonly kind: 'swizzle'; readonly base: Expression; readonly picks: readonly number[] }
  | { readonly kind: 'element'; readonly base: Expression; readonly index: Expression }
  | { readonly kind: 'dereference' | 'address' | 'isSet' | 'bits'; readonly base: Expression }
  /** A pointer moved by bytes, and the bytes between two. */
  | { readonly kind: 'advance' | 'distance'; readonly left: Expression; readonly right: Expression }
  /** Picks among the scalars of its parts and converts them: a cast, a literal or a constructor. */
  | {
      readonly kind: 'pack';
      readonly parts: readonly Expression[];
      readonly picks: readonly number[];
    }
  /** Zeros, but for its items. */
  | { readonly kind: 'list'; readonly items: readonly Item[] }
  /** Scalar by scalar, on operands of one shape. */
  | {
      readonly kind: 'operation';
      readonly operator: string;
      readonly operands: readonly Expression[];
    }
  | {
      readonly kind: 'product' | 'equal' | 'sequence';
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'choice';
      readonly condition: Expression;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'assignment';
      readonly target: Expression;
      readonly value: Expression;
      /** Stands in `value` for what the target held. */
      readonly old?: Expression;
      readonly givesOld?: boolean;
    }
  | { readonly kind: 'old' }
  | {
      readonly kind: 'call';
      readonly callee: Routine;
      readonly operands: readonly Expression[];
      /** A function of scalars, called for each of its vectors' in turn. */
      readonly isSpread: boolean;
    }
  | { readonly kind: 'unsupported'; readonly problem: Unsupported }
);

export interface Item {
  readonly offset: number;
  readonly value: Expression;
}

export interface Case {
  /** Left out for `default`. */
  readonly value?: Expression;
  readonly body: Statement[];
}

export interface Loop {
  readonly kind: 'loop';
  readonly token: Token;
  readonly condition?: Expression;
  readonly testsFirst: boolean;
  readonly step?: Expression;
  readonly body: Statement;
}

export type Statement =
  | Loop
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  | { readonly kind: 'declaration'; readonly variable: Variable }
  | { readonly kind: 'expression'; readonly value: Expression }
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly then: Statement;
      readonly otherwise?: Statement;
    }
  | { readonly kind: 'switch'; readonly value: Expression; readonly cases: readonly Case[] }
  | { readonly kind: 'return'; readonly value?: Expression }
  | { readonly kind: 'break' | 'continue' | 'discard' };
