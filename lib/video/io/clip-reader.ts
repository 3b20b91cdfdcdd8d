// A clip that is being read: whole frames of the chosen part, with errors that name the file.
import { OpenCLError, type ByteReader, type FrameTiming } from '../../index';
import { SAME_TIME, type Warn } from './clip/description';
import { cutOff, naming } from './clip/errors';
import type { ClipReader } from './clip/types';
import type { Part } from './part';

interface Reading {
  name: string;
  force?: boolean;
  warn: Warn;
  /** Closes the file, whether or not it has been read. */
  close?: () => Promise<void>;
}

/** More than any program has between reading a frame and writing it. */
const REMEMBERED_FRAMES = 1024;

export function readerOf(
  facts: Omit<ClipReader, keyof ByteReader>,
  part: Part,
  reading: Reading,
): ClipReader {
  const { frameBytes } = facts;
  const { name, force, warn } = reading;
  const { first, most, end, even, span } = part;
  let frames: ByteReader | undefined;
  let position = part.passedOver;
  let isEnded = false;

  function remember(index: number, timing: FrameTiming): void {
    facts.source!.timings.set(index, timing).delete(index - REMEMBERED_FRAMES);
  }

  async function readFrame(frame: Uint8Array): Promise<number> {
    if (frame.length !== frameBytes)
      throw OpenCLError.invalidArgument('target', `one frame of ${frameBytes} bytes`, frame);
    while (!isEnded && position < first + most) {
      frames ??= part.open();
      const received = await naming('read', name, frames.readInto(frame));
      if (received === 0 || isEnded) break;
      if (received < frameBytes)
        throw cutOff(name, `frame ${position} has ${received} of its ${frameBytes} bytes`);
      const { time, duration } = even ? { ...even, time: even.timeOf(position) } : frames;
      if (time !== undefined && time > end - SAME_TIME) break;
      if (position++ < first) continue;
      const left = end < Infinity ? span.end! - time! : Infinity;
      [clip.time, clip.duration] = [time, duration && Math.min(duration, left)];
      if (!even && time !== undefined)
        remember(position - first - 1, { time, duration: clip.duration });
      return received;
    }
    isEnded = true;
    // The decoder need go no further.
    await frames?.close();
    return 0;
  }

  // Plain members, since programs copy a clip to put their own `readInto` in it.
  const clip = {
    ...facts,
    time: undefined as number | undefined,
    duration: undefined as number | undefined,
    readInto: (frame: Uint8Array) =>
      readFrame(frame).catch((error: OpenCLError) => {
        if (!force || error.code !== 'ERR_PARTIAL_FRAME') throw error;
        warn(error.message);
        return 0;
      }),
    async close() {
      isEnded = true;
      await Promise.all([frames?.close(), reading.close?.()]);
    },
  };
  return clip;
}
