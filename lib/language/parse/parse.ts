// Parses declarations, and with them a whole source.
import type { Dialect } from '../model/dialect';
import type { Routine, Statement, Variable } from '../model/nodes';
import { Scope } from '../model/scope';
import { isSameType, VOID } from '../model/types';
import { checkSeries, Refusal } from '../text/problems';
import type { Token } from '../text/tokens';
import { Unit } from './cursor';
import { endsWithoutReturn, fallsThrough } from './returns';
import { StatementParser } from './statements';
import { passingOf, type Declared, type Specifiers } from './types';

class Parser extends StatementParser {
  parse(): void {
    while (this.peek().kind !== 'end') if (!this.take(';')) this.declaration();
  }

  // declaration = specifiers (declarator block | (declarator ("=" initialiser)? ("," ...)*)? ";")
  protected declaration(): Statement[] {
    if (!this.startsType() && this.startsDeclaration()) {
      while (!this.take(';')) this.skip();
      return [];
    }
    const specifiers = this.specifiers();
    const statements: Statement[] = [];
    if (this.take(';')) return statements;
    do {
      const declared = this.declarator(specifiers);
      const { token, type, parameters } = declared;
      if (!token) throw this.expected('a name');
      if (specifiers.words.has('typedef')) {
        if (type.kind === 'struct' && /^(struct|union)\b/.test(type.name)) type.name = token.text;
        this.declare(token, { kind: 'type', type });
      } else if (parameters) {
        const routine = this.#routine(token, declared);
        if (!this.is('{')) continue;
        this.#define(routine, token, declared);
        return statements;
      } else {
        const variable = this.#variable(token, declared, specifiers);
        if (variable) statements.push({ kind: 'declaration', variable });
      }
    } while (this.take(','));
    this.expect(';');
    return statements;
  }

  #variable(
    token: Token,
    { type, isConst }: Declared,
    { words }: Specifiers,
  ): Variable | undefined {
    const isGlobal = this.scope === this.unit.scope;
    const passing = passingOf(words);
    const known = isGlobal && passing && this.scope.find(token.text);
    // A shader may declare what its host gives it anyway.
    if (
      known &&
      known.kind === 'variable' &&
      known.token.file.isOurs &&
      isSameType(known.type, type) &&
      !this.is('=')
    )
      return undefined;
    if (words.has('extern') && !this.is('=')) return undefined;
    this.checkComplete(token, type);
    const variable: Variable = { kind: 'variable', token, type, isConst, passing };
    const parseInitial = (): void => {
      if (!this.take('=')) return;
      variable.initial = this.tolerantly(type, () => this.initialiser(type), [';', ',']);
      if (type.kind === 'array') variable.type = variable.initial.type;
    };
    // In GLSL a name is not yet in scope in its own initialiser.
    if (this.dialect.isGlsl) parseInitial();
    this.declare(token, variable);
    if (!this.dialect.isGlsl) parseInitial();
    if (isGlobal) this.unit.globals.push(variable);
    return variable;
  }

  #routine(token: Token, { type: result, parameters = [] }: Declared): Routine {
    const { names } = this.unit.scope;
    if (names.get(token.text)?.kind !== 'functions') {
      if (names.has(token.text)) throw new Refusal(token, `redefinition of '${token.text}'`);
      names.set(token.text, { kind: 'functions', overloads: [] });
    }
    const { overloads } = names.get(token.text) as { overloads: Routine[] };
    checkSeries(overloads.length, 'functions of one name', token);
    const isSame = (other: Routine): boolean =>
      other.parameters.length === parameters.length &&
      other.parameters.every(({ type }, at) => isSameType(type, parameters[at]!.type));
    const known = overloads.find(isSame);
    if (known && !isSameType(known.result, result))
      throw new Refusal(token, `conflicting types for '${token.text}'`);
    return (
      known ??
      overloads[
        overloads.push({ token, result, parameters, isBuiltIn: token.file.isOurs === true }) - 1
      ]!
    );
  }

  #define(routine: Routine, token: Token, { parameters = [] }: Declared): void {
    if (routine.body) throw new Refusal(token, `redefinition of '${token.text}'`);
    if (this.scope !== this.unit.scope)
      throw new Refusal(token, 'a function cannot be defined within another');
    // A prototype may have given the ranges and defaults.
    routine.parameters = parameters.map((parameter, at) => {
      const { initial, range } = routine.parameters[at]!;
      return {
        ...parameter,
        initial: parameter.initial ?? initial,
        range: parameter.range ?? range,
      };
    });
    this.unit.routines.push(routine);
    const start = this.at;
    let body: Statement | undefined;
    routine.body = () => (body ??= this.#body(routine, start));
    if (routine.isBuiltIn) this.skip();
    else routine.body();
  }

  #body(routine: Routine, start: number): Statement {
    [this.routine, this.at] = [routine, start];
    const body = this.inScope(() => {
      for (const parameter of routine.parameters)
        if (parameter.token.kind === 'name') this.declare(parameter.token, parameter);
      return this.dialect.isGlsl ? this.inScope(() => this.block()) : this.block();
    });
    if (routine.result === VOID || !fallsThrough(body)) return body;
    const [end, name] = [this.peek(-1), routine.token.text];
    if (endsWithoutReturn(body))
      routine.lacksReturn = new Refusal(
        end,
        `'${name}' ends without returning its ${this.typing.name(routine.result)}`,
      );
    else this.warn(end, `'${name}' may end without returning a value`);
    return body;
  }
}

/** The names that it declares go in a scope of their own, within `outer`. */
export function parse(tokens: readonly Token[], dialect: Dialect, outer?: Scope): Unit {
  const unit = new Unit(new Scope(outer));
  new Parser(tokens, dialect, unit).parse();
  return unit;
}
