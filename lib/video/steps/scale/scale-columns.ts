import { isFull, isHalfHeight, through, type Flow, type Grid } from '../../stages/flow';
import gatherText from '../../stages/gather.cl';
import type { Planning } from '../../stages/link';
import { fixed, localFloats, SHARED_PIXELS, type Stage, type Uniform } from '../../stages/stage';
import { MAX_DIMENSION, roundUp } from '../../picture/layout';
import narrowText from './columns-narrow.cl';
import wideText from './columns-wide.cl';
import { tapsAt, type ScaleFilter } from './filters';
import template from './scale-columns.cl';

export interface ColumnScaling {
  readonly width: number;
  readonly filter: ScaleFilter;
  readonly grid: Grid;
}

/** Spare entries on each side of a table's columns: more than the widest span. */
const MARGIN = 128;
/** The kernel takes taps two at a time. */
const TAP_STEP = 2;
/** The least that a window is built for, so that the usual ratios share one build. */
const LEAST_RATIO = 2;
const LEAST_REACH = 48;
/** OpenCL promises 32 KB of local memory, and drivers keep a little. */
const MOST_LOCAL_FLOATS = 6144;
/** A group reads whole spans, of up to eight pixels, at each end of its reach. */
const SPARE_PIXELS = 16;

/** Where the samples of a plane lie among the pixels of a row. */
interface Columns {
  readonly step: number;
  readonly siting: number;
}

interface Table {
  readonly entries: Uniform;
  readonly taps: number;
  /** Whether two taps of 4 or 16 neighbouring columns always lie within twice as many samples. */
  readonly isNear: boolean;
  /** The first and the last pixel whose sample a column reads. */
  reachOf(x: number): [number, number];
}

const LUMA_COLUMNS: Columns = { step: 1, siting: 0 };

const chromaColumns = (grid: Grid): Columns =>
  isFull(grid) ? LUMA_COLUMNS : { step: 2, siting: grid.sitingX };

const rowLength = (width: number): number => roundUp(width + 2 * MARGIN, 32);

const doubledToHold = (least: number, value: number): number =>
  least * 2 ** Math.max(Math.ceil(Math.log2(value / least)), 0);

function tableOf(
  fromWidth: number,
  from: Columns,
  to: Columns,
  { width, filter }: ColumnScaling,
): Table {
  const ratio = fromWidth / width;
  const count = Math.ceil(fromWidth / from.step);
  const columns = Array.from({ length: width }, (_, x) => {
    const position = ((x + to.siting + 0.5) * ratio - 0.5 - from.siting) / from.step;
    return tapsAt(filter, position, (ratio * to.step) / from.step, count);
  });
  const earliest = columns.map(({ first }) => first);
  for (let x = width - 2; x >= 0; x--) earliest[x] = Math.min(earliest[x]!, earliest[x + 1]!);
  const most = columns.reduce(
    (taps, { first, weights }, x) => Math.max(taps, first + weights.length - earliest[x]!),
    1,
  );
  const taps = roundUp(most, TAP_STEP);
  // Spare taps have no weight, but must still lie in the row.
  const starts = earliest.map((first) => Math.max(Math.min(first, count - taps), 0));
  const startOf = (x: number): number => starts[Math.min(Math.max(x, 0), width - 1)]!;
  const length = rowLength(width);
  const table = new Float32Array((taps + 1) * length);
  const firsts = new Int32Array(table.buffer, 0, length);
  for (let x = -MARGIN; x < length - MARGIN; x++) {
    const entry = to.step === 1 ? x + MARGIN : ((x + MARGIN) >> 1) + (x & 1) * (length / 2);
    const start = (firsts[entry] = startOf(x));
    const { first = 0, weights = [] } = columns[x] ?? {};
    weights.forEach((weight, n) => (table[(1 + first - start + n) * length + entry] = weight));
  }
  return {
    entries: { kind: 'table', type: 'global const float *', data: table },
    taps,
    isNear: [4, 16].every((run) =>
      starts.every((start, x) => startOf(x + (run - 1) * to.step) - start <= 2 * run - 2),
    ),
    reachOf: (x) => [starts[x]! * from.step, (starts[x]! + taps) * from.step - 1],
  };
}

/** For each column, the first pixel that it reads and the last. Neither ever goes back. */
function reachesOf(tables: readonly Table[], width: number): Int32Array {
  const reaches = new Int32Array(2 * width);
  for (let x = 0; x < width; x++) {
    const ends = tables.flatMap((table) => table.reachOf(x));
    reaches.set([Math.min(...ends), Math.max(...ends)], 2 * x);
  }
  return reaches;
}

