import type { ByteReader, ByteWriter, FrameTiming, Logger } from '../../../index';
import type { FormatName } from '../../picture/formats';
import type { Picture, PictureDescription, VideoSignal } from '../../picture/picture';
import type { Size } from '../../step-options';
import type { Contents } from './contents';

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

/** HDR10's static metadata. Light is in cd/m2. */
export interface HdrMetadata {
  /** The display that the clip was graded on. */
  readonly mastering?: {
    /** The x and y of red, green, blue and white, in that order. */
    readonly chromaticities: readonly number[];
    /** Its black. */
    readonly minLuminance: number;
    /** Its peak. */
    readonly maxLuminance: number;
  };
  /** The brightest pixel. */
  readonly maxCll?: number;
  /** The mean of the brightest frame. */
  readonly maxFall?: number;
}

/** The part of a clip that is read, in seconds. */
export interface ClipSpan {
  /** 0, or where a start or a first frame was asked for, that frame's time. */
  readonly start: number;
  /** Where an end or a count of frames was asked for, when the last frame ends. */
  readonly end: number | undefined;
}

/** What is known of a clip. */
export interface ClipFacts {
  /** What each frame holds. */
  readonly picture: Picture;
  /** The size of a frame. */
  readonly frameBytes: number;
  /** Frames a second, where that is known. If they are not evenly spaced, it is the usual rate. */
  readonly rate: Ratio | undefined;
  /** A pixel's width over its height, where that is known. */
  readonly aspect: Ratio | undefined;
  /** Which field comes first. */
  readonly fieldOrder: FieldOrder;
  /** Degrees anticlockwise that a player must turn the frames. */
  readonly rotation: number;
  /** `'raw'`, `'y4m'`, or FFmpeg's name for the decoder or encoder. */
  readonly codec: string;
  /** Where the clip has any. */
  readonly hdr?: HdrMetadata;
}

/**
 * A clip that is being read. It is a source for a pipeline, which closes it. After each read, `time`
 * is the frame's, in seconds from the start of the file, if the clip has times or a rate.
 */
export interface ClipReader extends ClipFacts, ByteReader {
  /** For a regular file. */
  readonly path: string | undefined;
  /** The whole file's count, where that is known. Some containers give only an estimate. */
  readonly frameCount: number | undefined;
  /** Where the file has any. */
  readonly sound: ClipSound | undefined;
  /** The whole file's length, where that is known. */
  readonly seconds?: number;
  /** The part that is read. A clip that is `like` this one has its other tracks cut to that. */
  readonly span?: ClipSpan;
  /** @internal */
  readonly source?: {
    readonly contents: Contents | undefined;
    /** The file's own. */
    readonly rate: Ratio | undefined;
    /** The time of the first frame that is read. */
    readonly firstTime: number;
    /** The times of the first and last frames from `start` to `end`, where they can be found. */
    readonly extent: () => Promise<{ first: number; last: number } | undefined>;
    /** The end was given as a time. */
    readonly hasEnd: boolean;
    /** Those of the frames that were read last, by their index among all that were read. */
    readonly timings: Map<number, FrameTiming>;
  };
}

/** A clip that is being written. It is a target for a pipeline, which closes or aborts it. */
export interface ClipWriter extends ClipFacts, ByteWriter {
  /** How many frames the file has been given, with any repeats. */
  readonly frameCount?: number;
  /** Once it is closed, whether the file states its colour in a way that other programs read. */
  readonly isTagged?: boolean;
}

/** What `openClip` and `createClip` both take. */
export interface ClipOptions extends Partial<Pick<VideoSignal, 'colour' | 'range'>> {
  /** For reading, the format of raw frames. For writing, the one to use if the file can hold it. */
  format?: FormatName;
  /**
   * Frames a second, as in `50`, `29.97`, `'30000/1001'` or `[30000, 1001]`. The frames pass one for
   * one, evenly spaced, whatever times they had.
   */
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
  /** The frames before this time are passed over. It is in seconds, or text such as `'1:30.5'`. */
  start?: number | string;
  /** The frames from this time on are not read. */
  end?: number | string;
  /** How many frames to pass over, after `start`. */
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
  /** The clip whose picture, rate, aspect, sound and all else are carried over. */
  like?: ClipReader;
  /** The picture to write, such as a chain's. */
  picture?: PictureDescription;
  /** Frames a second, reached by dropping and repeating frames, so that the clip keeps its pace. */
  outputRate?: number | string | Ratio;
  /** A pixel's width over its height. By default the picture keeps the shape that `like` has on the screen. */
  aspect?: Ratio;
  /** `false` takes a name such as `shot.%04d.png` as it stands, for one image. */
  sequence?: boolean;
  /** The number of a sequence's first image. The default follows a sequence that it is `like`, or is 1. */
  firstNumber?: number;
  /** For a descriptor, or a name that does not say. By default raw input gives raw output. */
  container?: 'raw' | 'y4m';
  /** FFmpeg's output options, such as `['-c:v', 'libx265', '-crf', '20']`. */
  encoderOptions?: readonly string[];
  /** Lets the new file take the place of one that is there, once it is whole. */
  overwrite?: boolean;
}
