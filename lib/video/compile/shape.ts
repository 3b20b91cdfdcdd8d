// How a pass is shared out: the length of a span, and the work-items and groups that make them.
import type { WorkSizes } from '../../index';
import { roundUp } from '../picture/layout';
import { localFloats, SHARED_PIXELS, stagesOf, type Uniform } from '../stages/stage';
import { storesReadBy, type Made } from './planner';

/** What a kernel and its device allow of a group. */
export interface GroupLimits {
  readonly maxSize: number;
  readonly maxRows: number;
  readonly preferredMultiple: number;
}

export interface Shape {
  readonly lanes: number;
  /** For span.cl and pass.cl. */
  readonly defines: Readonly<Record<string, number>>;
  readonly uniforms?: Readonly<Record<string, Uniform>>;
  sizes(limits: GroupLimits): WorkSizes;
}

/** The fewest pairs that make whole words of v210. */
const V210_PARTS = 3;
/** Making 4:2:0 converts two rows more than it writes, so bands are tall. */
const WIDE_BAND = 24;
/** It divides 720, 1080 and 2160, and with its two spare rows a tile is a power of two. */
const TILE = { spans: 16, band: 30 };
/** The sizes of group that every vendor advises. */
const GROUP = { least: 64, most: 256 };

/**
 * Eight pixels fill whole words of any plane, and make the least of the pixel that is converted twice
 * for chroma's filter. Four keep a work-item's bytes closer to its neighbour's, and need fewer registers.
 */
function narrowParts(frame: Made): number {
  const formats = [frame, ...storesReadBy(frame.pass)].map(({ format }) => format);
  if (formats.some(({ packing }) => packing === 'v210')) return V210_PARTS;
  const hasLargePixels = formats.some(({ planes: [first] }) => first!.bytes / first!.pixels > 4);
  return hasLargePixels || [...stagesOf(frame.pass.input)].some(({ isBulky }) => isBulky) ? 2 : 4;
}

/** The multiples of what the kernel prefers, from about `least` up to `wanted`, the largest first. */
function groupsWithin(
  least: number,
  wanted: number,
  { maxSize, preferredMultiple }: GroupLimits,
): number[] {
  const most = Math.min(wanted, maxSize);
  const step = Math.min(Math.max(preferredMultiple, 1), most);
  const all = Array.from({ length: Math.floor(most / step) }, (_, n) => (n + 1) * step).reverse();
  return all.filter((size, n) => n === 0 || size >= least);
}

function tiled(frame: Made, parts: number, spans: number): Shape {
  const { fields } = frame.pass;
  const channels = frame.format.hasAlpha ? 3 : 2;
  return {
    lanes: 1,
    defines: { PARTS: parts, BAND: TILE.band, TILE_SPANS: TILE.spans },
    uniforms: { tile: localFloats(TILE.spans * (TILE.band + 2) * parts * channels) },
    sizes(limits) {
      const [group] = groupsWithin(1, GROUP.most, limits) as [number];
      return {
        globalWorkItems: [
          Math.ceil(spans / TILE.spans) * group,
          Math.ceil(frame.height / fields / TILE.band) * fields,
        ],
        workItemsPerGroup: [group, 1],
      };
    },
  };
}

/** A group has a stretch of one row, and all its work-items work to the end. */
function shared(frame: Made, parts: number, spans: number): Shape {
  return {
    lanes: 1,
    defines: { PARTS: parts, IS_SHARED: 1 },
    sizes(limits) {
      const most = Math.floor(SHARED_PIXELS / (2 * parts));
      // The one that leaves the fewest work-items idle at the end of a row.
      const group = groupsWithin(GROUP.least, most, limits).reduce((best, size) =>
        roundUp(spans, size) < roundUp(spans, best) ? size : best,
      );
      return {
        globalWorkItems: [roundUp(spans, group), frame.height],
        workItemsPerGroup: [group, 1],
      };
    },
  };
}

/** A group has several rows, since those of a filter read much the same bytes. */
function apart(frame: Made, parts: number, spans: number): Shape {
  return {
    lanes: 1,
    defines: { PARTS: parts, IS_SHARED: 0 },
    sizes(limits) {
      const most = Math.min(GROUP.most, limits.maxSize);
      const across = groupsWithin(GROUP.least, most, limits).at(-1)!;
      const down = Math.min(Math.floor(most / across), limits.maxRows);
      return {
        globalWorkItems: [roundUp(spans, across), roundUp(frame.height, down)],
        workItemsPerGroup: [across, down],
      };
    },
  };
}

function narrowShape(frame: Made): Shape {
  const { filtersDown, input } = frame.pass;
  const parts = narrowParts(frame);
  const spans = Math.ceil(roundUp(frame.width, frame.format.blockPixels) / (2 * parts));
  const isShared = [...stagesOf(input)].some((stage) => stage.isShared);
  return (filtersDown ? tiled : isShared ? shared : apart)(frame, parts, spans);
}

export function shapeOf(frame: Made, lanes: number): Shape {
  if (lanes === 1) return narrowShape(frame);
  const { filtersDown, fields } = frame.pass;
  const band = filtersDown ? WIDE_BAND : 1;
  return {
    lanes,
    defines: { PARTS: V210_PARTS, BAND: band, IS_SHARED: 0 },
    sizes: () => ({
      globalWorkItems: [1, Math.ceil(frame.height / fields / band) * fields],
      workItemsPerGroup: [1, 1],
    }),
  };
}
