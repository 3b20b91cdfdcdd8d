// Turns a chain into passes. It is pure, and the same for every device: narrow.ts fits it to a GPU.
import { decimate, asOriginal, interpolate, interpolatedGrid } from '../colour/chroma';
import { sameLight } from '../picture/colours';
import { changesPixels, convertPixels } from '../colour/conversion';
import { intermediateFormat, passOf, reader } from '../formats/access';
import { formatOf } from '../picture/formats';
import type { Picture } from '../picture/picture';
import {
  atFullHeight,
  formOf,
  FULL_GRID,
  isFull,
  isHalfHeight,
  plainReadOf,
  sameGrid,
  type Flow,
  type Form,
  type Grid,
} from '../stages/flow';
import type { Link, Lowering, Planning, Storing } from '../stages/link';
import { stagesOf, uniformsOf, type Pass, type Stage, type Store } from '../stages/stage';

/** A store that a pass makes. */
export type Made = Store & { readonly pass: Pass };

export interface Plan {
  /** In the order of their passes. The last is the output. */
  readonly frames: readonly Made[];
  /** Whether the curves need every digit of a float, on the way to light and on the way back. */
  readonly fineLight: boolean;
  readonly fineSignal: boolean;
  /** Keys that `run` takes, though no pass may use them. */
  readonly spareKeys?: readonly string[];
}

/** OpenCL promises 1,024 bytes of arguments. A step's own and the output's come on top of this. */
const MAX_ARGUMENT_BYTES = 768;
/** A little over the usual size of each. */
const ARGUMENT_BYTES = { frame: 88, table: 8, value: 8 };
/** Keeps a kernel's build to a few seconds. */
const MAX_STAGES = 48;
const COARSE_DEPTH = 12;

const inlinedStages = ({ inputs = {} }: Stage): number =>
  Object.values(inputs).reduce((sum, input) => sum + inlinedStages(input), 1);

/** The share of one kernel that a flow takes. */
function bulkOf({ stage }: Flow): number {
  const bytes = uniformsOf(stage).reduce((sum, { kind }) => sum + ARGUMENT_BYTES[kind], 0);
  return Math.max(bytes / MAX_ARGUMENT_BYTES, inlinedStages(stage) / MAX_STAGES);
}

export function remembered<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

class Planner implements Planning {
  // A chain may use one link many times.
  readonly #lowered = new Map<Link, Map<string, Flow>>();
  readonly #stored = new Map<Flow, Flow>();

  constructor(private readonly lowering: Lowering<Link>) {}

