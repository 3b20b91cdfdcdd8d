import type { ByteWriter, FileLocation } from '../../../index';
import type { Picture } from '../../picture/picture';
import type { ClipFacts } from './types';

/** What a finished file turns out to hold. */
export interface Review {
  /** In words. */
  leftOut: string[];
  /** Whether other programs can read its colour from it. */
  isTagged: boolean;
}

/** The part of the input's timeline that an output holds. */
export interface Cut {
  /** The input's time that becomes 0. */
  start: number;
  length: number | undefined;
  /** No frame will come after `length`. */
  isFinal: boolean;
}

/** How a file will be written. */
export interface Method {
  codec: string;
  picture: Picture;
  /** Otherwise its frames are evenly spaced. */
  holdsTimes: boolean;
  carriesSound: boolean;
  /** It cannot end the other tracks without ending the frames too. */
  cutsOnlyOutput?: boolean;
  /** Every write is given the frame's time in the output. */
  open: (location: FileLocation, facts: ClipFacts, cut: Cut) => Promise<ByteWriter>;
  /** Once the writer has closed. */
  review: (location: FileLocation, facts: ClipFacts) => Promise<Review>;
}
