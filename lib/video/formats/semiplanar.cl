// A plane of Y, and one of Cb and Cr in turn. Samples fill the high bits of 1 or 2 bytes.

INLINE Line $lineOf(const Frame *frame, int plane, int y, bool isSafe) {
  const int samples = plane == 0 ? frame->width : (frame->width + 1) & ~1;
  return lineOf(frame, plane, y, samples * $size, isSafe);
}

UNPACK($unpack) {
  const int spare = 8 * $size - $depth;
  uintN even[PARTS], odd[PARTS], cb[PARTS], cr[PARTS];
  loadTwos($lineOf(frame, 0, y, isSafe), $size, x * $size, even, odd);
  loadTwos($lineOf(frame, 1, chromaY, isSafe), $size, x * $size, cb, cr);
  UNROLLED(part, PARTS) {
    codes[part].even[0] = even[part] >> spare;
    codes[part].odd[0] = odd[part] >> spare;
    codes[part].even[1] = cb[part] >> spare;
    codes[part].even[2] = cr[part] >> spare;
  }
}

PACK($pack) {
  const int spare = 8 * $size - $depth;
  uintN samples[4][PARTS];
  UNROLLED(part, PARTS) UNROLLED(k, 4)
    samples[k][part] = (k < 3 ? codes[part].even[k] : codes[part].odd[0]) << spare;
  storeTwos($lineOf(frame, 0, y, false), $size, x * $size, samples[0], samples[3]);
  storeTwos($lineOf(frame, 1, chromaY, false), $size, x * $size, samples[1], samples[2]);
}
