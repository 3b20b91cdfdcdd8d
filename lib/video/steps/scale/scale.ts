import { checkObject, checkOneOf } from '../../../base/options';
import { withPremultiplied } from '../../colour/conversion';
import {
  atFullHeight,
  isHalfHeight,
  sameGrid,
  signalForm,
  through,
  type Domain,
  type Flow,
  type Grid,
} from '../../stages/flow';
import type { Link, Lowering, Planning } from '../../stages/link';
import { checkDimension } from '../../picture/layout';
import { FILTERS, type ScaleFilter } from './filters';
import { checkDomain, lowerToPixels, lowerToSignal, madeCheap } from '../inputs';
import { scaleColumns } from './scale-columns';
import { scaleRows } from './scale-rows';
import template from './scale.cl';

export interface ScaleLink extends Link {
  readonly kind: 'scale';
  readonly input: Link;
  readonly filter: ScaleFilter;
  readonly domain: Domain;
}

export function scaleLink(input: Link, options: unknown): ScaleLink {
  const given = checkObject('options', ['width', 'height', 'filter', 'in'], options);
  const [width, height] = [
    checkDimension('width', given.width),
    checkDimension('height', given.height),
  ];
  const filter = checkOneOf(
    'filter',
    Object.keys(FILTERS) as ScaleFilter[],
    given.filter ?? 'bicubic',
  );
  return {
    kind: 'scale',
    picture: { ...input.picture, width, height },
    input,
    filter,
    domain: checkDomain(given.in ?? 'signal'),
  };
}

/** Past this, a CPU's window on a row is too large to keep one for each row of a band. */
const MAX_FUSED_RATIO = 8;

/** Down the picture first, since that needs whole rows only and can take them straight from a source. */
function resampled(
  given: Flow,
  { picture, filter }: ScaleLink,
  planning: Planning,
  grid: Grid,
): Flow {
  const { width, height, interlaced } = picture;
  const from = atFullHeight(given.form.grid);
  const onGrid = (flow: Flow, grid: Grid): Flow => ({ ...flow, form: { ...flow.form, grid } });
  let flow = madeCheap(given, planning);
  if (height !== flow.height || isHalfHeight(flow.form.grid) || isHalfHeight(grid)) {
    flow = scaleRows(flow, { height, filter, grid, fields: interlaced ? 2 : 1 });
  }
  if (width !== flow.width || !sameGrid(from, atFullHeight(grid)))
    flow = scaleColumns(flow, { width, filter, grid }, planning);
  return given.width / width > MAX_FUSED_RATIO
    ? planning.store(onGrid(flow, grid))
    : onGrid(flow, grid);
}

export const lowerScale: Lowering<ScaleLink> = (link, planning, wanted) => {
  const { input, picture, domain } = link;
  if (picture.width === input.picture.width && picture.height === input.picture.height) {
    return planning.lower(input, wanted);
  }
  const given =
    domain === 'light' ? lowerToPixels(input, planning, domain) : lowerToSignal(input, planning);
  const form = domain === 'light' ? given.form : signalForm(given, picture, wanted);
  // With colour weighted by alpha, transparent pixels leave no fringe.
  const weighted = planning.convert(given, { ...form, grid: given.form.grid, premultiplied: true });
  const flow = withPremultiplied(
    resampled(weighted, link, planning, form.grid),
    given.form.premultiplied,
  );
  return flow.hasAlpha ? through(flow, { template, perPixel: true }) : flow;
};
