// Parses statements.
import type { Case, Expression, Routine, Statement } from '../model/nodes';
import { BOOL, INT, isReal, VOID, type Numeric } from '../model/types';
import { Refusal, Unsupported } from '../text/problems';
import type { Token } from '../text/tokens';
import { InitialiserParser } from './initialisers';

const unsupportedStatement = (problem: Unsupported, token: Token): Statement => ({
  kind: 'expression',
  value: { kind: 'unsupported', token, type: VOID, problem },
});

export abstract class StatementParser extends InitialiserParser {
  protected routine!: Routine;
  readonly #around = { loops: 0, switches: 0 };

  protected abstract declaration(): Statement[];

  // block = "{" (declaration | statement)* "}"
  protected block(): Statement {
    this.expect('{');
    const body: Statement[][] = [];
    while (!this.take('}')) body.push(this.#items());
    return { kind: 'block', body: body.flat() };
  }

  protected startsDeclaration(): boolean {
    if (this.is('precision') || this.is('_Static_assert'))
      return !this.scope.find(this.peek().text);
    return (
      this.startsType() && !(this.dialect.isGlsl && this.typeNamed(this.peek()) && this.is('(', 1))
    );
  }

  #items(): Statement[] {
    // An attribute before a loop is a hint.
    const { at } = this;
    while (this.take('__attribute__')) this.skip();
    if (!this.startsDeclaration()) return [this.#statement()];
    this.at = at;
    return this.declaration();
  }

  #body(): Statement {
    return this.inScope(() => ({ kind: 'block', body: this.#items() }));
  }

  #statement(): Statement {
    return this.nested((): Statement => {
      const token = this.peek();
      if (token.text === '{') return this.inScope(() => this.block());
      if (this.take(';')) return { kind: 'block', body: [] };
      if (this.take('if')) return this.#if();
      if (this.take('for')) return this.inScope(() => this.#for(token));
      if (this.take('while'))
        return {
          kind: 'loop',
          token,
          condition: this.#test(),
          testsFirst: true,
          body: this.#loopBody(),
        };
      if (this.take('switch')) return this.inScope(() => this.#switch());
      if (
        token.text === 'case' ||
        token.text === 'default' ||
        (token.kind === 'name' && this.is(':', 1))
      ) {
        while (!this.take(':')) this.skip();
        const isLabel = token.text !== 'case' && token.text !== 'default';
        return isLabel
          ? this.#statement()
          : unsupportedStatement(new Unsupported(token, 'a case within another statement'), token);
      }
      const statement = this.#simple(token);
      this.expect(';');
      return statement;
    });
  }

  /** One that ends with a semicolon. */
  #simple(token: Token): Statement {
    const { text } = token;
    if (this.take('do')) {
      const body = this.#loopBody();
      this.expect('while');
      return { kind: 'loop', token, body, condition: this.#test(), testsFirst: false };
    }
    if (this.take('return')) return this.#return(token);
    if (this.take('goto'))
      return this.name() && unsupportedStatement(new Unsupported(token, 'goto'), token);
    if (text === 'break' || text === 'continue' || (text === 'discard' && this.dialect.isGlsl)) {
      const { loops, switches } = this.#around;
      if (text !== 'discard' && loops + (text === 'break' ? switches : 0) === 0)
        throw new Refusal(token, `this '${text}' is in no loop`);
      this.next();
      return { kind: text };
    }
    return { kind: 'expression', value: this.#effect() };
  }

  #effect(): Expression {
    return this.tolerantly(VOID, () => this.expression());
  }

  #return(token: Token): Statement {
    const { result } = this.routine;
    if (this.is(';')) {
      if (result === VOID) return { kind: 'return' };
      throw new Refusal(token, `expected ${this.typing.name(result)} after 'return'`);
    }
    return {
      kind: 'return',
      value: this.tolerantly(result, () => this.typing.converted(this.expression(), result)),
    };
  }

  #condition(): Expression {
    const first = this.peek();
    return this.tolerantly(BOOL, () => {
      const value = this.expression();
      if (value.kind === 'assignment' && !value.old && first.text !== '(')
        this.warn(value.token, "this assigns, and does not compare: did you mean '=='?");
      return this.typing.condition(value);
    });
  }

  #test(): Expression {
    this.expect('(');
    const condition = this.#condition();
    this.expect(')');
    return condition;
  }

  // if = "if" "(" expression ")" statement ("else" statement)?
  #if(): Statement {
    const [condition, then] = [this.#test(), this.#body()];
    return { kind: 'if', condition, then, otherwise: this.take('else') && this.#body() };
  }

  #loopBody(): Statement {
    this.#around.loops++;
    const body = this.#body();
    this.#around.loops--;
    return body;
  }

  // for = "for" "(" (declaration | expression? ";") expression? ";" expression? ")" statement
  #for(token: Token): Statement {
    this.expect('(');
    const start = this.#items();
    const condition = this.is(';') ? undefined : this.#condition();
    this.expect(';');
    const step = this.is(')') ? undefined : this.#effect();
    this.expect(')');
    return {
      kind: 'block',
      body: [
        ...start,
        { kind: 'loop', token, condition, step, testsFirst: true, body: this.#loopBody() },
      ],
    };
  }

  // switch = "switch" "(" expression ")" "{" (("case" constant | "default") ":" statement*)* "}"
  #switch(): Statement {
    const { typing } = this;
    this.expect('(');
    const value = this.tolerantly(INT, () => {
      const given = this.expression();
      const { scalar } = given.type as Numeric;
      return scalar?.endsWith('long') && !isReal(scalar) ? given : typing.integer(given);
    });
    this.expect(')');
    this.#around.switches++;
    const cases: Case[] = [];
    const before: Statement[] = [];
    const hasBraces = this.take('{');
    do {
      if (hasBraces && this.take('}')) break;
      if (this.is('case') || this.is('default')) {
        cases.push({
          value:
            this.next().text === 'case'
              ? typing.converted(this.assignment(), value.type)
              : undefined,
          body: [],
        });
        this.expect(':');
      } else {
        // What stands before the first case is never run.
        for (const item of this.#items()) (cases.at(-1)?.body ?? before).push(item);
      }
    } while (hasBraces || (cases.at(-1)?.body ?? before).length === 0);
    this.#around.switches--;
    const declarations = before.filter(({ kind }) => kind === 'declaration');
    return { kind: 'block', body: [...declarations, { kind: 'switch', value, cases }] };
  }
}
