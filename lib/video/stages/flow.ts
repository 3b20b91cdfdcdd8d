// A picture on its way through a pass, and the forms that it can take there.
import { sameLight, sameMatrix, type Colour } from '../picture/colours';
import { formatOf, isSubsampled, type Sampling } from '../picture/formats';
import type { Picture } from '../picture/picture';
import type { Stage, Store } from './stage';

/** Where chroma has its samples. */
export interface Grid {
  readonly sampling: Exclude<Sampling, 'rgb'>;
  /** How far the first sample lies from the first pixel, in pixels. */
  readonly sitingX: number;
  readonly sitingY: number;
  /** 2 for interlaced 4:2:0. */
  readonly fields: number;
}

export interface Form {
  readonly grid: Grid;
  readonly components: 'ycbcr' | 'rgb' | 'light';
  readonly colour: Colour;
  /** Full range has no room above white, so light is clipped sooner. */
  readonly fullRange: boolean;
  readonly premultiplied: boolean;
  /** Light that keeps the signal's values below black and above white. */
  readonly mirrored: boolean;
}

export interface Flow {
  readonly stage: Stage;
  readonly form: Form;
  readonly width: number;
  readonly height: number;
  /** Without it, alpha is 1. */
  readonly hasAlpha: boolean;
  /** Values may be huge, or NaN. */
  readonly unbounded: boolean;
  /** Little more than a read, so that a filter can call it for each of its taps. */
  readonly isCheap: boolean;
  /** The same picture before any chroma was interpolated, if that is all that has been done. */
  readonly original?: { readonly stage: Stage; readonly grid: Grid };
}

export const FULL_GRID: Grid = { sampling: '4:4:4', sitingX: 0, sitingY: 0, fields: 1 };

export const isFull = (grid: Grid): boolean => grid.sampling === '4:4:4';

export const isHalfHeight = (grid: Grid): boolean => grid.sampling === '4:2:0';

/** The grid with chroma in every row. */
export const atFullHeight = (grid: Grid): Grid =>
  isHalfHeight(grid) ? { ...FULL_GRID, sampling: '4:2:2', sitingX: grid.sitingX } : grid;

export const sameGrid = (first: Grid, second: Grid): boolean =>
  (Object.keys(FULL_GRID) as (keyof Grid)[]).every((key) => first[key] === second[key]);

function gridOf({ format, chromaLocation, interlaced }: Picture): Grid {
  const { sampling } = formatOf(format);
  if (!isSubsampled(sampling)) return FULL_GRID;
  const grid: Grid = {
    sampling: '4:2:0',
    sitingX: chromaLocation === 'center' ? 0.5 : 0,
    sitingY: chromaLocation === 'topleft' ? 0 : 0.5,
    fields: interlaced ? 2 : 1,
  };
  return sampling === '4:2:0' ? grid : atFullHeight(grid);
}

export function formOf(picture: Picture): Form {
  const { sampling, depth } = formatOf(picture.format);
  return {
    grid: gridOf(picture),
    components: depth === 32 ? 'light' : sampling === 'rgb' ? 'rgb' : 'ycbcr',
    colour: picture.colour,
    fullRange: picture.range === 'full',
    premultiplied: picture.alpha === 'premultiplied',
    mirrored: false,
  };
}

/** Where a step works: on the signal, or on linear light. */
export type Domain = 'signal' | 'light';

/** The form in which a step sees whole pixels. */
export const pixelForm = (form: Form, domain: Domain): Form => ({
  ...form,
  grid: FULL_GRID,
  components: domain === 'light' ? 'light' : 'rgb',
  premultiplied: false,
  mirrored: true,
});

/**
 * The form in which to resample or blend a picture's signal. It is the wanted one where that takes
 * no change of colour, so that nothing is filtered twice, and otherwise has chroma at every pixel.
 */
export function signalForm(
  { form, hasAlpha }: Pick<Flow, 'form' | 'hasAlpha'>,
  picture: Picture,
  wanted?: Form,
): Form {
  const isEncoded = form.components === 'light' && formOf(picture).components !== 'light';
  const own: Form = isEncoded ? { ...form, components: 'rgb' } : form;
  const grid = wanted?.grid ?? own.grid;
  const { colour } = wanted ?? own;
  const staysSubsampled =
    !isFull(grid) &&
    !hasAlpha &&
    own.components !== 'light' &&
    sameLight(own.colour, colour) &&
    (isFull(own.grid) || sameMatrix(own.colour, colour));
  return staysSubsampled
    ? { ...own, grid, colour, components: 'ycbcr' }
    : { ...own, grid: FULL_GRID };
}

/** The frame that a flow reads, if it does nothing else and has its chroma on `grid`. */
export function plainReadOf({ original }: Flow, grid: Grid): Store | undefined {
  const frame = original?.stage.uniforms?.frame;
  return frame?.kind === 'frame' && sameGrid(original!.grid, grid) ? frame.store : undefined;
}

/** The flow after one more stage, whose input named `input` it is. */
export function through(flow: Flow, stage: Stage, changes: Partial<Flow> = {}): Flow {
  return {
    ...flow,
    stage: { ...stage, inputs: { input: flow.stage, ...stage.inputs } },
    isCheap: false,
    original: undefined,
    ...changes,
  };
}
