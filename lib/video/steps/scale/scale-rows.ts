import { isHalfHeight, through, type Flow, type Grid } from '../../stages/flow';
import { fixed } from '../../stages/stage';
import { hasStorageOrder, inPixelOrder, inStorageOrder } from '../../formats/storage-order';
import { tapsAt, type ScaleFilter, type Taps } from './filters';
import template from './scale-rows.cl';

export interface RowScaling {
  readonly height: number;
  readonly filter: ScaleFilter;
  readonly fields: number;
  /** The grid whose chroma rows are wanted. */
  readonly grid: Grid;
}

interface RowTaps extends Taps {
  /** The frame's row that a stage is asked for, to get a sample of the field. */
  rowOf(sample: number): number;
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
): RowTaps {
  const { height, filter, fields } = scaling;
  const field = y % fields;
  const ratio = fromHeight / height;
  const wanted = y + to.siting + (to.fields > 1 ? field : 0);
  const inPlane = ((wanted + 0.5) * ratio - 0.5 - from.siting) / from.step;
  const rows = Math.ceil(fromHeight / from.step);
  const count = Math.max(Math.ceil((rows - field) / fields), 1);
  const taps = tapsAt(filter, (inPlane - field) / fields, (ratio * to.step) / from.step, count);
  return {
    ...taps,
    rowOf: (sample) => bearerOf(Math.min(sample * fields + field, rows - 1), from),
  };
}

/** The flow at another height. Every row gets chroma, from where the grid would have it for that row. */
export function scaleRows(flow: Flow, scaling: RowScaling): Flow {
  const { height, grid } = scaling;
  const tapsOf = (from: Rows, to: Rows): RowTaps[] =>
    Array.from({ length: height }, (_, y) => tapsOfRow(y, flow.height, from, to, scaling));
  const sharesRows = !isHalfHeight(flow.form.grid) && !isHalfHeight(grid);
  const luma = tapsOf(LUMA_ROWS, LUMA_ROWS);
  const planes = [luma, sharesRows ? luma : tapsOf(chromaRows(flow.form.grid), chromaRows(grid))];
  const taps = planes.flat().reduce((most, { weights }) => Math.max(most, weights.length), 1);
  const rows = new Int32Array(height * taps * 4);
  const weights = new Float32Array(rows.buffer);
  for (const [plane, all] of planes.entries()) {
    for (const [y, row] of all.entries()) {
      for (let n = 0; n < taps; n++) {
        const at = (y * taps + n) * 4 + 2 * plane;
        rows[at] = row.rowOf(row.first + Math.min(n, row.weights.length - 1));
        weights[at + 1] = row.weights[n] ?? 0;
      }
    }
  }
  const stage = {
    template,
    words: `scale to ${height} rows`,
    constants: { sharesRows, hasAlpha: flow.hasAlpha },
    uniforms: {
      table: { kind: 'table', type: 'global const int4 *', data: rows },
      taps: fixed('int', taps),
    } as const,
  };
  if (!sharesRows || !hasStorageOrder(flow)) return through(flow, stage, { height });
  return inPixelOrder(through(inStorageOrder(flow), stage, { height }), flow);
}
