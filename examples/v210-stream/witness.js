// Watches the frames go in and out: it keeps the first pair, and checks them where it can.
const { isDeepStrictEqual } = require('node:util');
const { worstError } = require('./reference');

/** The plain JavaScript knows this one kind of video. */
const isKnown = ({ format, range, colour }) =>
  format === 'v210' && range === 'limited' && Object.values(colour).every((tag) => tag === 'bt709');

/** Gives a `source` and a `target` to use in place of the clips. */
function witness(input, output, look) {
  const { picture } = input;
  const stride = input.frameBytes / picture.height;
  const rowOf = (frame, row) => frame.subarray(stride * row, stride * (row + 1));
  const canCheck = isKnown(picture) && isDeepStrictEqual(picture, output.picture);
  const allRows = Array.from({ length: picture.height }, (_, row) => row);
  const rowsOf = (index) => (index === 0 ? allRows : [(97 * index) % picture.height]);
  const firstFrames = [];
  /** For each frame in flight, copies of the rows that will be checked. */
  const inFlight = [];
  let [readCount, writtenCount] = [0, 0];

  async function readInto(frame) {
    const count = await input.readInto(frame);
    if (count === 0) return count;
    Object.assign(source, { time: input.time, duration: input.duration });
    if (readCount === 0) firstFrames.push({ picture, frame: Buffer.from(frame) });
    const rows = canCheck ? rowsOf(readCount) : [];
    inFlight.push(rows.map((row) => [row, Buffer.from(rowOf(frame, row))]));
    readCount++;
    return count;
  }

  async function write(frame, timing) {
    if (writtenCount++ === 0)
      firstFrames.push({ picture: output.picture, frame: Buffer.from(frame) });
    for (const [row, before] of inFlight.shift()) {
      const error = worstError(before, rowOf(frame, row), picture, row, look);
      if (error > 1) throw new Error(`The result is ${error} codes away from plain JavaScript`);
    }
    await output.write(frame, timing);
  }

  const [source, target] = [
    { ...input, readInto },
    { ...output, write },
  ];
  return { source, target, firstFrames, canCheck };
}

module.exports = { witness };
