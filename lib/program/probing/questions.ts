import type { Traits } from '../../device/traits';
import { NUMERIC_TYPES } from '../arguments/numeric-types';
import { type Built, PROBE, unansweredProbe, withProbe } from './variants';

/** To be called once the questions have been asked. */
export type Answer<Value> = () => Value;

/** The first answer, which shows that the kernel ran. */
const PROOF = 0x6e6f6465;

/** The built-in types, each with an expression that is true if the type `T` is that one. */
function candidatesFor({ hasDouble, hasHalf }: Traits): [name: string, test: string][] {
  const is = (other: string): string => `__builtin_types_compatible_p(T, ${other})`;
  const numeric = [...NUMERIC_TYPES]
    .filter(
      ([name]) =>
        // Every device can store a scalar half.
        (hasDouble || !name.startsWith('double')) && (hasHalf || !/^half\d/.test(name)),
    )
    // The size guards against a source that has redefined `float` as `double`.
    .map(([name, { size }]): [string, string] => [name, `(${is(name)} && sizeof(T) == ${size})`]);
  return [...numeric, ['char', is('signed char')], ['sampler_t', is('sampler_t')]];
}

/** Expressions about a source, which its compiler works out in one build. */
export class Questions {
  readonly #expressions = [`${PROOF}`];
  readonly #candidates: [name: string, test: string][];
  #answers = new Int32Array();

  constructor(private readonly built: Built) {
    this.#candidates = candidatesFor(built.engine.traits);
  }

  integer(expression: string): Answer<number> {
    const index = this.#expressions.push(expression) - 1;
    return () => this.#answers[index] ?? 0;
  }

  /** The built-in type that `type` stands for, if any. Only Clang can tell. */
  builtInType(type: string): Answer<string | undefined> {
    const index = this.integer(`NODENCL_WHICH(${type})`);
    return () => this.#candidates[index()]?.[0];
  }

  /** False if the compiler refuses any of them. */
  async ask(): Promise<boolean> {
    const choice = this.#candidates.map(([, test], index) => `${test} ? ${index} : `).join('');
    const text = [
      this.built.text,
      this.built.engine.traits.hasHalf ? '#pragma OPENCL EXTENSION cl_khr_fp16 : enable' : '',
      `#define NODENCL_WHICH(T) (${choice}-1)`,
      `__kernel void ${PROBE}(__global int* nodencl_out) {`,
      ...this.#expressions.map((expression, index) => `nodencl_out[${index}] = ${expression};`),
      '}',
    ].join('\n');
    const answers = new Int32Array(this.#expressions.length);
    if (
      !(await withProbe(this.built, text, (run) => run({ nodencl_out: answers }).then(() => true)))
    )
      return false;
    if (answers[0] !== PROOF) throw unansweredProbe(this.built);
    this.#answers = answers;
    return true;
  }
}
