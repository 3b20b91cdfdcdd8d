// Where frames come from, and where they go.
const {
  clipKind,
  createClip,
  createConverter,
  openClip,
  resolvePicture,
} = require('nodencl/video');

const V210 = { format: 'v210', colour: 'bt709' };
const HD = { width: 1920, height: 1080 };
/** White, yellow, cyan, green, magenta, red, blue and black, as red, green and blue bits. */
const BARS = [0b111, 0b110, 0b011, 0b010, 0b101, 0b100, 0b001, 0b000];
const BAR_FRAMES = 100;

/** A name that says nothing else stands for raw v210. */
const isRaw = (path) => (clipKind(path) ?? 'raw') === 'raw';

/** 75% bars above a grey ramp, in the shape of a clip. */
async function colourBars(context) {
  const { width, height } = HD;
  const input = Buffer.alloc(4 * width * height, 255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const bar = BARS[Math.floor((BARS.length * x) / width)];
      for (let channel = 0; channel < 3; channel++) {
        input[4 * (y * width + x) + channel] =
          y < 0.75 * height ? 191 * ((bar >> (2 - channel)) & 1) : (256 * x) / width;
      }
    }
  }
  const from = { ...V210, format: 'rgba' };
  const converter = await createConverter(context, { ...HD, from, to: V210 });
  const output = Buffer.alloc(converter.outputBytes);
  await converter.run({ input, output });
  let count = 0;
  return {
    picture: resolvePicture({ ...V210, ...HD }),
    frameBytes: output.length,
    frameCount: BAR_FRAMES,
    readInto: async (frame) => (count++ < BAR_FRAMES ? output.copy(frame) : 0),
    close: async () => undefined,
  };
}

function openInput(context, path, size) {
  if (!path) return colourBars(context);
  return openClip(path, isRaw(path) ? { ...V210, size: size ?? HD } : { size });
}

/** With no path, the frames go nowhere. */
async function openOutput(path, like) {
  const nothing = async () => undefined;
  if (!path) return { ...like, write: nothing, close: nothing, abort: nothing };
  const raw = isRaw(path) && { format: 'v210', container: 'raw' };
  return await createClip(path, { like, overwrite: true, ...raw });
}

module.exports = { openInput, openOutput };
