// A filter that works down columns treats every sample of a row alike. For v210 it can leave them
// in the order of their words, and sort them once for all its taps.
import { asOriginal } from '../colour/chroma';
import { plainReadOf, through, type Flow } from '../stages/flow';
import template from './v210-order.cl';

/** Whether the flow is a v210 source that nothing has been done to. */
export const hasStorageOrder = (flow: Flow): boolean =>
  plainReadOf(flow, flow.form.grid)?.format.packing === 'v210';

/** Its samples are codes times 1, 2^10 or 2^20, by their part. */
export function inStorageOrder(flow: Flow): Flow {
  const { stage } = flow.original!;
  return {
    ...flow,
    stage: { ...stage, constants: { ...stage.constants, inStorageOrder: true } },
    original: undefined,
  };
}

/** `filtered` was made from `source` in storage order. */
export function inPixelOrder(filtered: Flow, source: Flow): Flow {
  return asOriginal(through(filtered, { template, constants: source.original!.stage.constants }));
}
