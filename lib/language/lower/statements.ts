// Lowers statements. Every call is written out where it stands, as none of the languages recurses.
import type { Case, Expression, Loop, Routine, Statement, Variable } from '../model/nodes';
import type { Numeric } from '../model/types';
import { Refusal } from '../text/problems';
import { heldAs } from './builder';
import { isAlike, type Value } from './code';
import type { Carried, Cells, Label } from './control';
import { ExpressionLowering } from './expressions';

/** A built-in function that the kernel's own code stands for. */
export type Intrinsic = (operands: readonly Value[]) => readonly Value[];

type Targets = Partial<Record<'break' | 'continue' | 'return', Label>> & { routine?: Routine };

/** A loop is written out if it is seen to end within this. Its indices are then constants. */
const MAX_UNROLLED = { rounds: 300, instructions: 700 };

export class Lowering extends ExpressionLowering {
  readonly intrinsics = new Map<string, Intrinsic>([
    ['__builtin_constant_p', ([value]) => this.#truth(value!.constant !== undefined)],
    ['__isSame', ([first, second]) => this.#truth(isAlike(first!, second!))],
  ]);
  readonly #calls: Routine[] = [];
  /** What is known of the loops within the outermost, which are lowered many times over. */
  readonly #rolled = new Map<Loop, Carried>();
  #loopDepth = 0;
  #targets: Targets = {};
  #discard?: Required<Pick<Targets, 'return' | 'routine'>>;

  /** Gives a variable its first value: the one given, or else its initialiser's. */
  declare(variable: Variable, given?: Cells): void {
    if (!variable.token.file.isOurs) this.at = variable.token;
    // An initialiser may use the variable that it initialises.
    if (!given) this.places.declare(variable);
    const cells = given ?? (variable.initial && this.cells(variable.initial));
    if (cells) this.places.declare(variable, cells);
  }

  /** What the routine returns. It leaves its parameters declared. */
  run(routine: Routine, given: readonly Cells[]): Cells {
    const { control } = this;
    if (this.#calls.includes(routine))
      throw new Refusal(this.at, `'${routine.token.text}' calls itself, which no device can do`);
    const body = routine.body!();
    this.#calls.push(routine);
    routine.parameters.forEach((parameter, at) => this.declare(parameter, given[at]));
    const zeros = this.places.zeros(routine.result);
    const result = control.block((label) => {
      if (this.#calls.length === 1) this.#discard = { return: label, routine };
      this.#within({ return: label, routine }, () => this.#statement(body));
      return zeros;
    });
    this.#calls.pop();
    return result;
  }

  protected call(node: Expression & { kind: 'call' }, isUsed: boolean): Cells {
    const { callee, operands, isSpread, token } = node;
    if (isUsed && callee.lacksReturn) throw callee.lacksReturn;
    if (!callee.body && !callee.isBuiltIn)
      throw new Refusal(token, `'${callee.token.text}' is declared, but has no body`);
    const places = operands.map((operand, at) =>
      callee.parameters[at]!.passing?.endsWith('out') ? this.place(operand) : undefined,
    );
    const given = operands.map((operand, at) =>
      places[at] ? this.places.read(places[at]) : this.cells(operand),
    );
    const once = (cells: readonly Cells[]): Cells => {
      if (!callee.body) return this.#primitive(callee, cells.flat() as Value[]);
      const result = this.run(callee, cells);
      const made = callee.parameters.map(
        (parameter, at) => places[at] && this.places.read(this.places.whole(parameter)),
      );
      for (const parameter of callee.parameters) this.control.state.delete(parameter);
      made.forEach((each, at) => each && this.places.write(places[at]!, each));
      return result;
    };
    if (!isSpread) return once(given);
    return given[0]!.flatMap((_, at) => once(given.map((cells) => [cells[at]!])));
  }

  #truth(isTrue: boolean): Value[] {
    return [this.builder.constant('bool', Number(isTrue))];
  }

  #primitive({ token, result }: Routine, operands: Value[]): Cells {
    const intrinsic = this.intrinsics.get(token.text);
    if (intrinsic) return intrinsic(operands);
    return [this.builder.operate(token.text, heldAs((result as Numeric).scalar), ...operands)];
  }

  #within(targets: Targets, lower: () => void): void {
    const outer = this.#targets;
    this.#targets = { ...outer, ...targets };
    lower();
    this.#targets = outer;
  }

  #statement(node: Statement): void {
    if (this.control.isReachable) this.nested(() => this.#lower(node));
  }

  #lower(node: Statement): unknown {
    const { control } = this;
    switch (node.kind) {
      case 'block':
        for (const each of node.body) this.#statement(each);
        return this.#forget(node.body);
      case 'declaration':
        return this.declare(node.variable);
      case 'expression':
        return this.cells(node.value, false);
      case 'if':
        return control.branch(
          this.scalar(node.condition),
          () => this.#statement(node.then),
          () => node.otherwise && this.#statement(node.otherwise),
        );
      case 'loop':
        return this.#loop(node);
      case 'switch':
        return this.#switch(this.scalar(node.value), node.cases);
      case 'return': {
        const { return: label, routine } = this.#targets;
        const cells = node.value ? this.cells(node.value) : this.places.zeros(routine!.result);
        return control.exit(label!, undefined, cells);
      }
      case 'discard':
        return control.exit(
          this.#discard!.return,
          undefined,
          this.places.zeros(this.#discard!.routine.result),
        );
      default:
        return control.exit(this.#targets[node.kind]!);
    }
  }

  #forget(body: readonly Statement[]): void {
    for (const each of body)
      if (each.kind === 'declaration') this.control.state.delete(each.variable);
  }

  #loop(node: Loop): void {
    const { control, builder } = this;
    const test = (): Value =>
      node.condition ? this.scalar(node.condition) : builder.constant('bool', 1);
    const round = (end: Label): void => {
      control.block((next) =>
        this.#within({ break: end, continue: next }, () => this.#statement(node.body)),
      );
      if (node.step && control.isReachable) this.cells(node.step, false);
    };
    const unrolls = (end: Label): boolean => {
      const most = builder.instructions.length + MAX_UNROLLED.instructions;
      for (let n = 0; n <= MAX_UNROLLED.rounds && builder.instructions.length <= most; n++) {
        if (!control.isReachable) return true;
        const goesOn = n === 0 && !node.testsFirst ? 1n : test().constant;
        if (!goesOn) return goesOn !== undefined;
        round(end);
      }
      return false;
    };
    this.#loopDepth++;
    control.block((end) => {
      const undo = control.mark();
      if (!this.#rolled.has(node) && unrolls(end)) return;
      undo();
      const carried: Carried = this.#rolled.get(node) ?? new Map<Variable, Set<number>>();
      this.#rolled.set(node, carried);
      control.loop(carried, () => {
        if (node.testsFirst) control.exit(end, builder.not(test()));
        round(end);
        if (!node.testsFirst && control.isReachable) control.exit(end, builder.not(test()));
      });
    });
    if (--this.#loopDepth === 0) this.#rolled.clear();
  }

  /** Each case follows the end of a block, and the innermost block holds the tests. */
  #switch(value: Value, cases: readonly Case[]): void {
    const { control, builder } = this;
    const statements = cases.flatMap(({ body }) => body);
    for (const each of statements)
      if (each.kind === 'declaration') this.places.declare(each.variable);
    control.block((end) => {
      const starts: Label[] = [];
      const upTo = (count: number): void => {
        if (count === 0) {
          for (const [at, each] of cases.entries())
            if (each.value)
              control.exit(starts[at]!, builder.binary('==', value, this.scalar(each.value)));
          return control.exit(starts[cases.findIndex((each) => !each.value)] ?? end);
        }
        control.block((start) => {
          starts[count - 1] = start;
          this.nested(() => upTo(count - 1));
        });
        for (const each of cases[count - 1]!.body) this.#statement(each);
      };
      this.#within({ break: end }, () => upTo(cases.length));
    });
    this.#forget(statements);
  }
}
