// Turns frames of one picture into what the page shows: pixels for a screen, scopes and numbers.
import type { clContext } from '../../index';
import {
  describeFormat,
  source,
  type Chain,
  type OutputOptions,
  type Picture,
} from '../../video/index';
import { WHITE_NITS } from '../../video/colour/pq';
import { isHdr, withMatrix } from '../../video/picture/colours';
import { codedAs } from '../measure/survey';
import { targetsOf, ticksOf } from './graticules';
import { halved, type Pixels } from './halve';
import type { PartName, Point, Sample, ScopeMode, Scopes } from './page/protocol';

export type Part = [name: PartName, bytes: ArrayBufferView];

const MAX_COLUMNS = 480;
const COMPONENTS = { luma: ['Y'], ycbcr: ['Y', 'Cb', 'Cr'], rgb: ['R', 'G', 'B'] };

/** Builds when first asked, and again if that failed. */
function lazily<Value>(build: () => Promise<Value>): () => Promise<Value> {
  let built: Promise<Value> | undefined;
  return () =>
    (built ??= build().catch((error) => {
      built = undefined;
      throw error;
    }));
}

export class Monitor {
  readonly isToneMapped: boolean;
  readonly #source: Chain;
  readonly #isRgb: boolean;
  #screen: Uint32Array | undefined;

  /** `peak` is the light, in cd/m2, that becomes the screen's white in an HDR picture. */
  constructor(
    private readonly context: clContext,
    readonly picture: Picture,
    readonly peak: number,
  ) {
    this.#source = source('frame', picture);
    this.#isRgb = describeFormat(picture.format).sampling === 'rgb';
    this.isToneMapped = isHdr(picture.colour) || picture.format === 'rgbaf32';
  }

  readonly #display = lazily(() => {
    const output = { format: 'rgba', colour: 'srgb', range: 'full', alpha: 'straight' } as const;
    const mapped = this.isToneMapped && this.#source.toneMap({ to: 'srgb', peak: this.peak });
    return (mapped || this.#source).compile(this.context, output);
  });

  get #traces(): { histogram: true; waveform: { columns: number } } {
    return { histogram: true, waveform: { columns: Math.min(this.picture.width, MAX_COLUMNS) } };
  }

  readonly #meter = lazily(() =>
    this.#source.measure(this.context, {
      ...codedAs(this.picture),
      ...this.#traces,
      levels: true,
      light: true,
      vectorscope: true,
    }),
  );

  /** For the components that the picture does not have. Limited range shows what is out of gamut. */
  readonly #otherMeter = lazily(async () => {
    const { format, colour } = (await this.#meter()).picture;
    const depth = describeFormat(format).depth > 10 ? 12 : 10;
    const output: OutputOptions = {
      format: this.#isRgb ? `yuv444p${depth}le` : `gbrp${depth}le`,
      colour: withMatrix(colour),
      range: 'limited',
    };
    return await this.#source.measure(this.context, { ...output, ...this.#traces });
  });

  /** The levels of a picture of one pixel are its codes. */
  readonly #probe = lazily(() => {
    const { context, picture } = this;
    const pixelOf = (chain: Chain): Chain => chain.crop({ x: 'x', y: 'y', width: 1, height: 1 });
    const stored = pixelOf(source('frame', { ...picture, interlaced: false }));
    const format = picture.format === 'v210' ? 'yuv422p10le' : picture.format;
    return Promise.all([
      pixelOf(this.#source).compile(context, { format: 'rgbaf32', alpha: 'straight' }),
      format === 'rgbaf32' ? undefined : stored.measure(context, { format, levels: true }),
    ]);
  });

  async prepare(): Promise<void> {
    await Promise.all([this.#display(), this.#meter()]);
  }

  async prepareProbe(): Promise<void> {
    await this.#probe();
  }

  async pixels(frame: Buffer, halvings: number): Promise<Uint32Array> {
    const { width, height } = this.picture;
    const words = (this.#screen ??= new Uint32Array(width * height));
    await (await this.#display()).run({ frame, output: Buffer.from(words.buffer) });
    let pixels: Pixels = { words, width, height };
    for (let count = 0; count < halvings; count++) pixels = halved(pixels);
    // They may still be on their way to the page when the next frame is made.
    return halvings > 0 ? pixels.words : words.slice();
  }

  async scopes(frame: Buffer, mode: ScopeMode): Promise<{ scopes: Scopes; parts: Part[] }> {
    const meter = await this.#meter();
    const other = (mode === 'rgb') === this.#isRgb ? undefined : await this.#otherMeter();
    const own = await meter.run({ frame });
    const { histogram, waveform } = (await other?.run({ frame })) ?? own;
    const components = COMPONENTS[mode];
    const scopes = {
      components,
      columns: waveform.columns,
      levels: waveform.levels,
      size: own.vectorscope.size,
      ...ticksOf((other ?? meter).picture),
      targets: targetsOf(meter.picture),
      figures: [...own.levels],
      light: own.light,
    };
    const parts = components.flatMap((_, index): Part[] => [
      ['waveform', waveform.counts[index]!],
      ['histogram', histogram[index]!],
    ]);
    return { scopes, parts: [...parts, ['vectorscope', own.vectorscope.counts]] };
  }

  /** Subsampled chroma is the stored sample that the pixel shares. Light has it interpolated. */
  async sample(frame: Buffer, { x, y }: Point): Promise<Sample> {
    const [toLight, meter] = await this.#probe();
    const floats = new Float32Array(4);
    await toLight.run({ frame, x, y, output: Buffer.from(floats.buffer) });
    const light = [...floats.subarray(0, 3)].map((value) => value * WHITE_NITS);
    if (!meter) return { codes: [], light };
    const [own, shared] = await Promise.all([
      meter.run({ frame, x, y }),
      meter.run({ frame, ...this.#chromaPlace(x, y) }),
    ]);
    const codes = own.levels.map(({ component, min }, index): [string, number] => [
      component,
      component.startsWith('C') ? shared.levels[index]!.min : min,
    ]);
    return { codes, light };
  }

  /** Where a crop takes the pixel's chroma as it is stored. */
  #chromaPlace(x: number, y: number): Point {
    const { format, interlaced, height } = this.picture;
    const { sampling } = describeFormat(format);
    if (sampling !== '4:2:0') return { x: sampling === '4:2:2' ? x & ~1 : x, y };
    const row = interlaced ? 2 * (y >> 2) + (y % 2) : y >> 1;
    return { x: x & ~1, y: Math.min(2 * row, (height - 1) & ~1) };
  }
}
