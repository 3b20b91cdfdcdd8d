// Parses initialisers, with C's rules for braces that are left out and for designators.
import type { Expression, Item } from '../model/nodes';
import {
  elementsOf,
  isSameType,
  isScalar,
  sizeOf,
  slotOf,
  type Slot,
  type Type,
} from '../model/types';
import { Refusal, Unsupported } from '../text/problems';
import { ExpressionParser } from './expressions';

export abstract class InitialiserParser extends ExpressionParser {
  /** A value that has been read, and whose place is not yet known. */
  #pending?: Expression;

  // initialiser = "{" (designator* "=")? initialiser ("," ...)* "}" | assignment
  protected initialiser(type: Type): Expression {
    if (this.is('{')) return this.braced(type);
    const value = this.assignment();
    return this.#asArray(type, value) ?? this.typing.converted(value, type);
  }

  protected braced(type: Type): Expression {
    const token = this.peek();
    const items: Item[] = [];
    this.#pending = undefined;
    const length = this.#fill({ type, offset: 0 }, items);
    return {
      kind: 'list',
      token,
      items,
      type: type.kind === 'array' ? { ...type, length: type.length ?? length } : type,
    };
  }

  /** An array that another gives whole: a string, or any in GLSL. */
  #asArray(type: Type, value: Expression): Expression | undefined {
    const from = value.type;
    if (type.kind !== 'array' || from.kind !== 'array') return undefined;
    if (this.dialect.isGlsl)
      return this.typing.converted(value, { ...type, length: type.length ?? from.length });
    if (value.kind !== 'list' || value.token.kind !== 'string' || sizeOf(type.element) !== 1)
      return undefined;
    const length = type.length ?? from.length!;
    return { ...value, type: { ...type, length }, items: value.items.slice(0, length) };
  }

  /** Reads what stands for one object. Returns the number of elements that it was given. */
  #fill(slot: Slot, items: Item[]): number {
    return this.nested(() => {
      const { type, offset } = slot;
      if (!this.#pending && this.take('{')) {
        const count = this.#fillParts(slot, items, true);
        this.take(',');
        if (!this.take('}'))
          throw new Refusal(this.peek(), `too many values for ${this.typing.name(type)}`);
        return count;
      }
      const value = (this.#pending ??= this.assignment());
      const isWhole =
        type.kind === 'pointer' ||
        isScalar(type) ||
        isSameType(type, value.type) ||
        (type.kind === 'numeric' && !isScalar(value.type));
      const whole = this.#asArray(type, value) ?? (isWhole && this.typing.converted(value, type));
      if (!whole) return this.#fillParts(slot, items, false);
      this.#pending = undefined;
      items.push({ offset, value: whole });
      return 1;
    });
  }

  /** Without braces of its own, it takes only as many values as it has room for. */
  #fillParts(whole: Slot, items: Item[], hasBraces: boolean): number {
    const partAt = (index: number): Slot | undefined => {
      const part = slotOf(whole.type, index);
      return part && { type: part.type, offset: whole.offset + part.offset };
    };
    if (!partAt(0)) {
      if (!isScalar(whole.type) && whole.type.kind !== 'pointer' && !this.is('}'))
        throw new Refusal(this.peek(), `${this.typing.name(whole.type)} takes no values`);
      return this.is('}') ? 0 : this.#fill(whole, items);
    }
    const isUnion = whole.type.kind === 'struct' && whole.type.isUnion;
    let [index, count] = [0, 0];
    for (let isFirst = true; ; isFirst = false) {
      const ahead = Number(!isFirst);
      if (!this.#pending && (this.is('}', ahead) || !(isFirst || this.is(',')))) return count;
      const isDesignated = !this.#pending && (this.is('.', ahead) || this.is('[', ahead));
      if (isDesignated ? !hasBraces : !partAt(index) || (isUnion && !isFirst)) return count;
      this.at += ahead;
      if (isDesignated) index = this.#designator(whole.type);
      else if (whole.type.kind === 'numeric' && whole.type.columns === 1 && !this.is('{')) {
        // A vector may be given by shorter ones.
        const { type, token } = (this.#pending ??= this.assignment());
        if (type.kind === 'numeric' && !isScalar(type) && partAt(index + type.rows - 1)) {
          if (type.scalar !== whole.type.scalar)
            throw new Unsupported(token, 'a vector of other elements here');
          items.push({ offset: partAt(index)!.offset, value: this.#pending });
          [this.#pending, index] = [undefined, index + type.rows];
          continue;
        }
      }
      this.#fill(partAt(index)!, items);
      count = Math.max(count, ++index);
    }
  }

  // designator = "." name | "[" constant "]"
  #designator(type: Type): number {
    const token = this.next();
    let index = -1;
    if (token.text === '[') {
      index = elementsOf(type) ? this.constantInteger() : -1;
      this.expect(']');
    } else if (type.kind === 'struct') {
      const name = this.name();
      this.unit.members.add(name);
      index = type.members!.findIndex((member) => member.name === name.text);
    }
    if (index < 0 || !slotOf(type, index) || !this.take('='))
      throw new Unsupported(token, 'this designator');
    return index;
  }
}
