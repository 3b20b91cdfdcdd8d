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
import { floats, sizeOf } from '../stages/stage';
import decimateText from './decimate.cl';
import interpolateText from './interpolate.cl';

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

/** From 4:4:4 to 4:2:2. */
export function decimate(flow: Flow, grid: Grid): Flow {
  const centred = grid.sitingX > 0;
  return through(
    flow,
    {
      template: decimateText,
      words: 'chroma down to 4:2:2',
      moves: { input: centred ? 'onGrid' : 'none' },
      constants: { centred },
      carry: 'int x; Pairs last;',
      uniforms: { size: sizeOf(flow) },
    },
    { form: { ...flow.form, grid } },
  );
}