  lower(link: Link, wanted?: Form): Flow {
    const flows = remembered(this.#lowered, link, () => new Map<string, Flow>());
    return remembered(
      flows,
      JSON.stringify(wanted),
      () => this.fit(this.lowering(link, this, wanted))[0],
    );
  }

  convert(given: Flow, form: Form): Flow {
    const converted = changesPixels(given, form)
      ? convertPixels(this.#regrid(given, FULL_GRID), form)
      : given;
    const flow = this.#regrid(converted, form.grid);
    const mirrored =
      flow.form.mirrored || (form.mirrored && sameLight(given.form.colour, form.colour));
    return { ...flow, form: { ...form, grid: flow.form.grid, mirrored } };
  }

  convertExactly(given: Flow, form: Form): Flow {
    const flow = this.convert(given, form);
    return sameGrid(flow.form.grid, form.grid) ? flow : this.#storeOn(flow, form.grid);
  }

  store(flow: Flow, storing?: Storing): Flow {
    const make = (): Flow => this.#storeOn(flow, flow.form.grid, storing);
    return storing ? make() : remembered(this.#stored, flow, make);
  }

  fit<Flows extends Flow[]>(...flows: Flows): Flows {
    const largestFirst = flows.toSorted((first, second) => bulkOf(second) - bulkOf(first));
    let fitted: Flow[] = flows;
    for (const largest of largestFirst) {
      if (fitted.reduce((sum, flow) => sum + bulkOf(flow), 0) <= 1) break;
      fitted = fitted.map((flow) => (flow === largest ? this.store(flow) : flow));
    }
    return fitted as Flows;
  }

  #regrid(given: Flow, wanted: Grid): Flow {
    const grid = interpolatedGrid(given.form.grid, wanted);
    if (sameGrid(grid, given.form.grid)) {
      return isFull(grid) && !isFull(wanted) ? decimate(given, atFullHeight(wanted), this) : given;
    }
    // Interpolation calls its input several times.
    return interpolate(given.original && given.isCheap ? given : this.store(given), grid);
  }

  #storeOn(flow: Flow, grid: Grid, storing: Storing = {}): Flow {
    const form = { ...flow.form, grid };
    const { format = intermediateFormat(form, flow.hasAlpha), rows } = storing;
    const filtersDown = isHalfHeight(grid) && !isHalfHeight(flow.form.grid);
    const pass = passOf({
      input: flow.stage,
      format,
      form,
      filtersDown,
      words: 'write an intermediate',
    });
    const store = { format, width: flow.width, height: flow.height, pass: { ...pass, rows } };
    return asOriginal({ ...flow, stage: reader(store, form), form, isCheap: true });
  }
}

/** The source whose codes can be moved to the output as integers, if nothing else is to be done. */
function repackable(flow: Flow, output: Picture, dither: boolean): Store | undefined {
  const [form, format] = [formOf(output), formatOf(output.format)];
  const store = plainReadOf(flow, form.grid);
  if (!store || store.pass) return undefined;
  const { depth } = store.format;
  // Full range is scaled by 2^n - 1, so only limited range changes depth by a shift.
  const shifts = !form.fullRange && !(dither && format.depth < depth);
  const isSame = !changesPixels(flow, form) && flow.form.fullRange === form.fullRange;
  return isSame && (format.depth === depth || shifts) ? store : undefined;
}

function lastPass(lowering: Lowering<Link>, last: Link, output: Picture, dither: boolean): Pass {
  const [form, format] = [formOf(output), formatOf(output.format)];
  const planner = new Planner(lowering);
  const given = lowering(last, planner, form);
  const words = `write ${output.format}`;
  const source = repackable(given, output, dither);
  if (source)
    return passOf({
      input: reader(source, given.form, true),
      format,
      form,
      words,
      repacked: source.format,
    });
  const {
    stage: input,
    unbounded,
    form: { grid },
  } = planner.convert(given, form);
  const filtersDown = isHalfHeight(form.grid) && !isHalfHeight(grid);
  return passOf({
    input,
    format,
    form,
    words: dither ? `dither and ${words}` : words,
    filtersDown,
    dither,
    unbounded,
  });
}

/** The frames that a pass reads. */
export const storesReadBy = ({ input }: Pass): Store[] =>
  uniformsOf(input).flatMap((uniform) => (uniform.kind === 'frame' ? [uniform.store] : []));

export function inOrder(made: Made, found = new Set<Made>()): Set<Made> {
  if (found.has(made)) return found;
  for (const store of storesReadBy(made.pass)) if (store.pass) inOrder(store as Made, found);
  return found.add(made);
}

export function planChain(
  last: Link,
  lowering: Lowering<Link>,
  output: Picture,
  dither: boolean,
): Plan {
  const { width, height } = output;
  const format = formatOf(output.format);
  const pass = lastPass(lowering, last, output, dither);
  return planOf({ format, width, height, name: 'output', pass }, format.depth > COARSE_DEPTH);
}

export const newPlanner = (lowering: Lowering<Link>): Planning => new Planner(lowering);

/** The passes that a last frame needs. */
export function planOf(last: Made, fineSignal: boolean): Plan {
  const frames = [...inOrder(last)];
  const stages = frames.flatMap((frame) => [...stagesOf(frame.pass.input)]);
  return {
    frames,
    fineSignal,
    fineLight: fineSignal || stages.some((stage) => stage.needsFineLight),
  };
}

/** For each kernel, its steps in words. */
export function describePlan({ frames }: Plan): string[][] {
  return frames.map(({ pass }) =>
    [
      ...[...stagesOf(pass.input)].map(({ words }) => words),
      pass.filtersDown ? 'chroma down to 4:2:0' : undefined,
      pass.writer.words,
    ].filter((words) => words !== undefined),
  );
}
