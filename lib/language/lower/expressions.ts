// Lowers expressions to the scalars that they give.
import { ONE, ZERO, type Expression, type Variable } from '../model/nodes';
import { bytesIn, sizeOf, type Numeric } from '../model/types';
import { COMPARISONS } from '../text/operators';
import { Refusal, Unsupported, type Position } from '../text/problems';
import { Builder, heldAs } from './builder';
import type { Value } from './code';
import { Control, type Address, type Cells } from './control';
import { indicesOf, Places, type Place } from './places';

type Of<Kind> = Expression & { kind: Kind };

/** Far more than any effect needs, and done in a few seconds. */
const MAX_STEPS = 3_000_000;
const MAX_INSTRUCTIONS = 60_000;
const MAX_DEPTH = 600;
const CELLS_A_STEP = 16;

export abstract class ExpressionLowering {
  readonly builder = new Builder();
  readonly control = new Control(this.builder, (what) => this.unsupported(what));
  protected readonly places: Places;
  readonly #old = new Map<Expression, Cells>();
  #depth = 0;
  #steps = 0;

  /** `at` follows the last place in the user's own source. */
  constructor(
    protected at: Position,
    inMemory: ReadonlySet<Variable>,
  ) {
    this.places = new Places(this.builder, this.control, inMemory, {
      unsupported: (what) => this.unsupported(what),
      unknown: (variable) => this.#constantOf(variable),
      spend: (cells) => this.#spend(cells / CELLS_A_STEP),
    });
  }

  protected abstract call(node: Of<'call'>, isUsed: boolean): Cells;

  unsupported(what: string): Unsupported {
    return new Unsupported(this.at, what);
  }

