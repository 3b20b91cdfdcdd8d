// One build of the effect that the options describe, with a frame of its own to write to.
import type { clContext, OpenCLBuffer } from '../../index';
import type { Effect, OutputOptions, Picture } from '../../video/index';
import { describeChain, KEYS } from '../video/chain';
import type { Steps } from '../video/effect-options';
import { bindValues, offeredTo, type Offered, type Output } from '../video/values';
import { inTermsOf } from '../video/wording';
import { controlOf, defaultText } from './controls';
import type { Footage, Take } from './footage';
import type { Control } from './page/protocol';

const OUTPUT_TERMS = { format: '--format', colour: '--colour', range: '--range' };

/** The steps that only move pixels, which the picture before the effect needs too, to line up. */
export const geometryOf = ({ deinterlace, crop, size }: Steps): Steps => ({
  ...{ deinterlace, crop, size },
  shades: [],
  values: new Map(),
});

export class Look {
  readonly picture: Picture;
  readonly controls: Control[];
  readonly frame: Buffer;
  /** What the last run took. */
  milliseconds: number | undefined;
  readonly #offered: Offered;

  private constructor(
    private readonly context: clContext,
    readonly effect: Effect,
    given: ReadonlyMap<string, string>,
    readonly notes: string[],
    timing: Pick<Output, 'period' | 'progress'>,
  ) {
    this.picture = effect.output;
    this.frame = Buffer.alloc(effect.outputBytes);
    this.#offered = offeredTo(this.#parameters, { ...effect.output, ...timing });
    this.controls = this.#parameters
      .filter(({ name }) => given.has(name) || !this.#offered.has(name))
      .map((parameter) => controlOf(parameter, given.get(parameter.name)));
    for (const name of given.keys()) {
      if (!this.controls.some((control) => control.name === name))
        notes.push(`--set ${name} is left out, since the effect has no such parameter`);
    }
  }

  static async build(
    context: clContext,
    footage: Footage,
    steps: Steps,
    output: OutputOptions,
  ): Promise<Look> {
    const notes: string[] = [];
    const sides = new Map([...footage.sides].map(([key, { clip }]) => [key, clip.picture]));
    const chain = await describeChain(footage.input.clip, steps, sides, (note) => notes.push(note));
    const effect = await inTermsOf(OUTPUT_TERMS, () => chain.compile(context, output));
    const hasProgress = effect.parameters.some(({ name }) => name === 'progress');
    const progress = hasProgress ? await footage.progress() : undefined;
    const timing = { period: 1 / footage.rate, progress };
    return new Look(context, effect, steps.values, [...notes, ...effect.warnings], timing);
  }

  get #parameters(): Effect['parameters'] {
    return this.effect.parameters.filter(({ name }) => name !== KEYS.field);
  }

  /** The text of every control that has one. Values that are not this build's are left out. */
  valuesOf(moved: ReadonlyMap<string, string>): Map<string, string> {
    const texts = this.controls.map(
      ({ name, initial }) => [name, moved.get(name) ?? initial] as const,
    );
    return new Map(texts.filter(([, text]) => text.trim() !== ''));
  }

  /** Those of the values that a command has to give. */
  needed(values: ReadonlyMap<string, string>): Map<string, string> {
    const usual = new Map(this.#parameters.map((each) => [each.name, defaultText(each)]));
    return new Map(
      [...values].filter(([name, text]) => text !== usual.get(name) || this.#offered.has(name)),
    );
  }

  async run(take: Take, texts: ReadonlyMap<string, string>): Promise<void> {
    const { effect } = this;
    const values = (await bindValues(this.context, this.#parameters, texts, this.#offered))(take);
    const keys = [...Object.keys(effect.sources), ...effect.parameters.map(({ name }) => name)];
    const inputs = Object.entries(take.inputs).filter(([key]) => keys.includes(key));
    const all = { ...Object.fromEntries(inputs), ...values, output: this.frame };
    try {
      // A driver may finish its build in the first run, whose time would mislead.
      if (this.milliseconds === undefined) await effect.run(all);
      const start = performance.now();
      await effect.run(all);
      this.milliseconds = performance.now() - start;
    } finally {
      for (const value of Object.values(values))
        (value as Partial<OpenCLBuffer> | undefined)?.freeAllocation?.();
    }
  }
}
