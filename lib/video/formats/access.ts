// The stages that read and write frames.
import { isFull, isHalfHeight, type Form } from '../stages/flow';
import { floats, type Pass, type Stage, type Store } from '../stages/stage';
import { planar, type Format } from '../picture/formats';
import packedText from './packed.cl';
import planarText from './planar.cl';
import { codeLimits, codeScale } from './quantisation';
import readText from './read.cl';
import semiplanarText from './semiplanar.cl';
import v210Text from './v210.cl';
import writeText from './write.cl';

const PACKINGS = {
  packed: packedText,
  planar: planarText,
  semiplanar: semiplanarText,
  v210: v210Text,
};

/** Rows start on cache lines. */
const INTERMEDIATE_BLOCK = 32;

/** Planes of floats, for a picture between two passes. */
export function intermediateFormat({ grid }: Form, hasAlpha: boolean): Format {
  const planes = !hasAlpha ? 3 : isFull(grid) ? 4 : 5;
  const format = planar(grid.sampling, 32, [...Array(planes).keys()]);
  return { ...format, blockPixels: INTERMEDIATE_BLOCK };
}

function constantsOf(format: Format, { grid, fullRange }: Form): Stage['constants'] {
  const { zeros, excursions } = codeScale(format, fullRange);
  return {
    ...format.constants,
    depth: format.depth,
    inStorageOrder: false,
    subsampled: !isFull(grid),
    halfHeight: isHalfHeight(grid),
    fields: grid.fields,
    zeros: floats(...zeros),
    excursions: floats(...excursions),
  };
}

/** With `asCodes`, the samples are left as they are stored, for a writer that repacks them. */
export function reader(store: Store, form: Form, asCodes = false): Stage {
  const { format, name } = store;
  return {
    template: PACKINGS[format.packing] + readText,
    words: `read ${name ?? 'an intermediate'}`,
    constants: {
      ...constantsOf(format, form),
      channels: format.hasAlpha ? Math.max(4, format.planes.length) : 3,
      isInside: false,
      keepsBits: asCodes || format.depth === 32,
    },
    uniforms: { frame: { kind: 'frame', store } },
  };
}

export interface Writing {
  readonly input: Stage;
  readonly format: Format;
  readonly form: Form;
  readonly words: string;
  /** The input has chroma in every row, and the format has not. */
  readonly filtersDown?: boolean;
  readonly dither?: boolean;
  readonly unbounded?: boolean;
  /** The format whose codes the input carries in place of a signal. */
  readonly repacked?: Format;
}

export function passOf(writing: Writing): Pass {
  const { input, format, form, words, repacked, filtersDown = false } = writing;
  const [lowestCode, highestCode] = codeLimits(format, repacked?.depth);
  const constants = {
    ...constantsOf(format, form),
    lowestCode,
    highestCode,
    filtersDown,
    keepsAlpha: format.hasAlpha,
    siting: floats(form.grid.sitingY),
    padded: format.blockPixels > 1,
    dither: writing.dither ?? false,
    unbounded: writing.unbounded ?? false,
    repackedDepth: repacked?.depth ?? 0,
    addsAlpha: !repacked?.hasAlpha,
  };
  const writer = { template: PACKINGS[format.packing] + writeText, words, constants };
  return { input, writer, filtersDown, fields: filtersDown ? form.grid.fields : 1 };
}