  #spend(steps: number): void {
    if ((this.#steps += steps) > MAX_STEPS || this.builder.instructions.length > MAX_INSTRUCTIONS)
      throw this.unsupported('a function this large, with all its calls written out,');
  }

  /** Counts a piece of work, and a level of nesting while it lasts. */
  protected nested<Result>(lower: () => Result): Result {
    this.#spend(1 + this.control.state.size / 32);
    if (++this.#depth > MAX_DEPTH) throw this.unsupported('nesting this deep');
    const result = lower();
    this.#depth--;
    return result;
  }

  cells(node: Expression, isUsed = true): Cells {
    if (!node.token.file.isOurs) this.at = node.token;
    const { type } = node;
    if (type.kind === 'numeric' && (type.scalar === 'half' || type.scalar === 'double'))
      throw this.unsupported(type.scalar);
    const cells = this.nested(() => this.#cells(node, isUsed));
    this.#spend(cells.length / CELLS_A_STEP);
    return cells;
  }

  protected values(node: Expression): readonly Value[] {
    return this.cells(node) as readonly Value[];
  }

  protected scalar(node: Expression): Value {
    return this.values(node)[0]!;
  }

  protected place(node: Expression): Place {
    const { builder, places } = this;
    const within = (base: Expression, bytes: () => Value | number): Place => {
      const { address } = this.nested(() => this.#contiguous(base));
      return { address: places.moved(address, bytes()), leaves: places.leavesOf(node.type) };
    };
    switch (node.kind) {
      case 'variable':
        return places.whole(node.variable);
      case 'member':
        return within(node.base, () => node.offset);
      case 'element':
        return within(node.base, () =>
          builder.binary('*', this.scalar(node.index), sizeOf(node.type)),
        );
      case 'swizzle': {
        const { address, leaves } = this.nested(() => this.place(node.base));
        return { address, leaves: node.picks.map((at) => leaves[at] ?? leaves.at(-1)!) };
      }
      case 'dereference':
        return { address: this.#address(node.base), leaves: places.leavesOf(node.type) };
      default:
        return this.#copyOf(node);
    }
  }

  #copyOf(node: Expression): Place {
    return this.places.whole({ kind: 'value', type: node.type, cells: this.cells(node) });
  }

  #contiguous(node: Expression): Place {
    return node.kind === 'swizzle' ? this.#copyOf(node) : this.place(node);
  }

  #address(node: Expression): Address {
    return this.cells(node)[0] as Address;
  }

  #cells(node: Expression, isUsed: boolean): Cells {
    const { builder, places } = this;
    switch (node.kind) {
      case 'constant':
        return [builder.constant(heldAs((node.type as Numeric).scalar), node.value)];
      case 'variable':
      case 'member':
      case 'element':
      case 'swizzle':
      case 'dereference':
        return places.read(this.place(node));
      case 'address':
        return [this.#contiguous(node.base).address];
      case 'isSet': {
        const { storage } = this.#address(node.base);
        if (storage?.kind === 'buffer') return [builder.input('bool', `(${storage.text} != 0)`)];
        return [builder.constant('bool', Number(storage !== undefined))];
      }
      case 'advance':
        return [places.moved(this.#address(node.left), this.scalar(node.right))];
      case 'distance': {
        const [left, right] = [this.#address(node.left), this.#address(node.right)];
        if (left.storage === right.storage) return [builder.binary('-', left.offset, right.offset)];
        if (left.storage?.kind === 'buffer' || right.storage?.kind === 'buffer')
          throw this.unsupported('comparing pointers to different tables');
        // C promises only that they differ.
        return [builder.constant('int', 2 ** 30)];
      }
      case 'bits':
        return this.#reinterpreted(node);
      case 'pack':
        return this.#packed(node);
      case 'list':
        return this.#listed(node);
      case 'operation':
        return this.#operated(node);
      case 'product':
        return this.#product(node.left, node.right);
      case 'equal': {
        const [left, right] = [this.values(node.left), this.values(node.right)];
        const each = left.map((value, at) => builder.binary('==', value, right[at]!));
        return [
          each.reduce((all, one) => builder.binary('&', all, one), builder.constant('bool', 1)),
        ];
      }
      case 'sequence':
        this.cells(node.left, false);
        return this.cells(node.right, isUsed);
      case 'choice':
        return this.control.branch(
          this.scalar(node.condition),
          () => this.cells(node.left, isUsed),
          () => this.cells(node.right, isUsed),
        );
      case 'assignment': {
        const place = this.place(node.target);
        const old = node.old && places.read(place);
        if (old) this.#old.set(node.old, old);
        const cells = this.cells(node.value);
        places.write(place, cells);
        return node.givesOld ? old! : cells;
      }
      case 'old':
        return this.#old.get(node)!;
      case 'call':
        return this.call(node, isUsed);
      case 'unsupported':
        throw node.problem;
    }
  }

  /** Outside any function, only constants have a value. */
  #constantOf(variable: Variable): Cells {
    if (!variable.isConst || !variable.initial)
      throw new Refusal(this.at, `expected a constant, but '${variable.token.text}' is not one`);
    const cells = this.cells(variable.initial);
    this.places.declare(variable, cells);
    return cells;
  }

  #reinterpreted({ base, type }: { base: Expression; type: Expression['type'] }): Cells {
    const { places } = this;
    const [cells, from, to] = [this.cells(base), places.leavesOf(base.type), places.leavesOf(type)];
    return to.map((leaf, at) => {
      const own = Math.min(at, from.length - 1);
      return places.viewed(cells[own]!, from[own]!, leaf);
    });
  }

  #packed({ parts, picks, type }: Of<'pack'>): Cells {
    const { builder } = this;
    const { scalar } = type as Numeric;
    const values = parts.flatMap((part) => this.values(part));
    const converted = new Map<number, Value>([
      [ZERO, builder.constant(heldAs(scalar), 0)],
      [ONE, builder.constant(heldAs(scalar), 1)],
    ]);
    for (const at of picks)
      if (!converted.has(at)) converted.set(at, builder.convert(values[at]!, scalar));
    return picks.map((at) => converted.get(at)!);
  }

  #listed({ items, type }: Of<'list'>): Cells {
    const { places } = this;
    const cells = places.zeros(type);
    const own = places.leavesOf(type);
    for (const { offset, value } of items) {
      const given = this.cells(value);
      for (const [n, leaf] of places.leavesOf(value.type).entries()) {
        const at = indicesOf(type).get(offset + leaf.offset)!;
        cells[at] = places.viewed(given[n]!, leaf, own[at]!);
      }
    }
    return cells;
  }

  #operated({ operator, operands, type }: Of<'operation'>): Cells {
    const { builder } = this;
    const { scalar } = type as Numeric;
    const all = operands.map((operand) => this.values(operand));
    const isNarrow = scalar !== 'bool' && bytesIn(scalar) < 4 && !COMPARISONS[operator];
    return all[0]!.map((_, at) => {
      const each = all.map((values) => values[at]!) as [Value, Value, Value];
      if (operator === 'select') return builder.select(...each);
      if (isNarrow && (operator === '<<' || operator === '>>'))
        each[1] = builder.binary('&', each[1], 8 * bytesIn(scalar) - 1);
      const value = builder.operate(operator, heldAs(scalar), ...each);
      return isNarrow ? builder.convert(value, scalar) : value;
    });
  }

  /** Of matrices, which are stored by columns. A vector is a row on the left and a column on the right. */
  #product(first: Expression, second: Expression): Cells {
    const { builder } = this;
    const [left, right] = [this.values(first), this.values(second)];
    const { rows: inner, columns } = second.type as Numeric;
    const rows = left.length / inner;
    return Array.from({ length: rows * columns }, (_, at) => {
      const [row, column] = [at % rows, Math.floor(at / rows)];
      const term = (k: number): Value =>
        builder.binary('*', left[k * rows + row]!, right[column * inner + k]!);
      let sum = term(0);
      for (let k = 1; k < inner; k++) sum = builder.binary('+', sum, term(k));
      return sum;
    });
  }
}
