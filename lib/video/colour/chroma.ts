// Stages that move chroma from one grid to another.
import {
  atFullHeight,
  FULL_GRID,
  isFull,
  isHalfHeight,
  through,
  type Flow,
  type Grid,
} from '../stages/flow';
import type { Planning } from '../stages/link';
import { floats, keepsStep, sizeOf, stagesOf, type Stage } from '../stages/stage';
import decimateText from './decimate.cl';
import interpolateText from './interpolate.cl';

/** Long stages, such as a curve each way with a shade between. */
const MOST_REPEATED = 3;

/** As near to `wanted` as interpolation alone can come from `from`. */
export function interpolatedGrid(from: Grid, wanted: Grid): Grid {
  if (isFull(from)) return FULL_GRID;
  return isHalfHeight(from) && from.fields === wanted.fields ? wanted : atFullHeight(wanted);
}

/** A flow that has its `original`, with chroma on a grid that is no coarser. */
export function interpolate(flow: Flow, grid: Grid): Flow {
  const { stage: input, grid: from } = flow.original!;
  if (isFull(from)) return flow;
  const changesRows = from.sampling !== grid.sampling || from.sitingY !== grid.sitingY;
  const changesColumns = isFull(grid) || from.sitingX !== grid.sitingX;
  const words = from.sampling === grid.sampling ? 'resite chroma' : `chroma up to ${grid.sampling}`;
  const constants = {
    halfHeight: isHalfHeight(from),
    staysHalfHeight: isHalfHeight(grid),
    fields: from.fields,
    changesRows,
    changesColumns,
    looksBack: from.sitingX > grid.sitingX,
    sitingX: floats(from.sitingX),
    sitingY: floats(from.sitingY),
    wantedX: floats(grid.sitingX),
    wantedY: floats(grid.sitingY),
  };
  const stage = {
    template: interpolateText,
    words: changesRows || changesColumns ? words : undefined,
    inputs: { input },
    movesAtMost: 'onGrid' as const,
    constants,
    uniforms: { size: sizeOf(flow) },
  };
  return { ...flow, stage, form: { ...flow.form, grid } };
}

/** For a stage that makes subsampled chroma only on its grid. Later steps may want it anywhere. */
export function asOriginal(flow: Flow): Flow {
  const { grid } = flow.form;
  return interpolate({ ...flow, original: { stage: flow.stage, grid } }, grid);
}

/**
 * A GPU's work-item makes a pixel of its neighbour's span too, with a second copy of the code. It is
 * better to end a pass first if that code is long, or if one would otherwise end after a scale.
 */
function isCostlyToRepeat(input: Stage): boolean {
  let first = input;
  while (keepsStep(first)) first = first.inputs!.input!;
  const longStages = [...stagesOf(input)].filter(({ inLoop }) => inLoop);
  return first.narrow !== undefined || longStages.length > MOST_REPEATED;
}

/** From 4:4:4 to 4:2:2. */
export function decimate(flow: Flow, grid: Grid, planning: Planning): Flow {
  const centred = grid.sitingX > 0;
  const stage: Stage = {
    template: decimateText,
    words: 'chroma down to 4:2:2',
    moves: { input: centred ? 'onGrid' : 'none' },
    constants: { centred },
    carry: 'int x; Pairs last;',
    uniforms: { size: sizeOf(flow) },
  };
  const narrow = (): Stage =>
    through(isCostlyToRepeat(flow.stage) ? planning.store(flow) : flow, stage).stage;
  return through(flow, { ...stage, narrow }, { form: { ...flow.form, grid } });
}
