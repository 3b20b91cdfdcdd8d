import type { ByteReader, ByteWriter, Logger } from '../../../index';
import type { FormatName } from '../../picture/formats';
import type { Picture, PictureDescription, VideoSignal } from '../../picture/picture';
import type { Size } from '../../step-options';

/** A fraction, such as `[30000, 1001]`. */
export type Ratio = readonly [numerator: number, denominator: number];

/** Which field comes first, if there are fields. */
export type FieldOrder = 'progressive' | 'tff' | 'bff';

/** The sound in a clip's file. */
export interface ClipSound {
  /** FFmpeg's name for the codec of each track. */
  readonly codecs: readonly string[];
  /** Seconds from the start of the file to its first frame. */
  readonly lead: number;
}

/** What is known of a clip. */
export interface ClipFacts {
  /** What each frame holds. */
  readonly picture: Picture;
  /** The size of a frame. */
  readonly frameBytes: number;
  /** Frames a second, where that is known. */
  readonly rate: Ratio | undefined;
  /** A pixel's width over its height, where that is known. */
  readonly aspect: Ratio | undefined;
  /** Which field comes first. */
  readonly fieldOrder: FieldOrder;
  /** Degrees anticlockwise that a player must turn the frames. */
  readonly rotation: number;
  /** `'raw'`, `'y4m'`, or FFmpeg's name for the decoder or encoder. */
  readonly codec: string;
}

/** A clip that is being read. It is a source for a pipeline, which closes it. */
export interface ClipReader extends ClipFacts, ByteReader {
  /** For a regular file. */
  readonly path: string | undefined;
  /** The whole file's count, where that is known. Some containers give only an estimate. */
  readonly frameCount: number | undefined;
  /** Where the file has any. */
  readonly sound: ClipSound | undefined;
}

/** A clip that is being written. It is a target for a pipeline, which closes or aborts it. */
export interface ClipWriter extends ClipFacts, ByteWriter {}

/** What `openClip` and `createClip` both take. */
export interface ClipOptions extends Partial<Pick<VideoSignal, 'colour' | 'range'>> {
  /** For reading, the format of raw frames. For writing, the one to use if the file can hold it. */
  format?: FormatName;
  /** Frames a second, as in `50`, `29.97`, `'30000/1001'` or `[30000, 1001]`. */
  rate?: number | string | Ratio;
  /** Takes the place of what the file, or `like`, says. */
  fieldOrder?: FieldOrder;
  /** Its `warn` is told of each guess, and of anything that is lost. */
  logger?: Logger;
  /** Ends the wait for a pipe or for FFmpeg while the clip is being opened. */
  signal?: AbortSignal;
}

/** The options of `openClip`. A colour, range, rate or field order replaces the file's own. */
export interface OpenClipOptions extends ClipOptions {
  /** The size of raw frames. */
  size?: Size;
  /** How many frames to pass over. */
  firstFrame?: number;
  /** The most frames to read. */
  maxFrames?: number;
  /** Leaves a rotated clip's frames as they are stored. By default they are turned upright. */
  keepRotation?: boolean;
  /** Reads input that is damaged, or that does not look like what it is said to be. */
  force?: boolean;
}

/** The options of `createClip`. A format, colour or range replaces that of the picture. */
export interface CreateClipOptions extends ClipOptions {
  /** The clip whose picture, rate, aspect, field order, rotation and sound are carried over. */
  like?: ClipReader;
  /** The picture to write, such as a chain's. */
  picture?: PictureDescription;
  /** For a descriptor, or a name that does not say. By default raw input gives raw output. */
  container?: 'raw' | 'y4m';
  /** FFmpeg's output options, such as `['-c:v', 'libx265', '-crf', '20']`. */
  encoderOptions?: readonly string[];
  /** Lets the new file take the place of one that is there, once it is whole. */
  overwrite?: boolean;
}
