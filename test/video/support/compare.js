const assert = require('node:assert/strict');
const { FORMATS, pack, unpack } = require('./pictures');
const { convertExactly } = require('./reference');

/** `tolerance` is a number, or a function of the sample's place in its plane. */
function assertPlanesClose(actual, expected, tolerance) {
  const toleranceAt = typeof tolerance === 'function' ? tolerance : () => tolerance;
  assert.equal(actual.length, expected.length);
  expected.forEach(({ width, values }, channel) => {
    const got = actual[channel].values;
    assert.deepEqual([actual[channel].width, got.length], [width, values.length]);
    const n = values.findIndex((value, at) => !(Math.abs(got[at] - value) <= toleranceAt(at)));
    const place = `channel ${channel}, x ${n % width}, y ${Math.floor(n / width)}`;
    assert.equal(n, -1, `${place}: ${got[n]} is not within ${toleranceAt(n)} of ${values[n]}`);
  });
}

function assertSameBytes(actual, expected) {
  assert.equal(actual.length, expected.length);
  const n = expected.findIndex((byte, at) => actual[at] !== byte);
  assert.equal(n, -1, `byte ${n} of ${expected.length} is ${actual[n]}, not ${expected[n]}`);
}

/**
 * Codes may be off by their own rounding and a quarter of a ten-bit code, and linear light by
 * 1/20,000 of the pixel's largest channel. Padding and spare bits must be zero.
 */
function assertMatchesReference(output, picture, options) {
  const { format } = options.to;
  const { depth } = FORMATS[format];
  const expected = convertExactly(picture, options);
  const actual = unpack(format, output, options.width, options.height);
  const largest = (n) => Math.max(...expected.slice(0, 3).map(({ values }) => Math.abs(values[n])));
  const tolerance = depth === 32 ? (n) => 5e-5 * largest(n) + 1e-9 : 0.5 + 0.25 * 2 ** (depth - 10);
  assertPlanesClose(actual.slice(0, 3), expected.slice(0, 3), tolerance);
  assertPlanesClose(
    actual.slice(3),
    expected.slice(3),
    depth === 32 ? 1e-6 : Math.max(0.501, 0.5 + 2 ** (depth - 22)),
  );
  assertSameBytes(output, pack(format, actual));
}

module.exports = { assertPlanesClose, assertSameBytes, assertMatchesReference };
