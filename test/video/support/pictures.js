// Frames as plain planes of numbers, packed and unpacked one sample at a time. Shares nothing with
// the library.

const half = (count) => Math.ceil(count / 2);

// An arrangement gives the bytes in a row of each plane, and for sample x of channel c its place:
// [plane, word, bit], where a word is `wordBytes` long.

function planar({ wordBytes, pixelsAChroma }, order) {
  const samples = (c, width) => (c === 1 || c === 2 ? Math.ceil(width / pixelsAChroma) : width);
  return {
    rowBytes: (width) => order.map((c) => wordBytes * samples(c, width)),
    place: (c, x) => [order.indexOf(c), x, 0],
  };
}

function semiplanar({ wordBytes, depth }) {
  const bit = 8 * wordBytes - depth;
  return {
    rowBytes: (width) => [wordBytes * width, wordBytes * 2 * half(width)],
    place: (c, x) => (c === 0 ? [0, x, bit] : [1, 2 * x + c - 1, bit]),
  };
}

const interleaved = ({ wordBytes }, order) => ({
  rowBytes: (width) => [wordBytes * order.length * width],
  place: (c, x) => [0, order.length * x + order.indexOf(c), 0],
});

const inPairs = (firstLuma, c, x) => (c === 0 ? 2 * x + firstLuma : 4 * x + 2 * c - 1 - firstLuma);

const pairs = (_, firstLuma) => ({
  rowBytes: (width) => [4 * half(width)],
  place: (c, x) => [0, inPairs(firstLuma, c, x), 0],
});

const v210 = () => ({
  wordBytes: 4,
  rowBytes: (width) => [128 * Math.ceil(width / 48)],
  place: (c, x) => [0, Math.floor(inPairs(1, c, x) / 3), 10 * (inPairs(1, c, x) % 3)],
});

const tenBitWords = (_, { multiple = 1, bigEndian = false }) => ({
  wordBytes: 4,
  bigEndian,
  rowBytes: (width) => [4 * multiple * Math.ceil(width / multiple)],
  place: (c, x) => [0, x, 20 - 10 * c],
});

/** `kind` is '420', '422', '444' or 'rgb', with an 'a' after it for alpha. */
function define(kind, depth, arrange, detail) {
  const facts = {
    depth,
    wordBytes: Math.ceil(depth / 8),
    isRgb: kind.startsWith('rgb'),
    hasAlpha: kind.endsWith('a'),
    pixelsAChroma: kind.startsWith('42') ? 2 : 1,
    rowsAChroma: kind === '420' ? 2 : 1,
  };
  return { ...facts, ...arrange(facts, detail ?? (facts.hasAlpha ? [0, 1, 2, 3] : [0, 1, 2])) };
}

const FORMATS = {
  v210: define('422', 10, v210),
  yuv420p: define('420', 8, planar),
  yuv420p10le: define('420', 10, planar),
  yuv420p12le: define('420', 12, planar),
  yuv422p: define('422', 8, planar),
  yuv422p10le: define('422', 10, planar),
  yuv422p12le: define('422', 12, planar),
  yuv444p: define('444', 8, planar),
  yuv444p10le: define('444', 10, planar),
  yuv444p12le: define('444', 12, planar),
  yuva444p10le: define('444a', 10, planar),
  yuva444p12le: define('444a', 12, planar),
  nv12: define('420', 8, semiplanar),
  p010le: define('420', 10, semiplanar),
  p210le: define('422', 10, semiplanar),
  p216le: define('422', 16, semiplanar),
  uyvy422: define('422', 8, pairs, 1),
  yuyv422: define('422', 8, pairs, 0),
  rgb24: define('rgb', 8, interleaved),
  rgba: define('rgba', 8, interleaved),
  bgra: define('rgba', 8, interleaved, [2, 1, 0, 3]),
  rgba64le: define('rgba', 16, interleaved),
  rgbaf32: define('rgba', 32, interleaved),
  gbrp10le: define('rgb', 10, planar, [1, 2, 0]),
  gbrp12le: define('rgb', 12, planar, [1, 2, 0]),
  x2rgb10le: define('rgb', 10, tenBitWords, {}),
  r210: define('rgb', 10, tenBitWords, { multiple: 64, bigEndian: true }),
};

function makePlane(width, height, valueAt) {
  const values = new Float64Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) values[y * width + x] = valueAt(x, y);
  }
  return { width, height, values };
}

