// The same grade in plain JavaScript, a row at a time, from BT.709 and BT.1886.
const [KR, KB] = [0.2126, 0.0722];
const KG = 1 - KR - KB;
const GAMMA = 2.4;

/** A shade's curves are mirrored below black. */
const mirroredPower = (value, exponent) => Math.sign(value) * Math.abs(value) ** exponent;

/** A row's ten-bit codes, in v210's order: Cb, Y, Cr, Y and so on. */
function codesOf(bytes, width) {
  const codeAt = (_, at) => (bytes.readUInt32LE(4 * Math.floor(at / 3)) >> (10 * (at % 3))) & 1023;
  return Array.from({ length: 2 * width }, codeAt);
}

function gradeRow(codes, { width, height }, row, { balance, vignette }) {
  // Chroma sits on the even pixels, and the odd ones lie between two.
  const chromaAt = (x, offset) => {
    const [left, right] = [x >> 1, Math.min((x + 1) >> 1, width / 2 - 1)];
    return ((codes[4 * left + offset] + codes[4 * right + offset]) / 2 - 512) / 896;
  };
  const pixels = Array.from({ length: width }, (_, x) => {
    const luma = (codes[2 * x + 1] - 64) / 876;
    const red = luma + 2 * (1 - KR) * chromaAt(x, 2);
    const blue = luma + 2 * (1 - KB) * chromaAt(x, 0);
    const green = (luma - KR * red - KB * blue) / KG;
    const shade =
      1 - 2 * vignette * (((x + 0.5) / width - 0.5) ** 2 + ((row + 0.5) / height - 0.5) ** 2);
    const [r, g, b] = [red, green, blue].map((signal, channel) => {
      const light = mirroredPower(signal, GAMMA) * balance[channel] * shade;
      return mirroredPower(light, 1 / GAMMA);
    });
    const y = KR * r + KG * g + KB * b;
    return [(b - y) / (2 * (1 - KB)), y, (r - y) / (2 * (1 - KR))];
  });
  return codes.map((_, at) => {
    if (at % 2 === 1) return 64 + 876 * pixels[at >> 1][1];
    const [x, channel] = [2 * (at >> 2), at % 4];
    return (
      512 +
      (896 *
        (pixels[Math.max(x - 1, 0)][channel] + 2 * pixels[x][channel] + pixels[x + 1][channel])) /
        4
    );
  });
}

/** By how many codes `after` differs from the grade of `before`. Each is the bytes of one row. */
function worstError(before, after, size, row, look) {
  const expected = gradeRow(codesOf(before, size.width), size, row, look);
  const legal = (code) => Math.min(Math.max(Math.round(code), 4), 1019);
  return codesOf(after, size.width).reduce(
    (worst, code, at) => Math.max(worst, Math.abs(code - legal(expected[at]))),
    0,
  );
}

module.exports = { worstError };
