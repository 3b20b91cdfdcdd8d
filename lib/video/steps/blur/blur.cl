// Blurs along a row, a pair of pixels at a time. Edges repeat.

#define $IS_HALVED(c) (IS_CHROMA(c) && $subsampled)
#define $EACH(part, c) UNROLLED(part, PARTS) UNROLLED(c, 3 + $hasAlpha)

#if LANES == 1

// Each tap is read from the input, which is in memory.
typedef struct {
  float first[4], last[4];
  bool isNearEdge;
} $Row;

INLINE void $pixelAt(const Arguments *args, Carries *carries, int x, int y, float *values) {
  Pairs span[PARTS];
  PULL($input, x & ~1, y, span);
  UNROLLED(c, 4) values[c] = x % 2 && !$IS_HALVED(c) ? span[0].odd[c] : span[0].even[c];
}

INLINE void $prepare(const Arguments *args, Carries *carries, int x, int y, $Row *row) {
  row->isNearEdge = x < 2 * $pairs || x + SPAN + 2 * $pairs > $width;
  if (!row->isNearEdge) return;
  $pixelAt(args, carries, 0, y, row->first);
  $pixelAt(args, carries, $width - 1, y, row->last);
}

INLINE void $tap(const Arguments *args, Carries *carries, int x, int y, const $Row *row, Pairs *span) {
  PULL($input, x, y, span);
  if (row->isNearEdge) $EACH(part, c) {
    const int column = columns(x, part);
    float *even = &span[part].even[c], *odd = &span[part].odd[c];
    *even = column < 0 ? row->first[c] : column < $width ? *even : row->last[c];
    *odd = column < 0 ? row->first[c] : column + 1 < $width ? *odd : row->last[c];
  }
}

#else

// The carry has the input's whole row, as each channel's even and odd pixels, with a span of the
// edge's value at each end. So the input is made once, and need not be in memory.
typedef int $Row;

#define $SAMPLES(c, isOdd) ((float *)$carry.rows[c][isOdd] + PARTS * LANES)
#define $VECTOR(c, isOdd, pair, part) ((FloatRun *)($SAMPLES(c, isOdd) + (pair)))[part].lanes

INLINE void $prepare(const Arguments *args, Carries *carries, int x, int y, $Row *row) {
  if (USUALLY($carry.y == y)) return;
  $carry.y = y;
  ROLLED(n, ($width + SPAN - 1) / SPAN) {
    Pairs span[PARTS];
    PULL($input, n * SPAN, y, span);
    $EACH(part, c) {
      $VECTOR(c, 0, n * PARTS * LANES, part) = span[part].even[c];
      if (!$IS_HALVED(c)) $VECTOR(c, 1, n * PARTS * LANES, part) = span[part].odd[c];
    }
  }
  ROLLED(c, 3 + $hasAlpha) {
    const float first = $SAMPLES(c, 0)[0];
    const float last = $SAMPLES(c, $width % 2 == 0 && !$IS_HALVED(c))[($width - 1) / 2];
    ROLLED(isOdd, 2) {
      UNROLLED(part, PARTS) $VECTOR(c, isOdd, -PARTS * LANES, part) = first;
      UNROLLED(part, PARTS + 1) $VECTOR(c, isOdd, ($width + 1 - isOdd) / 2, part) = last;
    }
  }
}

INLINE void $tap(const Arguments *args, Carries *carries, int x, int y, const $Row *row, Pairs *span) {
  $EACH(part, c) {
    span[part].even[c] = $VECTOR(c, 0, x >> 1, part);
    span[part].odd[c] = $VECTOR(c, 1, x >> 1, part);
  }
}

#endif

STAGE($stage) {
  $Row row = {0};
  $prepare(args, carries, x, y, &row);
  EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = c >= 3 + $hasAlpha ? 1.0f : 0.0f;
  ROLLED(n, 2 * $pairs + 1) {
    const float4 weights = $table[n];
    Pairs given[PARTS];
    $tap(args, carries, AT_MOST(AT_LEAST(x + 2 * (n - $pairs), -SPAN), ($width + 1) & ~1), y, &row, given);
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
