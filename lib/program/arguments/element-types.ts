// Whether an array's elements are what a pointer points to.
import { type Logger, print } from '../../base/logger';
import { holdsElements } from '../../base/validate';
import { NUMERIC_TYPES } from './numeric-types';
import { declarationOf, type ResolvedType } from './parameters';
import type { KernelParameter } from '../types';

/** The first of each is the one to advise. Most versions of Node have no array of halves. */
const ARRAYS: Record<string, string[] | undefined> = {
  char: ['Int8Array'],
  uchar: ['Uint8Array'],
  short: ['Int16Array'],
  ushort: ['Uint16Array'],
  int: ['Int32Array'],
  uint: ['Uint32Array'],
  long: ['BigInt64Array'],
  ulong: ['BigUint64Array'],
  half: ['Uint16Array', 'Float16Array'],
  float: ['Float32Array'],
  double: ['Float64Array'],
};

const pointeeName = ({ resolvedType }: KernelParameter): string =>
  resolvedType.replace(/^atomic_|\*$/g, '');

/** Nothing for a pointer to a struct, to void, or to a typedef. */
export function pointeeOf(parameter: KernelParameter): ReturnType<typeof NUMERIC_TYPES.get> {
  return NUMERIC_TYPES.get(pointeeName(parameter));
}

/** Whether only the source can tell what a parameter points to. */
export function hidesPointee(parameter: KernelParameter): boolean {
  const isPlain = pointeeOf(parameter) !== undefined || /^void$|\*/.test(pointeeName(parameter));
  return parameter.kind === 'pointer' && !isPlain;
}

/** What a pointer of that type points to. Its promise never rejects. */
export type FindPointee = (type: string) => ResolvedType | Promise<ResolvedType | undefined>;

/** Warns, once, of an argument whose elements are not those of its pointer. */
export class ElementWarner {
  /** Until it has been asked for. */
  #find: FindPointee | undefined;
  #finding: Promise<void> | undefined;
  #arrays: string[] | undefined;
  /** What the size must divide by. Other types than these often come with bytes to spare. */
  #step = 1;
  #lastGood: string | undefined;

  constructor(
    private readonly parameter: KernelParameter,
    private readonly logger: Logger,
    find?: FindPointee,
  ) {
    if (hidesPointee(parameter)) this.#find = find;
    else this.#expect({ name: pointeeName(parameter), size: pointeeOf(parameter)?.size ?? 1 });
  }

  /** Gives a promise while the compiler is still being asked about the type. */
  check(value: object, size: number): Promise<void> | undefined {
    if (this.#find) this.#learn(this.#find(this.parameter.type));
    // The tag names the built-in class, for a subclass or another realm's array too.
    const given = (value as Uint8Array)[Symbol.toStringTag] as string;
    if (this.#finding) return this.#finding.then(() => this.#judge(given, size));
    this.#judge(given, size);
    return undefined;
  }

  #learn(pointee: ReturnType<FindPointee>): void {
    this.#find = undefined;
    if (!('then' in pointee)) return this.#expect(pointee);
    this.#finding = pointee.then((found) => {
      this.#finding = undefined;
      if (found) this.#expect(found);
    });
  }

  #expect({ name, size }: ResolvedType): void {
    if (name === undefined || name.endsWith('3')) this.#step = size;
    const scalar = name?.replace(/\d+$/, '') ?? '';
    const signed = this.parameter.isSignless ? ARRAYS[scalar.slice(1)] : undefined;
    this.#arrays = ARRAYS[scalar]?.concat(signed ?? []);
  }

  #judge(given: string, size: number): void {
    const arrays = this.#arrays;
    if (arrays && given !== this.#lastGood && !holdsElements(given, arrays)) {
      return this.#warn(
        `the bytes of the ${given} given for "${declarationOf(this.parameter)}" are not ` +
          `converted. The array for that type is ${arrays[0]}; if this is meant, pass a Buffer ` +
          'or Uint8Array over the same memory',
      );
    }
    this.#lastGood = given;
    if (size % this.#step === 0) return;
    const advice = arrays
      ? 'A vector of three takes the space of four'
      : 'program.struct(name) packs objects with the padding that the device expects';
    this.#warn(
      `the ${size} bytes given for "${declarationOf(this.parameter)}" are not a whole number of ` +
        `its elements, which have ${this.#step} bytes each. ${advice}`,
    );
  }

  #warn(message: string): void {
    this.#arrays = undefined;
    this.#step = 1;
    print(this.logger, 'warn', `${this.parameter.name}: ${message}`);
  }
}
