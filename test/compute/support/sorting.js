const { sort } = require('nodencl/compute');
const { expectSame, forAllLengths, indexes, randomArray, stableOrder } = require('.');

function halfToNumber(bits) {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

/** The array of each type, and the one for its bits. */
const KEY_TYPES = {
  char: [Int8Array, Uint8Array],
  uchar: [Uint8Array, Uint8Array],
  short: [Int16Array, Uint16Array],
  ushort: [Uint16Array, Uint16Array],
  int: [Int32Array, Uint32Array],
  uint: [Uint32Array, Uint32Array],
  long: [BigInt64Array, BigUint64Array],
  ulong: [BigUint64Array, BigUint64Array],
  half: [Uint16Array, Uint16Array],
  float: [Float32Array, Uint32Array],
  double: [Float64Array, BigUint64Array],
};

/** Both zeros, both infinities, NaNs of either sign, and the ends of the integers. */
function specialBits(Bits) {
  const width = BigInt(8 * Bits.BYTES_PER_ELEMENT);
  const sign = 1n << (width - 1n);
  const infinity = { 16: 0x7c00n, 32: 0x7f800000n, 64: 0x7ffn << 52n }[width] ?? 2n;
  const positive = [0n, 1n, infinity - 1n, infinity, infinity + 1n, sign - 1n];
  const all = positive.flatMap((bits) => [bits, bits | sign]);
  return width === 64n ? all : all.map(Number);
}

/** Sorts random bits, a quarter of them special and so repeated, each with its index as a value. */
async function checkStableSort(context, shape, type, longest) {
  const [View, Bits] = KEY_TYPES[type];
  const special = specialBits(Bits);
  const sorter = await sort(context, { type, values: 'uint', shape });
  await forAllLengths(async (length, seed) => {
    const dice = randomArray(Uint8Array, length, seed + 7);
    const bits = randomArray(Bits, length, seed).map((own, at) => special[dice[at] % 48] ?? own);
    const keys = new View(bits.slice().buffer);
    const order = stableOrder(type === 'half' ? Array.from(keys, halfToNumber) : keys);
    const byJavaScript = keys.toSorted();
    const values = indexes(length);
    await sorter.run({ keys, values });
    expectSame(values, order);
    expectSame(
      new Bits(keys.buffer),
      bits.map((_, at) => bits[order[at]]),
    );
    if (type !== 'half' && !keys.every((key, at) => Object.is(key, byJavaScript[at])))
      throw new Error(`${View.name}.sort gives another order`);
  }, longest);
}

module.exports = { checkStableSort, KEY_TYPES };
