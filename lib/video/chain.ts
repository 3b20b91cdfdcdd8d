import { OpenCLError, type clContext } from '../index';
import { checkName, checkObject } from '../base/options';
import { checkRecord } from '../base/validate';
import type { Link } from './stages/link';
import { compileEffect, describeEffect, type Effect } from './effect';
import type { Frame } from './formats/frames';
import { compileMeter } from './measure/meter';
import type { MeasureOptions, Meter, Reading } from './measure/types';
import { resolvePicture, type Picture, type PictureDescription } from './picture/picture';
import type {
  BlurOptions,
  FieldOptions,
  LutOptions,
  MixOptions,
  OutputOptions,
  OverlayOptions,
  Position,
  ScaleOptions,
  ShadeOptions,
  Size,
  ToneMapOptions,
  Variable,
} from './step-options';
import { blurLink } from './steps/blur/blur';
import { cropLink } from './steps/crop';
import { deinterlaceLink } from './steps/deinterlace';
import { lutLink } from './steps/lut';
import { mixLink } from './steps/mix';
import { overlayLink } from './steps/overlay';
import { padLink } from './steps/pad';
import { scaleLink } from './steps/scale/scale';
import { shadeLink } from './steps/shade/shade';
import { sourceLink } from './steps/source';
import { toneMapLink } from './steps/tone-map/tone-map';
import type { NamedValue, ShadeValues } from './values';

/** What `run` takes for all of several chains. */
export type ValuesOfAll<Chains> = [keyof Chains] extends [never]
  ? unknown
  : {
        [Key in keyof Chains]: Chains[Key] extends Chain<infer Values>
          ? (values: Values) => void
          : never;
      }[keyof Chains] extends (values: infer All) => void
    ? All
    : unknown;

function linkOf(parameter: string, chain: unknown): Link {
  if (chain instanceof Chain) return chain.link;
  throw OpenCLError.invalidArgument(parameter, 'a chain, which source() starts', chain);
}

/**
 * An immutable description of an effect. Each step gives a new chain, and steps apply in the order
 * written. `Values` is what the effect's `run` will take, besides the output.
 */
export class Chain<Values = Record<string, unknown>> {
  /** @internal */
  readonly link: Link;

  /** @internal */
  constructor(link: Link) {
    Object.freeze(link.picture);
    this.link = Object.freeze(link);
    Object.freeze(this);
  }

  /** The picture after the last step. */
  get picture(): Picture {
    return this.link.picture;
  }

  /**
   * Runs a function of OpenCL C for each pixel, as in `Pixel warm(Pixel p, float by) { ... }`.
   * Its further parameters are pictures to read, and values of `run`. The source may also be a
   * gl-transition, an ISF shader, a Shadertoy image or a DCTL.
   * @param source Text, or the bytes of a file.
   */
  shade<
    Source extends string | Uint8Array,
    Name extends string = never,
    Pictures extends Record<string, Chain<unknown>> = Record<never, never>,
  >(
    source: Source,
    options: ShadeOptions<Name, Pictures> = {},
  ): Chain<Values & ShadeValues<Source, Name> & ValuesOfAll<Pictures>> {
    const given = Object.entries(
      checkRecord('pictures', (options as ShadeOptions | null)?.pictures ?? {}),
    );
    const pictures = given.map(
      ([name, chain]) => [name, linkOf(`pictures.${name}`, chain)] as const,
    );
    return new Chain(shadeLink(this.link, source, options, new Map(pictures)));
  }

  /** Resizes the picture, field by field if it is interlaced. */
  scale(options: ScaleOptions): Chain<Values> {
    return new Chain(scaleLink(this.link, options));
  }

  /** A Gaussian blur, field by field if the picture is interlaced. Edges repeat. */
  blur<Sigma extends Variable>(options: BlurOptions<Sigma>): Chain<Values & NamedValue<Sigma>> {
    return new Chain(blurLink(this.link, options));
  }

  /** Keeps a rectangle that lies within the picture. */
  crop<X extends Variable = number, Y extends Variable = number>(
    options: Size & Position<X, Y>,
  ): Chain<Values & NamedValue<X> & NamedValue<Y>> {
    return new Chain(cropLink(this.link, options));
  }

  /** Sets the picture in a larger black one. */
  pad<X extends Variable = number, Y extends Variable = number>(
    options: Size & Position<X, Y>,
  ): Chain<Values & NamedValue<X> & NamedValue<Y>> {
    return new Chain(padLink(this.link, options));
  }

  /** Lays another picture over this one, by its alpha and in this one's colour. It may hang over any edge. */
  overlay<
    Other,
    X extends Variable = number,
    Y extends Variable = number,
    Opacity extends Variable = number,
  >(
    other: Chain<Other>,
    options: OverlayOptions<X, Y, Opacity> = {},
  ): Chain<Values & Other & NamedValue<X> & NamedValue<Y> & NamedValue<Opacity>> {
    return new Chain(overlayLink(this.link, linkOf('other', other), options));
  }

  /** Dissolves to another picture of the same size. */
  mix<Other, Amount extends Variable>(
    other: Chain<Other>,
    options: MixOptions<Amount>,
  ): Chain<Values & Other & NamedValue<Amount>> {
    return new Chain(mixLink(this.link, linkOf('other', other), options));
  }

  /** From HDR to SDR by BT.2390's curve, keeping hue. */
  toneMap<Peak extends Variable = number>(
    options: ToneMapOptions<Peak>,
  ): Chain<Values & NamedValue<Peak>> {
    return new Chain(toneMapLink(this.link, options));
  }

  /**
   * Looks up the signal in a 1D table, a 3D table or both.
   * @param cube The text or the bytes of a `.cube` file.
   */
  lut(cube: string | Uint8Array, options: LutOptions = {}): Chain<Values> {
    return new Chain(lutLink(this.link, cube, options));
  }

  /** Makes a whole frame of one field, with the help of the frames before and after. */
  deinterlace<Previous, Next, Field extends Variable>(
    options: FieldOptions<Field> & {
      /** The frame before. At the start of a clip, give the first frame again. */
      previous: Chain<Previous>;
      /** The frame after. At the end of a clip, give the last frame again. */
      next: Chain<Next>;
    },
  ): Chain<Values & Previous & Next & NamedValue<Field>> {
    const given = checkObject('options', ['previous', 'next', 'order', 'field'], options);
    return new Chain(
      deinterlaceLink(
        this.link,
        linkOf('previous', given.previous),
        linkOf('next', given.next),
        given,
      ),
    );
  }

  /** The `passes` that `compile` would give on a CPU, or with `vectorWidth: 1` on a GPU. It needs no device. */
  plan(output: OutputOptions = {}): string[][] {
    return describeEffect(this.link, output);
  }

  /** Builds the chain's kernels, and allocates what lies between them. */
  compile(context: clContext, output: OutputOptions = {}): Promise<Effect<Values>> {
    return compileEffect(context, this.link, output);
  }

  /** Builds kernels that measure the chain's picture, in place of writing it. */
  measure<Options extends MeasureOptions>(
    context: clContext,
    options: Options,
  ): Promise<Meter<Values, Reading<Options>>> {
    return compileMeter(context, this.link, options);
  }
}

/**
 * Starts a chain.
 * @param name The key of its frame in the argument of `run`.
 */
export function source<Name extends string>(
  name: Name,
  description: PictureDescription,
): Chain<string extends Name ? Record<string, unknown> : { [Key in Name]: Frame }> {
  return new Chain(sourceLink(checkName('name', name), resolvePicture(description)));
}
