// A filter that works down columns treats every sample of a row alike. It can take them as they are
// stored, and sort them and make them a signal once for all its taps.
import { asOriginal } from '../colour/chroma';
import { plainReadOf, through, type Flow } from '../stages/flow';
import planeText from './plane-order.cl';
import v210Text from './v210-order.cl';

/** The packing of the frame that a flow reads, if it does nothing else. */
export const packingOf = (flow: Flow): string | undefined =>
  plainReadOf(flow, flow.form.grid)?.format.packing;

/**
 * Its samples are codes. Those of v210 have luma and chroma mixed, and are times 1, 2^10 or 2^20, by
 * their part. With `isInside`, it may be asked only for spans whose reads lie wholly within a row.
 */
export function inStorageOrder(flow: Flow, isInside = false): Flow {
  const { stage } = flow.original!;
  return {
    ...flow,
    stage: { ...stage, constants: { ...stage.constants, inStorageOrder: true, isInside } },
    original: undefined,
  };
}

/** `filtered` was made from `source` in storage order. */
export function inPixelOrder(filtered: Flow, source: Flow): Flow {
  const packing = packingOf(source);
  const constants = { ...source.original!.stage.constants, isPlanar: packing === 'planar' };
  return asOriginal(
    through(filtered, { template: packing === 'v210' ? v210Text : planeText, constants }),
  );
}