/**
 * A span's columns read at most `ratio` spans, with `reach` pixels on each side and a part at each
 * end, and never more than a whole row.
 */
function windowOf(reaches: Int32Array, ratio: number, channels: number): string {
  let reach = 0;
  for (let at = 0; at < reaches.length; at += 2)
    reach = Math.max(reach, reaches[at + 1]! - reaches[at]!);
  const spans = `${doubledToHold(LEAST_RATIO, ratio)} + (2 * ${doubledToHold(LEAST_REACH, reach)} + SPAN - 1) / SPAN + 2`;
  return `int first, count; floatN window[${channels}][AT_MOST(${spans}, ${MAX_DIMENSION} / SPAN + 3) * 2 * PARTS + 2];`;
}

/** The most pixels of a row that a group's columns read. */
function groupReachOf(reaches: Int32Array): number {
  let most = 0;
  for (let at = 0; at < reaches.length; at += 2) {
    const end = Math.min(at + 2 * SHARED_PIXELS, reaches.length) - 1;
    most = Math.max(most, reaches[end]! - reaches[at]!);
  }
  return roundUp(most + SPARE_PIXELS, 2);
}

const floatsAPixel = ({ hasAlpha }: Flow, grid: Grid): number =>
  (isFull(grid) ? 3 : 2) + Number(hasAlpha);

/**
 * For a GPU. A group shares the input's row in local memory if it can, in a pass that ends there if
 * need be. But subsampled chroma in memory could no longer be made off its grid, and a great reduction
 * does not fit: for those it is the input that ends a pass.
 */
function narrowStage(
  flow: Flow,
  { width, grid }: ColumnScaling,
  planning: Planning,
  common: Stage,
  room: number,
  isInStep: boolean,
): Stage {
  const floats = Math.max(
    room * floatsAPixel(flow, flow.form.grid),
    SHARED_PIXELS * floatsAPixel(flow, grid),
  );
  const isShared = floats <= MOST_LOCAL_FLOATS && (isInStep || isFull(grid));
  const stage = (space: string, uniforms: Record<string, Uniform>): Stage => ({
    ...common,
    template: template + narrowText,
    constants: { ...common.constants, space, isShared, pixels: SHARED_PIXELS },
    uniforms: { ...common.uniforms, ...uniforms },
  });
  if (!isShared) {
    const { stage: reader } = planning.store(flow).original!;
    return {
      ...stage('global', { given: reader.uniforms!.frame! }),
      inputs: { input: { template: '', words: reader.words } },
    };
  }
  const shared = through(
    flow,
    { ...stage('local', { window: localFloats(floats), room: fixed('int', room) }), isShared },
    { width, form: { ...flow.form, grid } },
  );
  return (isInStep ? shared : planning.store(shared)).stage;
}

/** A flow with chroma in every row, at another width and on the grid. */
export function scaleColumns(flow: Flow, scaling: ColumnScaling, planning: Planning): Flow {
  const { width, grid } = scaling;
  const from = flow.form.grid;
  const luma = tableOf(flow.width, LUMA_COLUMNS, LUMA_COLUMNS, scaling);
  const chroma =
    isFull(from) && isFull(grid)
      ? luma
      : tableOf(flow.width, chromaColumns(from), chromaColumns(grid), scaling);
  const reaches = reachesOf([luma, chroma], width);
  const common: Stage = {
    template,
    words: `scale to ${width} columns`,
    movesAtMost: 'none',
    constants: {
      margin: MARGIN,
      hasAlpha: flow.hasAlpha,
      fromSubsampled: !isFull(from),
      toSubsampled: !isFull(grid),
    },
    uniforms: {
      width: fixed('int', width),
      length: fixed('int', rowLength(width)),
      reaches: { kind: 'table', type: 'global const int2 *', data: reaches },
      lumaTable: luma.entries,
      lumaTaps: fixed('int', luma.taps),
      chromaTable: chroma.entries,
      chromaTaps: fixed('int', chroma.taps),
    },
  };
  const stage: Stage = {
    ...common,
    template: template + wideText,
    libraries: [gatherText],
    carry: windowOf(reaches, flow.width / width, flow.hasAlpha ? 4 : 3),
    constants: {
      ...common.constants,
      isNear: luma.isNear && chroma.isNear,
      toHalfHeight: isHalfHeight(grid),
      fields: grid.fields,
    },
    narrow: (isInStep) =>
      narrowStage(flow, scaling, planning, common, groupReachOf(reaches), isInStep),
  };
  return through(flow, stage, { width });
}
