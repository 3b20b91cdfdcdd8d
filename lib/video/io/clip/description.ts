// A clip as plain data. Each kind of file is put in these terms, and every writer reads only these.
import type { ByteReader } from '../../../index';
import type { FormatName } from '../../picture/formats';
import type { AlphaMode, ChromaLocation, Picture } from '../../picture/picture';
import type { Contents } from './contents';
import type { FieldOrder, HdrMetadata, Ratio } from './types';

export type Warn = (message: string) => void;

/** Times that lie closer than this are the same, since some containers count in milliseconds. */
export const SAME_TIME = 0.0009;

/** What a file says of its frames. It may leave much unsaid. */
export interface Description {
  format: FormatName;
  width: number;
  height: number;
  tags?: Partial<Record<'primaries' | 'transfer' | 'matrix', string | number>>;
  range?: Picture['range'];
  chromaLocation?: ChromaLocation;
  alpha?: AlphaMode;
  hdr?: HdrMetadata;
  rate?: Ratio;
  aspect?: Ratio;
  fieldOrder?: FieldOrder;
  rotation?: number;
}

/** The frames that are asked for: `most` at most, from the `first` of those at or after `start`. */
export interface Wish {
  start: number;
  first: number;
  most: number;
}

export interface Selection {
  /** Each read is of one frame. */
  open: () => ByteReader;
  /** How many of the frames before `first` will not come. */
  passedOver: number;
  /** For frames with times of their own: that of the first one wanted, and when the last one ends. */
  start?: number;
  end?: number;
  /** Where the search has come to the end of the file. */
  frameCount?: number;
}

/** An input that has been recognised. */
export interface Found extends Description {
  codec: string;
  frameCount?: number;
  seconds?: number;
  contents?: Contents;
  isImage?: boolean;
  /** Without them, frames are evenly spaced, and a `Wish` has no `start`. */
  hasTimes?: boolean;
  /** Why the tags may not be the truth. */
  colourDoubt?: string;
  /** For frames with times of their own: that of the last one before `end`. */
  lastTime?: (end: number) => Promise<number | undefined>;
  /** Where `frameCount` is an estimate. */
  countFrames?: () => Promise<number | undefined>;
  select: (wish: Wish) => Promise<Selection>;
}
