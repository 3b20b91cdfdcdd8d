// Frames side by side, as a PNG.
const { writeFile } = require('node:fs/promises');
const { crc32, deflateSync } = require('node:zlib');
const { source } = require('nodencl/video');

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0];
const NO_FILTER = Buffer.of(0);

const word = (value) => Buffer.of(value >>> 24, value >>> 16, value >>> 8, value);

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  return [word(data.length), body, word(crc32(body))];
}

async function toRgba(context, { picture, frame }) {
  const chain = source('frame', picture);
  const isHdr = ['smpte2084', 'arib-std-b67'].includes(picture.colour.transfer);
  const shown = isHdr ? chain.toneMap({ to: 'srgb' }) : chain;
  const effect = await shown.compile(context, { format: 'rgba', colour: 'srgb' });
  const output = Buffer.alloc(effect.outputBytes);
  await effect.run({ frame, output });
  return output;
}

/** Each of `frames` is `{ picture, frame }`. */
async function writeComparison(context, path, frames) {
  const { width, height } = frames[0].picture;
  const pictures = await Promise.all(frames.map((frame) => toRgba(context, frame)));

  const rowAt = (_, y) => [
    NO_FILTER,
    ...pictures.map((pixels) => pixels.subarray(4 * width * y, 4 * width * (y + 1))),
  ];
  const header = Buffer.concat([
    word(frames.length * width),
    word(height),
    Buffer.from(EIGHT_BIT_RGBA),
  ]);
  const rows = deflateSync(Buffer.concat(Array.from({ length: height }, rowAt).flat()), {
    level: 3,
  });
  await writeFile(path, [
    SIGNATURE,
    ...chunk('IHDR', header),
    ...chunk('IDAT', rows),
    ...chunk('IEND', Buffer.alloc(0)),
  ]);
}

module.exports = { writeComparison };