/** The planes Y, Cb, Cr or R, G, B, then any alpha, holding `valueAt(channel, x, y)`. */
function makePicture(format, width, height, valueAt) {
  const { hasAlpha, pixelsAChroma, rowsAChroma } = FORMATS[format];
  const chroma = [Math.ceil(width / pixelsAChroma), Math.ceil(height / rowsAChroma)];
  return Array.from({ length: hasAlpha ? 4 : 3 }, (_, channel) => {
    const size = channel === 0 ? [width, height] : chroma;
    return makePlane(...size, (x, y) => valueAt(channel, x, y));
  });
}

/** Where each plane of a frame lies, with no gaps. */
function planesOf(format, width, height) {
  const { rowBytes, rowsAChroma } = FORMATS[format];
  let end = 0;
  return rowBytes(width).map((stride, plane) => {
    const rows = plane === 0 ? height : Math.ceil(height / rowsAChroma);
    const offset = end;
    end += stride * rows;
    return { offset, stride, rows, bytes: stride * rows };
  });
}

/** Reads and writes the samples of a frame that starts as zeros. */
function samplesOf(format, frame, layout) {
  const { depth, wordBytes, bigEndian, place } = FORMATS[format];
  const locate = (c, x, y) => {
    const [plane, word, bit] = place(c, x);
    return [layout[plane].offset + y * layout[plane].stride + word * wordBytes, bit];
  };
  const order = bigEndian ? 'BE' : 'LE';
  const [read, write] = [frame[`readUInt${order}`], frame[`writeUInt${order}`]];
  return {
    get(c, x, y) {
      const [at, bit] = locate(c, x, y);
      if (depth === 32) return frame.readFloatLE(at);
      return (read.call(frame, at, wordBytes) >>> bit) % 2 ** depth;
    },
    set(c, x, y, value) {
      const [at, bit] = locate(c, x, y);
      if (depth === 32) frame.writeFloatLE(value, at);
      else write.call(frame, read.call(frame, at, wordBytes) | (value << bit), at, wordBytes);
    },
  };
}

function pack(format, planes) {
  const layout = planesOf(format, planes[0].width, planes[0].height);
  const frame = Buffer.alloc(layout.at(-1).offset + layout.at(-1).bytes);
  const { set } = samplesOf(format, frame, layout);
  planes.forEach(({ width, values }, c) =>
    values.forEach((value, n) => set(c, n % width, Math.floor(n / width), value)),
  );
  return frame;
}

function unpack(format, frame, width, height) {
  const { get } = samplesOf(format, frame, planesOf(format, width, height));
  return makePicture(format, width, height, get);
}

/** The same numbers from 0 up to 1 on every run. */
function randomNumbers(seed = 20201) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/**
 * Noise over every code, legal or not, or over light from below black to far above white. With
 * `dark`, the noise lies within a few codes of limited range's black.
 */
function noise(format, width, height, dark = false) {
  const { depth, isRgb } = FORMATS[format];
  const random = randomNumbers();
  return makePicture(format, width, height, (channel) => {
    if (depth === 32) {
      if (channel === 3) return Math.fround(random());
      return Math.fround(dark ? 10 ** (-10 + 8 * random()) : 8 * random() ** 5 - 0.01);
    }
    if (!dark) return Math.floor(random() * 2 ** depth);
    const centre = isRgb ? 2 : channel === 0 ? 17 : 128;
    return Math.round((centre + 4 * random() - 2) * 2 ** (depth - 8));
  });
}

/**
 * Noise well inside the R'G'B' cube, outside which the standards leave results open. It shows any
 * difference in siting or filtering. Alpha is never so low that colour loses its meaning.
 */
function mildNoise(format, width, height, seed) {
  const { depth, isRgb } = FORMATS[format];
  const random = randomNumbers(seed);
  return makePicture(format, width, height, (channel) => {
    const [low, high] =
      channel === 3 ? [0.4, 1] : isRgb || channel === 0 ? [0.33, 0.67] : [0.46, 0.54];
    const value = low + (high - low) * random();
    return depth === 32 ? Math.fround(value) : Math.floor(value * 2 ** depth);
  });
}

module.exports = {
  FORMATS,
  makePlane,
  makePicture,
  mildNoise,
  noise,
  pack,
  planesOf,
  randomNumbers,
  unpack,
};
