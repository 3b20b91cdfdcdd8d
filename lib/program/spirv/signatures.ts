// A kernel's parameters, from its module. Drivers need not describe them, and most do not.
import type { NativeParameter } from '../../native/addon';
import { NUMERIC_TYPES } from '../arguments/numeric-types';
import { plainTypeName, type ResolvedType } from '../arguments/parameters';
import { all, entryPointsOf, type Instruction, type Module, Op, textAt } from './module';

/** By the storage class. */
const ADDRESS_QUALIFIERS: Record<number, number> = {
  0: 0x119d, // CL_KERNEL_ARG_ADDRESS_CONSTANT
  4: 0x119c, // CL_KERNEL_ARG_ADDRESS_LOCAL
  5: 0x119b, // CL_KERNEL_ARG_ADDRESS_GLOBAL
};
const CL_KERNEL_ARG_ACCESS_READ_ONLY = 0x11a0;
const CL_KERNEL_ARG_TYPE_CONST = 1 << 0;

/** Decorations, with their operands. */
const PACKED = '10';
const NO_WRITE = '38,6';

const INTEGERS: Record<number, string> = { 8: 'uchar', 16: 'ushort', 32: 'uint', 64: 'ulong' };
const FLOATS: Record<number, string> = { 16: 'half', 32: 'float', 64: 'double' };
/** By the dimensionality. */
const IMAGES: Record<number, string> = { 0: '1d', 1: '2d', 2: '3d', 5: '1d_buffer' };

interface Layout {
  size: number;
  alignment: number;
}

const alignedTo = (alignment: number, size: number): number =>
  Math.ceil(size / alignment) * alignment;

export class Signatures {
  /** The structs that kernels take by value, once those have been described. */
  readonly structs = new Map<string, ResolvedType>();
  /** Types and constants, with the operands after their id. */
  readonly #definitions = new Map<number, Instruction>();
  readonly #names: Map<number | undefined, string>;
  readonly #decorations = new Set<string>();

