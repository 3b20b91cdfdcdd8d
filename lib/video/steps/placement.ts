// What the steps that move a picture have in common.
import { integers, type Bounds } from '../../base/options';
import { isHalfHeight, type Form } from '../stages/flow';
import { checkSetting, uniformOf, type Setting } from '../stages/setting';
import type { Movement, Uniform } from '../stages/stage';

export interface Offset {
  readonly x: Setting;
  readonly y: Setting;
}

/** Far off any picture, and far from overflowing. */
export const ANYWHERE = integers(-1e6, 1e6);

export function checkOffset(
  given: { x?: unknown; y?: unknown },
  across: Bounds,
  down: Bounds,
): Offset {
  return { x: checkSetting('x', given.x ?? 0, across), y: checkSetting('y', given.y ?? 0, down) };
}

export const offsetUniforms = ({ x, y }: Offset): Record<string, Uniform> => ({
  left: uniformOf(x),
  top: uniformOf(y),
});

export function movementBy({ x, y }: Offset, { grid }: Form): Movement {
  const divides = ({ given }: Setting, step: number): boolean =>
    typeof given === 'number' && given % step === 0;
  // Even a 4:4:4 picture may come from subsampled chroma, but that is interpolated for every row.
  const isOnGrid = divides(x, 2) && (!isHalfHeight(grid) || divides(y, 2 * grid.fields));
  return isOnGrid ? 'onGrid' : 'offGrid';
}
