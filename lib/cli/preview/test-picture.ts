// What is shown with no clip: 75% bars, every hue, a ramp of greys, and a row of details.
import { frameLayout, resolvePicture, type ClipReader } from '../../video/index';
import { yCbCrMatrix } from '../../video/colour/colorimetry';
import { apply, mapThree, type Vector } from '../../video/picture/matrix';

const [WIDTH, HEIGHT] = [1920, 1080];
const PICTURE = resolvePicture({
  format: 'yuv422p10le',
  width: WIDTH,
  height: HEIGHT,
  colour: 'bt709',
});
/** The picture is still, but an effect may move. */
const [RATE, FRAMES] = [25, 250];

const grey = (level: number): Vector => [level, level, level];

function bars(across: number): Vector {
  const bits = 7 - Math.floor(8 * across);
  return mapThree([2, 4, 1], (bit) => (bits & bit ? 0.75 : 0));
}

const hues = (across: number, down: number): Vector =>
  mapThree([0, 1, 2], (c) => 0.5 + 0.45 * (1 - down) * Math.cos(2 * Math.PI * (across - c / 3)));

/** PLUGE, white, two tones of skin, and a sweep of frequencies. */
function details(across: number): Vector {
  const patches: Vector[] = [
    ...[-0.02, 0, 0.02, 0.04, 1].map(grey),
    [0.45, 0.32, 0.26],
    [0.77, 0.59, 0.5],
    grey(0.5),
  ];
  return patches[Math.floor(16 * across)] ?? grey(0.5 + 0.4 * Math.sin(600 * (across - 0.5) ** 2));
}

const BANDS: [rows: number, colourAt: (across: number, down: number) => Vector][] = [
  [500, bars],
  [300, hues],
  [140, grey],
  [140, details],
];

function draw(): Uint8Array {
  const codes = new Uint16Array(2 * WIDTH * HEIGHT);
  const matrix = yCbCrMatrix(PICTURE.colour);
  let top = 0;
  for (const [rows, colourAt] of BANDS) {
    for (let row = 0, at = top * WIDTH; row < rows; row++) {
      for (let x = 0; x < WIDTH; x++, at++) {
        const signal = apply(matrix, colourAt(x / WIDTH, row / rows));
        codes[at] = Math.round(64 + 876 * signal[0]);
        if (x % 2) continue;
        codes[WIDTH * HEIGHT + at / 2] = Math.round(512 + 896 * signal[1]);
        codes[1.5 * WIDTH * HEIGHT + at / 2] = Math.round(512 + 896 * signal[2]);
      }
    }
    top += rows;
  }
  return new Uint8Array(codes.buffer);
}

let drawn: Uint8Array | undefined;

export function openTestPicture(firstFrame: number): ClipReader {
  let index = firstFrame;
  return {
    picture: PICTURE,
    frameBytes: frameLayout(PICTURE.format, WIDTH, HEIGHT).bytes,
    rate: [RATE, 1],
    aspect: undefined,
    fieldOrder: 'progressive',
    rotation: 0,
    codec: 'raw',
    path: undefined,
    frameCount: FRAMES,
    sound: undefined,
    async readInto(frame) {
      if (index++ >= FRAMES) return 0;
      frame.set((drawn ??= draw()));
      return frame.length;
    },
    close: async () => undefined,
  };
}
