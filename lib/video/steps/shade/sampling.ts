// Puts a picture where a shade can read any pixel of it, in the layout that suits its reads.
import { isDeepStrictEqual } from 'node:util';
import type { Emitted } from '../../../language/emit/lanes';
import type { Value } from '../../../language/lower/code';
import { reader } from '../../formats/access';
import { formatOf } from '../../picture/formats';
import type { Flow } from '../../stages/flow';
import gatherText from '../../stages/gather.cl';
import type { Planning } from '../../stages/link';
import type { Store } from '../../stages/stage';
import bytesText from './sampling-bytes.cl';
import runsText from './sampling-runs.cl';
import samplingText from './sampling.cl';

/** A function that runs a pixel at a time reads by itself, and knows only one layout. */
export type Access = 'inRuns' | 'scattered' | 'byPixel';

export interface Readable {
  /** Its stage does nothing but read a frame. */
  readonly flow: Flow;
  readonly libraries: readonly string[];
  /** What follows `readPixels` and `readBetween` in the names of their functions. */
  readonly suffix: string;
}

/** A whole pixel is one load. Rows start on cache lines. */
const SAMPLED = { ...formatOf('rgbaf32'), blockPixels: 4 };

/** Whether neighbouring pixels read neighbouring pixels, as in a filter. `column` is their own. */
export function isRun([x, y]: readonly Value[], column: Value, { varies }: Emitted): boolean {
  let rest = x!;
  while (rest.op === '+' || rest.op === '-') {
    const [first, second] = rest.operands as [Value, Value];
    if (!varies(second)) rest = first;
    else if (!varies(first) && rest.op === '+') rest = second;
    else return false;
  }
  return rest === column && !varies(y!);
}

function isBytes({ stage, form, width }: Flow, store: Store | undefined): boolean {
  if (store?.format !== formatOf('rgba') || width < 2) return false;
  return isDeepStrictEqual(stage, reader(store, { ...form, fullRange: true }));
}

export function makeReadable(flow: Flow, access: Access, planning: Planning): Readable {
  const frame = flow.stage.uniforms?.frame;
  const store = frame?.kind === 'frame' ? frame.store : undefined;
  const libraries = [gatherText, samplingText];
  if (store?.format === SAMPLED) return { flow, libraries, suffix: '' };
  if (access !== 'byPixel' && isBytes(flow, store))
    return { flow, libraries: [...libraries, bytesText], suffix: 'OfBytes' };
  if (access !== 'inRuns')
    return { flow: planning.store(flow, { format: SAMPLED }), libraries, suffix: '' };
  const inPlanes = store?.pass ? flow : planning.store(flow);
  return { flow: inPlanes, libraries: [...libraries, runsText], suffix: 'InRuns' };
}
