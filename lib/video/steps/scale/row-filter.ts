// The stage that makes each row from a weighted sum of others, for scaling and for blurring.
import { inPixelOrder, inStorageOrder, packingOf } from '../../formats/storage-order';
import { atFullHeight, through, type Flow } from '../../stages/flow';
import { fixed, type Stage, type Uniform } from '../../stages/stage';
import template from './row-filter.cl';

export type Tap = readonly [row: number, weight: number];

export interface RowTable {
  readonly entries: Int32Array;
  /** The most that a row has. */
  readonly taps: readonly [luma: number, chroma: number];
  readonly rows: number;
}

export interface RowFilter {
  readonly words: string;
  readonly height: number;
  /** Chroma has the same taps as luma. */
  readonly sharesRows: boolean;
  /** Gives an argument that is a part of the table. */
  uniformOf(type: string, pick: (table: RowTable) => unknown): Uniform;
}

export function rowTable(
  rows: number,
  tapsOf: (y: number) => [luma: Tap[], chroma: Tap[]],
): RowTable {
  const all = Array.from({ length: rows }, (_, y) => tapsOf(y));
  const mostOf = (plane: 0 | 1): number =>
    all.reduce((most, planes) => Math.max(most, planes[plane].length), 1);
  const taps = [mostOf(0), mostOf(1)] as const;
  const most = Math.max(...taps);
  const entries = new Int32Array(rows * most * 4);
  const weights = new Float32Array(entries.buffer);
  for (const [y, planes] of all.entries()) {
    for (const [plane, own] of planes.entries()) {
      for (let n = 0; n < most; n++) {
        const at = (y * most + n) * 4 + 2 * plane;
        const tap = own[n];
        entries[at] = (tap ?? own.at(-1)!)[0];
        weights[at + 1] = tap?.[1] ?? 0;
      }
    }
  }
  return { entries, taps, rows };
}

/** The flow must be cheap. The result has chroma in every row. */
export function filterRows(flow: Flow, filter: RowFilter): Flow {
  const { words, height, sharesRows } = filter;
  const packing = packingOf(flow);
  const isStored = packing !== undefined && (sharesRows || packing !== 'v210');
  // v210 gains too little from a second loop to pay for its build.
  const hasInside = isStored && packing !== 'v210';
  const stage: Stage = {
    template,
    words,
    inputs: hasInside ? { inside: { ...inStorageOrder(flow, true).stage, words: undefined } } : {},
    constants: { sharesRows, hasInside, hasAlpha: flow.hasAlpha },
    uniforms: {
      table: filter.uniformOf('global const int2 *', ({ entries }) => entries),
      taps: filter.uniformOf('int2', ({ taps }) => taps),
      ...(hasInside && { width: fixed('int', flow.width) }),
    },
  };
  const changes = { height, form: { ...flow.form, grid: atFullHeight(flow.form.grid) } };
  if (!isStored) return through(flow, stage, changes);
  const made = inPixelOrder(through(inStorageOrder(flow), stage, changes), flow);
  // Its chroma may be sited for 4:2:0, so it is no original of the grid that it has here.
  return { ...made, original: undefined };
}
