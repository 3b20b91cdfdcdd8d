// A shader's values as arguments of the kernel, and as the scalars that its code starts from.
import { OPENCL } from '../../../language/dialects/opencl';
import { heldAs, type Builder } from '../../../language/lower/builder';
import type { Cells } from '../../../language/lower/control';
import type { Variable } from '../../../language/model/nodes';
import { leavesOf, numeric, type Struct, type Type } from '../../../language/model/types';
import { Unsupported } from '../../../language/text/problems';
import type { EffectParameter, Uniform } from '../../stages/stage';

export const valueUniform = (parameter: EffectParameter, type: string): Uniform => ({
  kind: 'value',
  type,
  needs: [parameter],
  get: (values) =>
    values[parameter.name] === undefined ? parameter.default : values[parameter.name],
});

/** Writes types as a kernel's parameters have them, and declares the structs among them. */
export class TypeWriter {
  readonly declarations: string[] = [];
  readonly #names = new Map<Struct, string>();

  parameterType(type: Type): string {
    // A kernel cannot take a bool.
    if (type.kind === 'numeric')
      return this.#name(type.scalar === 'bool' ? numeric('int', type.rows) : type);
    return this.#name(type);
  }

  #name(type: Type): string {
    if (type.kind === 'numeric') return OPENCL.nameOf(type);
    if (type.kind === 'array') return this.#name(type.element);
    if (type.kind === 'pointer')
      return `${type.space === 'constant' ? 'constant' : 'global const'} ${this.#name(type.target)} *`;
    if (type.kind === 'void') return 'void';
    if (!this.#names.has(type)) {
      const body = this.#body(type);
      this.#names.set(type, `$${type.name.replace(/\W/g, '_')}_${this.#names.size}`);
      this.declarations.push(`typedef ${body} ${this.#names.get(type)};`);
    }
    return this.#names.get(type)!;
  }

  #body({ isUnion, members = [] }: Struct): string {
    const lines = members
      .filter(({ isAlias }) => !isAlias)
      .map(({ name, type }) => {
        if (!name && type.kind === 'struct') return `${this.#body(type)};`;
        let lengths = '';
        for (let inner = type; inner.kind === 'array'; inner = inner.element)
          lengths += `[${inner.length}]`;
        return `${type.kind === 'pointer' ? 'global void *' : this.#name(type)} ${name.replace(/\$|^LANES$/g, '_')}${lengths};`;
      });
    return `${isUnion ? 'union' : 'struct'} { ${lines.join(' ')} }`;
  }
}

/** `text` is the kernel's argument. */
export function cellsOf(builder: Builder, { type, token }: Variable, text: string): Cells {
  if (type.kind === 'pointer') {
    const storage = { kind: 'buffer', text, space: type.space! } as const;
    return [{ kind: 'address', storage, offset: builder.constant('int', 0) }];
  }
  return leavesOf(type).map(({ scalar, offset }, at) => {
    if (scalar === 'pointer' || scalar === 'half' || scalar === 'double')
      throw new Unsupported(token, `a value with a ${scalar}`);
    const stored = scalar === 'bool' ? 'uchar' : scalar;
    const element =
      type.kind !== 'numeric'
        ? `*(const ${stored} *)((const char *)&${text} + ${offset})`
        : type.rows > 1
          ? `${text}.s${at.toString(16)}`
          : text;
    return builder.input(
      heldAs(scalar),
      scalar === 'bool' ? `(${element} != 0)` : `(${heldAs(scalar)})${element}`,
    );
  });
}
