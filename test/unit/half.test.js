// None of the drivers in CI takes half arguments, so the conversion is checked by itself.
const { expect } = require('chai');
const { NUMERIC_TYPES } = require('../../dist/program/arguments/numeric-types');

/** IEEE 754 binary16, by its definition. */
function valueOf(bits) {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  return exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
}

function bitsOf(value) {
  const stored = new Uint16Array(1);
  return NUMERIC_TYPES.get('half').scalar.store(new DataView(stored.buffer), 0, value)
    ? stored[0]
    : 'refused';
}

describe('a half argument', () => {
  it('is exact for every finite half, and rounds to nearest with ties to even', () => {
    for (let bits = 0; bits < 0x7bff; bits++) {
      const [value, step] = [valueOf(bits), valueOf(bits + 1) - valueOf(bits)];
      const found = [value, -value, ...[0.49, 0.5, 0.51].map((part) => value + part * step)].map(
        bitsOf,
      );
      const expected = [bits, bits | 0x8000, bits, bits + (bits & 1), bits + 1];
      if (found.join() !== expected.join()) expect(found, `${value}`).to.deep.equal(expected);
    }
  });

  it('keeps the infinities and NaN, and refuses what would overflow', () => {
    expect([65519, 65520, Infinity, -Infinity, NaN].map(bitsOf)).to.deep.equal([
      0x7bff,
      'refused',
      0x7c00,
      0xfc00,
      0x7e00,
    ]);
  });
});
