// Resamples across the rows of a frame of floats. A table's first row has the first sample that
// each column takes, and the others have a weight each. In a row, the even columns come before the
// odd ones, so that a vector of pairs finds its entries side by side.

// Makes one channel at every other column from `x`.
INLINE void $resample(global const float *samples, global const float *table, int taps, int length,
                      int x, floatN *sums) {
  // Columns beyond the margin are outside the picture.
  const int entry = clamp((x >> 1) + $margin, 0, length / 2 - PARTS * LANES);
  table += entry + (x & 1) * (length / 2);
  UNROLLED(part, PARTS) {
    global const int *firsts = (global const int *)table + part * LANES;
    global const float *weights = table + length + part * LANES;
    sums[part] = 0;
    _Pragma("nounroll") for (int tap = 0; tap < taps; tap += 4) {
      floatN quads[4];
      GATHER_QUADS(samples + tap, firsts, quads);
      UNROLLED(k, 4) sums[part] += quads[k] * WIDE(as_float)(LANES_AT(uint, weights + (tap + k) * length));
    }
  }
}

STAGE($stage) {
  EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = 1;
  UNROLLED(c, 3 + $hasAlpha) UNROLLED(isOdd, (IS_CHROMA(c) && $subsampled ? 1 : 2)) {
    global const float *samples = (global const float *)lineOf(&$frame, c, y, 0, true).bytes;
    floatN sums[PARTS];
    if (IS_CHROMA(c)) $resample(samples, $chromaTable, $chromaTaps, $length, x + isOdd, sums);
    else $resample(samples, $lumaTable, $lumaTaps, $length, x + isOdd, sums);
    UNROLLED(part, PARTS) (isOdd ? span[part].odd : span[part].even)[c] = sums[part];
  }
}
