// A clip that is being written, by any method.
import { OpenCLError, type FrameTiming } from '../../index';
import type { Warn } from './clip/description';
import { naming, wrong } from './clip/errors';
import type { Method } from './clip/method';
import type { ClipFacts, ClipWriter } from './clip/types';
import type { Destination } from './destination';
import { Pacer, type Timing } from './pacing';

interface Writing {
  name: string;
  facts: ClipFacts;
  method: Method;
  destination: Destination;
  timing: Timing;
  /** In words, what no method carries over. */
  others: readonly string[];
  isRateChosen: boolean;
  warn: Warn;
}

function checkTiming(timing: FrameTiming | undefined): FrameTiming | undefined {
  // It may be the index that `map` gives, or a reader that has no times.
  if (timing?.time === undefined) return undefined;
  const { time, duration = 0 } = timing;
  if (Number.isFinite(time) && Number.isFinite(duration) && duration >= 0) return timing;
  throw OpenCLError.invalidArgument('timing', '{ time, duration? } in seconds', timing);
}

/** A phone's clip may have half a dozen tracks of one kind. */
function listOf(things: readonly string[]): string {
  const counted = [...new Set(things)].map((thing) => {
    const count = things.filter((each) => each === thing).length;
    return count > 1 ? `${thing}, ${count} times` : thing;
  });
  return counted.join('; ');
}

export async function startWriting(writing: Writing): Promise<ClipWriter> {
  const {
    name,
    facts,
    method,
    destination,
    timing: { pace, cut },
    warn,
  } = writing;
  const writer = await naming('write', name, method.open(destination.location, facts, cut));
  const pacer = new Pacer((frame, timing) => writer.write(frame, timing), pace);
  const abort = (): Promise<void> => writer.abort().finally(() => destination.discard());
  async function finish(): Promise<void> {
    await writer.close();
    const review = await method.review(destination.location, facts);
    await destination.commit();
    clip.isTagged = review.isTagged;
    const leftOut = [...review.leftOut, ...writing.others];
    if (pacer.changes && !writing.isRateChosen) warn(`${name} holds no times, so ${pacer.changes}`);
    if (leftOut.length > 0) warn(`Left out of ${name}: ${listOf(leftOut)}`);
  }
  const clip = {
    ...facts,
    frameCount: 0,
    isTagged: undefined as boolean | undefined,
    async write(frame: Uint8Array, timing?: FrameTiming) {
      if (frame.length !== facts.frameBytes)
        throw OpenCLError.invalidArgument('frame', `${facts.frameBytes} bytes`, frame);
      await naming('write', name, pacer.write(frame, checkTiming(timing)));
      clip.frameCount = pacer.written;
      if (cut.isFinal && pacer.lastTime >= cut.length!)
        throw wrong(
          'time of the frame',
          'one before the end of the clip that it is like',
          `${timing?.time ?? 'a later one'}`,
        );
    },
    close: () =>
      naming('write', name, finish()).catch((error: Error) =>
        abort().then(() => Promise.reject(error)),
      ),
    abort,
  };
  return clip;
}
