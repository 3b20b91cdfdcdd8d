// A small clip of 75% colour bars, whose last row tells the frame's number.
const { y4m } = require('../../command/support');
const { makePicture, pack } = require('../../video/support/pictures');

/** Y, Cb and Cr in ten bits, from SMPTE RP 219. */
const BARS = [
  [721, 512, 512],
  [674, 176, 543],
  [581, 589, 176],
  [534, 253, 207],
  [251, 771, 817],
  [204, 435, 848],
  [111, 848, 481],
  [64, 512, 512],
];
const [WIDTH, HEIGHT, FRAMES] = [256, 144, 60];
const FORMAT = 'yuv422p10le';

function barsFrame(index) {
  const codeAt = (c, x, y) =>
    c === 0 && y === HEIGHT - 1 ? 100 + index : BARS[(c === 0 ? x : 2 * x) >> 5][c];
  return pack(FORMAT, makePicture(FORMAT, WIDTH, HEIGHT, codeAt));
}

const barsClip = () =>
  y4m(
    `W${WIDTH} H${HEIGHT} F25:1 C422p10`,
    Array.from({ length: FRAMES }, (_, at) => barsFrame(at)),
  );

module.exports = { BARS, barsClip, FRAMES, HEIGHT, WIDTH };
