import { isDeepStrictEqual } from 'node:util';
import { OpenCLError, type clContext, type RunTimings } from '../index';
import { print } from '../base/logger';
import { checkObject, checkOneOf } from '../base/options';
import { buildPlan, checkContext } from './compile/compile';
import { planFor } from './compile/narrow';
import type { Link } from './stages/link';
import { describePlan, planChain, type Plan } from './compile/planner';
import type { EffectParameter } from './stages/stage';
import type { Frame } from './formats/frames';
import { completeOutput, PICTURE_KEYS, type Picture } from './picture/picture';
import { lowerLink } from './steps/index';
import { linksOf, sourcesOf } from './steps/source';

/** A chain that has been built for a device. It keeps no state between frames. */
export interface Effect<Values = Record<string, unknown>> {
  /** The picture of each source, by its name. */
  readonly sources: Readonly<Record<string, Picture>>;
  /** The values that `run` takes besides the frames. */
  readonly parameters: readonly EffectParameter[];
  /** The picture that it makes. */
  readonly output: Picture;
  /** The size of an output frame of plain bytes. */
  readonly outputBytes: number;
  /** For each kernel, its steps in words. */
  readonly passes: readonly (readonly string[])[];
  /** What is doubtful in its shades, each with its line. The context's logger has been told too. */
  readonly warnings: readonly string[];
  /** The files that its shades read for themselves, such as headers. */
  readonly files: readonly string[];
  /**
   * Makes one frame, from a frame of each source and every named value. It is queued, and resolves,
   * as `program.run` does.
   */
  run(values: Values & { output: Frame }, queue?: number): Promise<RunTimings>;
  /** Frees the effect's tables and intermediate frames. Runs already asked for still finish. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/** @internal */
export interface PlannedEffect {
  readonly plan: Plan;
  readonly output: Picture;
  readonly sources: Record<string, Picture>;
  readonly vectorWidth: unknown;
}

const fromLinks = (last: Link, key: 'files' | 'warnings' | 'spareValues'): string[] => [
  ...new Set(
    linksOf(last)
      .reverse()
      .flatMap((link) => link[key] ?? []),
  ),
];

function picturesByName(last: Link): Record<string, Picture> {
  const pictures = new Map<string, Picture>();
  for (const { store, picture } of sourcesOf(last)) {
    if (!isDeepStrictEqual(pictures.get(store.name) ?? picture, picture)) {
      throw OpenCLError.invalidArgument(
        'name of a source',
        'one that no different picture has',
        store.name,
      );
    }
    pictures.set(store.name, picture);
  }
  return Object.fromEntries(pictures);
}

/** @internal */
export function planEffect(last: Link, options: unknown): PlannedEffect {
  const given = checkObject('output', [...PICTURE_KEYS, 'dither', 'vectorWidth'], options);
  const output = completeOutput(given, last.picture);
  const dither = checkOneOf('dither', [true, false], given.dither ?? false);
  const sources = picturesByName(last);
  const spareKeys = [...Object.keys(sources), ...fromLinks(last, 'spareValues')];
  return {
    plan: { ...planChain(last, lowerLink, output, dither), spareKeys },
    output,
    sources,
    vectorWidth: given.vectorWidth,
  };
}

/** @internal */
export function describeEffect(last: Link, options: unknown): string[][] {
  const { plan, vectorWidth } = planEffect(last, options);
  return describePlan(planFor(plan, vectorWidth));
}

/** @internal */
export async function compileEffect<Values>(
  context: clContext,
  last: Link,
  options: unknown,
): Promise<Effect<Values>> {
  checkContext(context);
  const { plan, output, sources, vectorWidth } = planEffect(last, options);
  const warnings = fromLinks(last, 'warnings');
  for (const warning of warnings) print(context.logger, 'warn', warning);
  const runner = await buildPlan(context, plan, vectorWidth, 'values');
  const dispose = (): void => runner.dispose();
  return {
    sources,
    parameters: runner.parameters,
    output,
    outputBytes: runner.bytesOf('output'),
    passes: describePlan(runner.plan),
    warnings,
    files: fromLinks(last, 'files'),
    run: (values, queue) => runner.run(values, queue),
    dispose,
    [Symbol.dispose]: dispose,
  };
}
