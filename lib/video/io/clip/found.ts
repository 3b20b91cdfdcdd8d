import type { ByteReader } from '../../../index';
import type { FormatName } from '../../picture/formats';
import type { ChromaLocation, Picture } from '../../picture/picture';
import type { ClipSound, FieldOrder, Ratio } from './types';

export type Warn = (message: string) => void;

/** What a file says of its frames. It may leave much unsaid. */
export interface Description {
  format: FormatName;
  width: number;
  height: number;
  tags?: Partial<Record<'primaries' | 'transfer' | 'matrix', string | number>>;
  range?: Picture['range'];
  chromaLocation?: ChromaLocation;
  rate?: Ratio;
  aspect?: Ratio;
  fieldOrder?: FieldOrder;
  rotation?: number;
}

/** An input that has been recognised. */
export interface Found extends Description {
  codec: string;
  frameCount?: number;
  sound?: ClipSound;
  isImage?: boolean;
  /** Each read is of one frame. `passedOver` says how many before `firstFrame` will not come. */
  start: (firstFrame: number) => ByteReader & { passedOver?: number };
}
