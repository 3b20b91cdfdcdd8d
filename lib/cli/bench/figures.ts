// What `nodencl bench` finds on one device. Rates are a second's.
import type { Size } from '../../video/index';

export interface Transfers {
  /** From ordinary memory to the device. */
  uploadBytes: number;
  /** From the device to ordinary memory. */
  downloadBytes: number;
  /** Read and written by a copy on the device. */
  copyBytes: number;
}

export interface ChainFigures {
  name: string;
  problem?: string;
  /** The furthest that a code is from the reference. */
  worstError?: number;
  /** Until the first frame has been made. */
  buildSeconds?: number;
  /** With the frames on the device. */
  frames?: number;
  /** From ordinary memory, through a pipeline. */
  streamedFrames?: number;
  /** The bytes of the input and the output at the rate of `frames`, over `copyBytes`. */
  shareOfCopy?: number;
}

export interface Figures {
  /** Of each chain's output. */
  size: Size;
  transfers: Transfers;
  chains: ChainFigures[];
}
