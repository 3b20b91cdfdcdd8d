// Blurs along a row, a pair of pixels at a time. Edges repeat.

#define $IS_HALVED(c) (IS_CHROMA(c) && $subsampled)
#define $EACH(part, c) UNROLLED(part, PARTS) UNROLLED(c, 3 + $hasAlpha)

// The first pixel of the row, or the last.
INLINE void $edge(const Arguments *args, Carries *carries, int x, int y, float *values) {
  Pairs span[PARTS];
  PULL($input, x & ~1, y, span);
  UNROLLED(c, 4) {
    const floatN value = x % 2 && !$IS_HALVED(c) ? span[0].odd[c] : span[0].even[c];
    values[c] = *(const float *)&value;
  }
}

STAGE($stage) {
  float first[4] = {0}, last[4] = {0};
  const bool isNearEdge = x < 2 * $pairs || x + SPAN + 2 * $pairs > $width;
  if (isNearEdge) {
    $edge(args, carries, 0, y, first);
    $edge(args, carries, $width - 1, y, last);
  }
  EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = c >= 3 + $hasAlpha ? 1.0f : 0.0f;
  ROLLED(n, 2 * $pairs + 1) {
    const int from = AT_MOST(AT_LEAST(x + 2 * (n - $pairs), -SPAN), ($width + 1) & ~1);
    const float4 weights = $table[n];
    Pairs given[PARTS];
    PULL($input, from, y, given);
    if (!USUALLY(!isNearEdge)) $EACH(part, c) {
      const intN column = columns(from, part);
      floatN *even = &given[part].even[c], *odd = &given[part].odd[c];
      *even = column < 0 ? (floatN)first[c] : column < $width ? *even : (floatN)last[c];
      *odd = column < 0 ? (floatN)first[c] : column + 1 < $width ? *odd : (floatN)last[c];
    }
    $EACH(part, c) {
      const floatN even = given[part].even[c], odd = given[part].odd[c];
      if ($IS_HALVED(c)) {
        span[part].even[c] += weights.s3 * even;
      } else {
        span[part].even[c] = span[part].even[c] + weights.s0 * even + weights.s1 * odd;
        span[part].odd[c] = span[part].odd[c] + weights.s2 * even + weights.s0 * odd;
      }
    }
  }
}