  constructor(
    private readonly module: Module,
    private readonly pointerBytes: number,
  ) {
    this.#names = new Map(all(module, Op.Name).map((each) => [each[0], textAt(each, 1)]));
    for (const { op, operands } of module.instructions) {
      const at = op === Op.Constant ? 1 : 0;
      if (op >= Op.TypeInt && op <= Op.Constant)
        this.#definitions.set(operands[at]!, { op, operands: operands.subarray(at + 1) });
    }
    for (const each of all(module, Op.Decorate)) this.#decorations.add(each.join());
    for (const [group, ...ids] of all(module, Op.GroupDecorate)) {
      for (const kind of [PACKED, NO_WRITE].filter((each) => this.#has(group, each)))
        for (const id of ids) this.#decorations.add(`${id},${kind}`);
    }
  }

  /** What the driver has `reported` fills in what the module leaves out. */
  of(kernel: string, reported: readonly NativeParameter[]): NativeParameter[] {
    const { parameters, calls } = this.#function(entryPointsOf(this.module).get(kernel));
    // LLVM's translator wraps each kernel, and may name only the inner function's parameters.
    const ids = parameters.map(([, id]) => id).join();
    const wrapped = calls.length === 1 && calls[0]!.subarray(3).join() === ids;
    const inner = this.#function(wrapped ? calls[0]![2] : undefined).parameters;
    const names = new Set<string>();
    return parameters.map(([type, own], index) => {
      const both = [own, inner[index]?.[1]];
      const known = reported[index];
      const found = [known?.name, ...both.map((id) => this.#names.get(id))].find(Boolean);
      const name = found && !names.has(found) ? found : `arg${index}`;
      names.add(name);
      const isConst = both.some((id) => this.#has(id, NO_WRITE));
      const typeQualifier = (known?.typeQualifier ?? 0) | (isConst ? CL_KERNEL_ARG_TYPE_CONST : 0);
      return withSign({ name, typeQualifier, ...this.#describe(type!) }, known);
    });
  }

  #has(id: number | undefined, decoration: string): boolean {
    return this.#decorations.has(`${id},${decoration}`);
  }

  #function(id: number | undefined): { parameters: Uint32Array[]; calls: Uint32Array[] } {
    const { instructions } = this.module;
    const start = instructions.findIndex(
      ({ op, operands }) => op === Op.Function && operands[1] === id,
    );
    const end = instructions.findIndex(({ op }, at) => at > start && op === Op.FunctionEnd);
    const body = { ...this.module, instructions: start < 0 ? [] : instructions.slice(start, end) };
    return { parameters: all(body, Op.FunctionParameter), calls: all(body, Op.FunctionCall) };
  }

  #describe(type: number): Omit<NativeParameter, 'name' | 'typeQualifier'> {
    const plain = { typeName: this.#nameOf(type), addressQualifier: 0, accessQualifier: 0 };
    const { op, operands = [] } = this.#definitions.get(type) ?? {};
    if (op === Op.TypeImage)
      return { ...plain, accessQualifier: CL_KERNEL_ARG_ACCESS_READ_ONLY + (operands[7] ?? 0) };
    if (op !== Op.TypePointer) return plain;
    const [storage, pointee] = [operands[0]!, operands[1]!];
    const addressQualifier = ADDRESS_QUALIFIERS[storage];
    if (addressQualifier) return { ...plain, addressQualifier };
    // A struct that is passed by value is a pointer to private memory.
    const [typeName, layout] = [this.#nameOf(pointee), this.#layoutOf(pointee)];
    if (layout) this.structs.set(typeName, { size: layout.size });
    return { ...plain, typeName };
  }

  #nameOf(type: number | undefined): string {
    const { op, operands = [] } = this.#definitions.get(type ?? 0) ?? {};
    const [first = 0, second = 0, isDepth, isArray, hasSamples] = operands;
    if (op === Op.TypeInt) return INTEGERS[first] ?? 'void';
    if (op === Op.TypeFloat) return FLOATS[first] ?? 'void';
    if (op === Op.TypeVector) return `${this.#nameOf(first)}${second}`;
    if (op === Op.TypePointer) return `${this.#nameOf(second)}*`;
    if (op === Op.TypeSampler) return 'sampler_t';
    if (op === Op.TypeStruct) return this.#names.get(type) ?? `struct.${type}`;
    if (op !== Op.TypeImage) return 'void';
    const kinds = [isArray && 'array', hasSamples && 'msaa', isDepth === 1 && 'depth'];
    return [`image${IMAGES[second]}`, ...kinds.filter(Boolean), 't'].join('_');
  }

  #layoutOf(type: number | undefined): Layout | undefined {
    const { op, operands = [] } = this.#definitions.get(type ?? 0) ?? {};
    const size =
      op === Op.TypePointer ? this.pointerBytes : NUMERIC_TYPES.get(this.#nameOf(type))?.size;
    if (size) return { size, alignment: size };
    if (op === Op.TypeArray) {
      const element = this.#layoutOf(operands[0]);
      const length = this.#definitions.get(operands[1]!)?.operands[0] ?? 0;
      return element && { ...element, size: element.size * length };
    }
    if (op !== Op.TypeStruct) return undefined;
    const whole = { size: 0, alignment: 1 };
    for (const member of Array.from(operands, (id) => this.#layoutOf(id))) {
      if (!member) return undefined;
      const alignment = this.#has(type, PACKED) ? 1 : member.alignment;
      whole.size = alignedTo(alignment, whole.size) + member.size;
      whole.alignment = Math.max(whole.alignment, alignment);
    }
    return { ...whole, size: alignedTo(whole.alignment, whole.size) };
  }
}

/** A module's integers have no sign, and a driver may know it from the compiler's notes. */
function withSign(parameter: NativeParameter, reported?: NativeParameter): NativeParameter {
  const { typeName } = parameter;
  if (!/^u(char|short|int|long)\d*\**$/.test(typeName)) return parameter;
  // A driver that knows no sign says `int`, so only `uint` tells anything.
  const isUnsigned = reported !== undefined && plainTypeName(reported) === typeName;
  return isUnsigned ? parameter : { ...parameter, isSignless: true };
}
