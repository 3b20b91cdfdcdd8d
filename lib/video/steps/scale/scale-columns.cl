// Resamples across a row. A table's first row has the first sample that each column takes, and the
// others have a weight each. For subsampled chroma, a row has the even columns before the odd ones,
// so that a vector of pairs finds its entries side by side.

#define $EACH_MADE(c, n) UNROLLED(c, 3 + $hasAlpha) UNROLLED(n, ($MAKES_HALF(c) ? PARTS : 2 * PARTS))
#define $IS_HALVED(c) (IS_CHROMA(c) && $fromSubsampled)
#define $MAKES_HALF(c) (IS_CHROMA(c) && $toSubsampled)
#define $TAPS(c) (IS_CHROMA(c) ? $chromaTaps : $lumaTaps)

// A span's samples of each channel, from left to right.
typedef floatN $Sums[4][2 * PARTS];

// The entries for one channel of the span at `x`.
INLINE global const float *$entries(const Arguments *args, int c, int x) {
  x += $margin;
  if ($MAKES_HALF(c)) x = (x >> 1) + (x & 1) * ($length / 2);
  return (IS_CHROMA(c) ? $chromaTable : $lumaTable) + x;
}

// Adds up the columns of a span, which read the input's `spans` from first to last. The file that
// follows this one has the way.
INLINE void $resample(const Arguments *args, Carries *carries, int x, int y, int2 spans, $Sums sums);

STAGE($stage) {
  // Columns beyond the margin are outside the picture.
  x = AT_MOST(AT_LEAST(x, -$margin), $width);
  const int2 pixels = (int2)($reaches[AT_MOST(AT_LEAST(x, 0), $width - 1)].s0,
                             $reaches[AT_MOST(AT_LEAST(x + SPAN - 1, 0), $width - 1)].s1);
  $Sums sums;
  $EACH_MADE(c, n) sums[c][n] = 0;
  $resample(args, carries, x, y, pixels / SPAN, sums);
  EACH_CHANNEL(part, c) {
    floatN *even = &span[part].even[c], *odd = &span[part].odd[c];
    if (c >= 3 + $hasAlpha) {
      *even = *odd = 1;
    } else if ($MAKES_HALF(c)) {
      *even = *odd = sums[c][part];
    } else {
      *even = sums[c][2 * part], *odd = sums[c][2 * part + 1];
      unzipFloats(even, odd);
    }
  }
}
