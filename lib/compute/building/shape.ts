// How work is laid out for a kind of device.
import type { clContext } from '../../index';
import { checkOneOf } from '../../base/options';

/** `'cpu'` gives each core long runs of elements. `'gpu'` has work-groups share local memory. */
export type ShapeName = 'cpu' | 'gpu';

export interface Shape {
  readonly isCpu: boolean;
  /** How many neighbouring elements a work-item takes at a time. */
  readonly run: number;
  readonly maxGroup: number;
  readonly maxLength: number;
}

/** `i` is an int. */
const MAX_LENGTH = 2 ** 31 - 1;
/** llvmpipe silently ends a work-item's loops after 65,535 turns in all. These stay below that. */
const MAX_LLVMPIPE_LENGTHS = { cpu: 2 ** 20, gpu: 2 ** 28 };

export function chooseShape({ device }: clContext, given: unknown): Shape {
  const isLlvmpipe = device.name.startsWith('llvmpipe');
  // Oclgrind claims every type, and llvmpipe runs work-items in lanes as a GPU does.
  const isProcessor =
    device.type.includes('CL_DEVICE_TYPE_CPU') && !device.type.includes('CL_DEVICE_TYPE_GPU');
  const usual = isProcessor && !isLlvmpipe ? 'cpu' : 'gpu';
  const name = checkOneOf<ShapeName>('shape', ['cpu', 'gpu'], given ?? usual);
  const maxLength = isLlvmpipe ? MAX_LLVMPIPE_LENGTHS[name] : MAX_LENGTH;
  return name === 'cpu'
    ? { isCpu: true, run: 256, maxGroup: 1, maxLength }
    : { isCpu: false, run: 8, maxGroup: 256, maxLength };
}

export interface Split {
  /** The elements of a chunk. The last may have fewer. */
  readonly span: number;
  readonly chunks: number;
}

const CHUNKS_PER_UNIT = 8;
/** A chunk's tiles are summed one after another, so many would cost a float sum its digits. */
const USUAL_MOST_TILES = 16;

/** Into chunks of whole tiles: enough to keep the device busy, and no more than `maxChunks`. */
export function split(length: number, tile: number, maxChunks: number, units: number): Split {
  const tiles = Math.ceil(length / tile);
  const wanted = Math.min(Math.floor(tiles / (units * CHUNKS_PER_UNIT)), USUAL_MOST_TILES);
  const span = tile * Math.max(wanted, Math.ceil(tiles / maxChunks), 1);
  return { span, chunks: Math.ceil(length / span) };
}
