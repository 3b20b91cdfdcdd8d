import { isHalfHeight, type Flow, type Grid } from '../../stages/flow';
import { fixedOrTable } from '../../stages/stage';
import { tapsAt, type ScaleFilter } from './filters';
import { filterRows, rowTable, type Tap } from './row-filter';

export interface RowScaling {
  readonly height: number;
  readonly filter: ScaleFilter;
  readonly fields: number;
  /** The grid whose chroma rows are wanted. */
  readonly grid: Grid;
}

/** Where the rows of a plane lie among the rows of luma. */
interface Rows {
  readonly step: number;
  readonly siting: number;
  readonly fields: number;
}

const LUMA_ROWS: Rows = { step: 1, siting: 0, fields: 1 };

const chromaRows = (grid: Grid): Rows =>
  isHalfHeight(grid) ? { step: 2, siting: grid.sitingY, fields: grid.fields } : LUMA_ROWS;

/** As bearerOf in span.cl. */
const bearerOf = (row: number, { step, fields }: Rows): number =>
  Math.floor(row / fields) * step * fields + (row % fields);

/** Positions are counted in the frame, which gives each field its shift of a quarter of a row. */
function tapsOfRow(
  y: number,
  fromHeight: number,
  from: Rows,
  to: Rows,
  scaling: RowScaling,
): Tap[] {
  const { height, filter, fields } = scaling;
  const field = y % fields;
  const ratio = fromHeight / height;
  const wanted = y + to.siting + (to.fields > 1 ? field : 0);
  const inPlane = ((wanted + 0.5) * ratio - 0.5 - from.siting) / from.step;
  const rows = Math.ceil(fromHeight / from.step);
  const count = Math.max(Math.ceil((rows - field) / fields), 1);
  const taps = tapsAt(filter, (inPlane - field) / fields, (ratio * to.step) / from.step, count);
  return taps.weights.map((weight, n) => [
    bearerOf(Math.min((taps.first + n) * fields + field, rows - 1), from),
    weight,
  ]);
}

/** The flow at another height. Every row gets chroma, from where the grid would have it for that row. */
export function scaleRows(flow: Flow, scaling: RowScaling): Flow {
  const { height, grid } = scaling;
  const tapsOf = (y: number, from: Rows, to: Rows): Tap[] =>
    tapsOfRow(y, flow.height, from, to, scaling);
  const sharesRows = !isHalfHeight(flow.form.grid) && !isHalfHeight(grid);
  const table = rowTable(height, (y) => {
    const luma = tapsOf(y, LUMA_ROWS, LUMA_ROWS);
    return [luma, sharesRows ? luma : tapsOf(y, chromaRows(flow.form.grid), chromaRows(grid))];
  });
  return filterRows(flow, {
    words: `scale to ${height} rows`,
    height,
    sharesRows,
    uniformOf: (type, pick) => fixedOrTable(type, pick(table)),
  });
}
