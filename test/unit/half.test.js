// Few drivers take half arguments, so the conversion is checked by itself.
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

  it('is read back from a struct exactly', () => {
    const read = (bits) =>
      NUMERIC_TYPES.get('half').scalar.load(new DataView(Uint16Array.of(bits).buffer), 0);
    const known = [
      [0x0001, 2 ** -24],
      [0x3c00, 1],
      [0x8000, -0],
      [0xfbff, -65504],
      [0xfc00, -Infinity],
      [0x7e00, NaN],
    ];
    expect(known.map(([bits]) => [bits, read(bits)])).to.deep.equal(known);
    for (let bits = 0; bits < 0x7c00; bits++)
      if (bitsOf(read(bits)) !== bits) expect.fail(`${bits} comes back as ${read(bits)}`);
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
