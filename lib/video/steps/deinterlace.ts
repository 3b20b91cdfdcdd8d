import { checkOneOf, integers } from '../../base/options';
import { asOriginal } from '../colour/chroma';
import { isHalfHeight, through, type Flow } from '../stages/flow';
import type { Link, Lowering } from '../stages/link';
import { checkSetting, uniformOf, type Setting } from '../stages/setting';
import { fixed, sizeOf } from '../stages/stage';
import { inPixelOrder, inStorageOrder, packingOf } from '../formats/storage-order';
import template from './deinterlace.cl';
import { checkSameSize, lowerToSignal, madeCheap } from './inputs';

export interface DeinterlaceLink extends Link {
  readonly kind: 'deinterlace';
  readonly input: Link;
  readonly previous: Link;
  readonly next: Link;
  readonly order: 'tff' | 'bff';
  readonly field: Setting;
}

export function deinterlaceLink(
  input: Link,
  previous: Link,
  next: Link,
  given: { order?: unknown; field?: unknown },
): DeinterlaceLink {
  checkSameSize('previous', input, previous);
  checkSameSize('next', input, next);
  return {
    kind: 'deinterlace',
    picture: { ...input.picture, interlaced: false },
    input,
    previous,
    next,
    order: checkOneOf('order', ['tff', 'bff'] as const, given.order),
    field: checkSetting('field', given.field, integers(0, 1)),
  };
}

export const lowerDeinterlace: Lowering<DeinterlaceLink> = (link, planning) => {
  const given = lowerToSignal(link.input, planning);
  const neighbour = (other: Link): Flow =>
    madeCheap(planning.convertExactly(planning.lower(other, given.form), given.form), planning);
  const flows = planning.fit(
    madeCheap(given, planning),
    neighbour(link.previous),
    neighbour(link.next),
  );
  const isStored =
    flows.every((flow) => packingOf(flow) === 'v210') &&
    [link.previous, link.next].every(({ picture }) => picture.range === link.picture.range);
  const [flow, previous, next] = isStored
    ? (flows.map((each) => inStorageOrder(each)) as typeof flows)
    : flows;
  const { grid } = flow.form;
  const stage = {
    template,
    words: 'deinterlace',
    isBulky: true,
    inputs: { previous: previous.stage, next: next.stage },
    constants: {
      halfHeight: isHalfHeight(grid),
      fields: grid.fields,
      inStorageOrder: isStored,
    },
    uniforms: {
      size: sizeOf(flow),
      field: uniformOf(link.field),
      bottomFirst: fixed('int', Number(link.order === 'bff')),
    },
  };
  const made = through(flow, stage, { form: { ...flow.form, grid: { ...grid, fields: 1 } } });
  return isStored ? inPixelOrder(made, flows[0]) : asOriginal(made);
};
