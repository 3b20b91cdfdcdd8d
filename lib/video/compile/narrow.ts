// Fits a plan to a GPU, whose work-items can carry nothing from one span to the next.
import { keepsStep, type Stage, type Store, type Uniform } from '../stages/stage';
import { inOrder, remembered, type Made, type Plan } from './planner';

/** More than a span's bytes in any plane, and whole cache lines. */
const MARGIN = 256;

const mapValues = <Value>(
  record: Readonly<Record<string, Value>> = {},
  change: (value: Value, key: string) => Value,
): Record<string, Value> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

/** Puts each stage's `narrow` form in its place. What was one stage or one frame stays one. */
class Narrowing {
  readonly #stores = new Map<Store, Store>();
  readonly #inStep = new Map<Stage, Stage>();
  readonly #apart = new Map<Stage, Stage>();

  store(store: Store): Store {
    const { pass } = store;
    if (!pass) return store;
    const isInStep = !pass.filtersDown && !pass.workSizes;
    return remembered(this.#stores, store, () => ({
      ...store,
      margin: store.name === undefined && store.format.depth === 32 ? MARGIN : 0,
      pass: { ...pass, input: this.#stage(pass.input, isInStep) },
    }));
  }

  #stage(given: Stage, mayBeInStep: boolean): Stage {
    const passesOn = keepsStep(given);
    const isInStep = mayBeInStep && (passesOn || given.narrow !== undefined);
    return remembered(isInStep ? this.#inStep : this.#apart, given, () => {
      const stage = given.narrow?.(isInStep) ?? given;
      return {
        ...stage,
        inputs: mapValues(stage.inputs, (input, word) =>
          this.#stage(input, isInStep && passesOn && word === 'input'),
        ),
        uniforms: mapValues<Uniform>(stage.uniforms, (uniform) =>
          uniform.kind === 'frame' ? { ...uniform, store: this.store(uniform.store) } : uniform,
        ),
      };
    });
  }
}

/** The plan for a vector width. Without one, it is a CPU's. */
export function planFor(plan: Plan, lanes: unknown): Plan {
  if (lanes !== 1) return plan;
  return { ...plan, frames: [...inOrder(new Narrowing().store(plan.frames.at(-1)!) as Made)] };
}
