// What the tests of nodencl/compute share.
const { expect } = require('chai');
const fc = require('fast-check');
const { device, openContext } = require('../../support');

const SHAPES = ['cpu', 'gpu'];
/** It interprets kernels, a thousand times as slowly as the others run them. */
const isOclgrind = device.name.includes('Oclgrind');
/** Enough that, on a small device, each chunk has several tiles. */
const LONG = isOclgrind ? 33_001 : 300_001;

/** Makes a test for each shape, which must draw no warning. */
function itInBothShapes(title, test) {
  for (const shape of SHAPES) {
    it(`${title} [${shape}]`, async function () {
      const context = await openContext();
      await test.call(this, context, shape);
      expect(context.logger.lines.warn).to.deep.equal([]);
    });
  }
}

/** Xorshift, for words that are the same on every run. */
function randomWords(length, seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const words = new Uint32Array(length);
  for (let index = 0; index < length; index++) {
    state ^= state << 13;
    state ^= state >>> 17;
    words[index] = state ^= state << 5;
  }
  return words;
}

/** An array of any class, of random bits. */
const randomArray = (View, length, seed) =>
  new View(randomWords(2 * length, seed).buffer.slice(0, length * View.BYTES_PER_ELEMENT));

/** Checks `property(length, seed)` at the edges of runs and tiles, and at random lengths. */
function forAllLengths(property, longest = LONG) {
  const edges = isOclgrind ? [0, 1, 2, 257, 2049] : [0, 1, 2, 7, 9, 255, 256, 257, 2048, 2049];
  const examples = [...edges, longest].map((length) => [length, length + 1]);
  const lengths = fc.integer({ min: 0, max: isOclgrind ? 600 : 40_000 });
  return fc.assert(fc.asyncProperty(fc.noBias(lengths), fc.nat(), property), {
    examples,
    numRuns: examples.length + Number(process.env.COMPUTE_RUNS ?? (isOclgrind ? 1 : 8)),
    seed: Number(process.env.COMPUTE_SEED ?? 1),
    endOnFailure: true,
  });
}

/** Compares bits, and is quick for long arrays. */
function expectSame(actual, expected) {
  const [ours, theirs] = [actual, expected].map((array) =>
    Buffer.from(array.buffer, array.byteOffset, array.byteLength),
  );
  if (ours.equals(theirs)) return;
  const byte = ours.findIndex((value, index) => value !== theirs[index]);
  const at = Math.floor(byte / expected.BYTES_PER_ELEMENT);
  const lengths = `of ${actual.length} and ${expected.length} elements`;
  throw new Error(`Arrays ${lengths} differ at ${at}: ${actual[at]} for ${expected[at]}`);
}

/** Maps of the form x => scale * x + shift, applied in turn. Any change of order shows. */
const AFFINE = {
  options: {
    type: 'uint2',
    reduce: '(uint2)(a.x * b.x, a.y * b.x + b.y)',
    identity: '(uint2)(1, 0)',
  },
  /** An odd scale loses nothing of what came before. */
  random: (length, seed) => randomWords(2 * length, seed).map((word, at) => word | (~at & 1)),
  /** The identity, and then every running total. */
  prefixes(maps) {
    const all = new Uint32Array(maps.length + 2).fill(1, 0, 1);
    for (let at = 0; at < maps.length; at += 2) {
      all[at + 2] = Math.imul(all[at], maps[at]);
      all[at + 3] = Math.imul(all[at + 1], maps[at]) + maps[at + 1];
    }
    return all;
  },
};

const SUM = { reduce: 'a + b', identity: '0' };

const indexes = (length) => new Uint32Array(length).map((_, index) => index);

/** The order that a typed array's sort gives, with equal numbers left as they were. */
function stableOrder(numbers) {
  const compare = (a, b) => {
    if (a !== a || b !== b) return (a !== a) - (b !== b);
    return a < b ? -1 : a > b ? 1 : Object.is(b, -0) - Object.is(a, -0);
  };
  return indexes(numbers.length).sort((a, b) => compare(numbers[a], numbers[b]) || a - b);
}

module.exports = {
  AFFINE,
  expectSame,
  forAllLengths,
  indexes,
  isOclgrind,
  itInBothShapes,
  LONG,
  randomArray,
  randomWords,
  SHAPES,
  stableOrder,
  SUM,
};
