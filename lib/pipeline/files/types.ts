/** The path of a file or FIFO, or an open descriptor, such as `{ fd: 0 }` or a FileHandle. */
export type FileLocation =
  | string
  | {
      /** It is used from its present position, and left open. */
      readonly fd: number;
    };

/** When a frame is shown. */
export interface FrameTiming {
  /** In seconds. */
  readonly time: number;
  /** How many seconds the frame lasts, where that is known. */
  readonly duration?: number;
}

/** Bytes that are read straight into the caller's memory. */
export interface ByteReader {
  /** Resolves to the count of bytes read, which is less than `target` holds only at the end. */
  readInto(target: Uint8Array): Promise<number>;
  /** The time in seconds of the frame that `readInto` has just completed, where frames have times. */
  readonly time?: number;
  /** How many seconds that frame lasts. */
  readonly duration?: number;
  /** Ends the reading, even in mid-read. */
  close(): Promise<void>;
}

/** Bytes that are written straight from the caller's memory. */
export interface ByteWriter {
  /** Resolves once all are written, and their memory may change. A pipeline gives `timing` if it can. */
  write(bytes: Uint8Array, timing?: FrameTiming): Promise<void>;
  /** Finishes the output. */
  close(): Promise<void>;
  /** Gives the output up, even in mid-write. */
  abort(): Promise<void>;
}
