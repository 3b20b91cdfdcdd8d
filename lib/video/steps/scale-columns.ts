import { isFull, type Flow, type Grid } from '../compile/flow';
import gatherText from '../compile/gather.cl';
import { fixed, type Uniform } from '../compile/stage';
import { roundUp } from '../formats/layout';
import { mostTaps, tapsAt, type ScaleFilter } from './filters';
import template from './scale-columns.cl';

export interface ColumnScaling {
  readonly width: number;
  readonly filter: ScaleFilter;
  readonly grid: Grid;
}

/** Empty entries on each side of a table's columns: the pairs of the widest span. */
const MARGIN = 48;
/** The kernel takes taps four at a time. */
const QUAD = 4;

/** Where the samples of a plane lie among the pixels of a row. */
interface Columns {
  readonly step: number;
  readonly siting: number;
}

const LUMA_COLUMNS: Columns = { step: 1, siting: 0 };

const chromaColumns = (grid: Grid): Columns =>
  isFull(grid) ? LUMA_COLUMNS : { step: 2, siting: grid.sitingX };

const rowLength = (width: number): number => 2 * roundUp(Math.ceil(width / 2) + 2 * MARGIN, 16);

function tableOf(
  fromWidth: number,
  from: Columns,
  to: Columns,
  { width, filter }: ColumnScaling,
): [Uniform, Uniform] {
  const ratio = fromWidth / width;
  const count = Math.ceil(fromWidth / from.step);
  const columns = Array.from({ length: width }, (_, x) => {
    const position = ((x + to.siting + 0.5) * ratio - 0.5 - from.siting) / from.step;
    return tapsAt(filter, position, (ratio * to.step) / from.step, count);
  });
  const taps = roundUp(mostTaps(columns), QUAD);
  const length = rowLength(width);
  const table = new Float32Array((taps + 1) * length);
  const firsts = new Int32Array(table.buffer, 0, length);
  for (const [x, { first, weights }] of columns.entries()) {
    const entry = (x % 2) * (length / 2) + MARGIN + (x >> 1);
    // Spare taps have no weight, but must still lie in the row.
    const start = Math.max(Math.min(first, count - taps), 0);
    firsts[entry] = start;
    weights.forEach((weight, n) => (table[(1 + first - start + n) * length + entry] = weight));
  }
  return [{ kind: 'table', type: 'global const float *', data: table }, fixed('int', taps)];
}

/** A flow that has just been stored, with chroma in every row, at another width and on the grid. */
export function scaleColumns(stored: Flow, scaling: ColumnScaling): Flow {
  const { width, grid } = scaling;
  const from = stored.form.grid;
  const luma = tableOf(stored.width, LUMA_COLUMNS, LUMA_COLUMNS, scaling);
  const [chromaTable, chromaTaps] =
    isFull(from) && isFull(grid)
      ? luma
      : tableOf(stored.width, chromaColumns(from), chromaColumns(grid), scaling);
  const stage = {
    template,
    words: `scale an intermediate to ${width} columns`,
    libraries: [gatherText],
    constants: { margin: MARGIN, hasAlpha: stored.hasAlpha, subsampled: !isFull(grid) },
    uniforms: {
      frame: stored.original!.stage.uniforms!.frame!,
      length: fixed('int', rowLength(width)),
      lumaTable: luma[0],
      lumaTaps: luma[1],
      chromaTable,
      chromaTaps,
    },
  };
  return { ...stored, stage, width, isCheap: false, original: undefined };
}
