// A CPU keeps a window on the input's row from one span to the next.

// Slides the carry's window along the row, so that it holds the input's spans from first to last.
INLINE void $slide(const Arguments *args, Carries *carries, int y, int2 spans) {
  const bool follows = $carry.y == y && $carry.first <= spans.s0;
  const int dropped = spans.s0 - $carry.first, kept = follows ? AT_LEAST($carry.count - dropped, 0) : 0;
  if (dropped > 0) ROLLED(n, kept) UNROLLED(c, 3 + $hasAlpha) {
    const int vectors = $IS_HALVED(c) ? PARTS : 2 * PARTS;
    floatN *row = $carry.window[c] + n * vectors;
    UNROLLED(k, vectors) row[k] = row[k + dropped * vectors];
  }
  int n = kept;
  _Pragma("nounroll") for (; spans.s0 + n <= spans.s1; n++) {
    Pairs given[PARTS];
    PULL($input, (spans.s0 + n) * SPAN, y, given);
    UNROLLED(c, 3 + $hasAlpha) UNROLLED(part, PARTS) {
      uintN *row = (uintN *)$carry.window[c];
      const int at = n * PARTS + part;
      const uintN even = WIDE(as_uint)(given[part].even[c]);
      if ($IS_HALVED(c)) row[at] = even;
      else zip(even, WIDE(as_uint)(given[part].odd[c]), &row[2 * at], &row[2 * at + 1]);
    }
  }
  $carry.y = y;
  $carry.first = spans.s0;
  $carry.count = n;
}

#define QUAD_AT(address) ((global const Quad *)(address))->values
#define $WEIGHTS(entries, tap) WIDE(as_float)(LANES_AT(uint, (entries) + (1 + (tap)) * $length))

#if LANES == 8
// One copy of the filter is as quick here, and quicker to build.
#define $EACH_FILTERED(c) ROLLED(c, 3 + $hasAlpha)
#else
#define $EACH_FILTERED(c) UNROLLED(c, 3 + $hasAlpha)
#endif

#if HAS_PERMUTES && $isNear && LANES == 8

// AVX2 is quick to pick from one vector only. Two taps of four columns lie within one.
INLINE void $filter(const Arguments *args, int c, global const float *entries, const float *samples,
                    floatN *sums) {
  ROLLED(group, ($MAKES_HALF(c) ? 1 : 2)) {
    global const float *own = entries + group * PARTS * LANES;
    uintN places[2 * PARTS];
    floatN halves[2 * PARTS];
    UNROLLED(n, 2 * PARTS) {
      const uint4 firsts = as_uint4(QUAD_AT(own + 4 * n));
      places[n] = (uintN)(firsts, firsts) - as_uint(own[4 * n]) + LANE / 4;
      halves[n] = 0;
    }
    _Pragma("nounroll") for (int tap = 0; tap < $TAPS(c); tap += 2) UNROLLED(n, 2 * PARTS) {
      const floatN near = ((const FloatRun *)(samples + tap + as_int(own[4 * n])))->lanes;
      global const float *weights = own + 4 * n + (1 + tap) * $length;
      halves[n] += pickFloats(near, near, places[n]) * (floatN)(QUAD_AT(weights), QUAD_AT(weights + $length));
    }
    UNROLLED(n, PARTS) {
      const floatN left = halves[2 * n], right = halves[2 * n + 1];
      sums[group * PARTS + n] = (floatN)(left.lo, right.hi) + (floatN)(left.hi, right.lo);
    }
  }
}

#elif HAS_PERMUTES && $isNear

// Two taps of a vector of columns lie within two vectors of the window.
INLINE void $filter(const Arguments *args, int c, global const float *entries, const float *samples,
                    floatN *sums) {
  typedef struct __attribute__((packed, aligned(4))) {
    floatN low, high;
  } Stretch;
  const int count = $MAKES_HALF(c) ? PARTS : 2 * PARTS;
  uintN places[2 * PARTS];
  UNROLLED(n, count) places[n] = LANES_AT(uint, entries + n * LANES) - as_uint(entries[n * LANES]);
  _Pragma("nounroll") for (int tap = 0; tap < $TAPS(c); tap += 2) UNROLLED(n, count) {
    const Stretch *near = (const Stretch *)(samples + tap + as_int(entries[n * LANES]));
    UNROLLED(k, 2) sums[n] += pickFloats(near->low, near->high, places[n] + k) *
                              $WEIGHTS(entries + n * LANES, tap + k);
  }
}

#else

INLINE void $filter(const Arguments *args, int c, global const float *entries, const float *samples,
                    floatN *sums) {
  ROLLED(n, ($MAKES_HALF(c) ? PARTS : 2 * PARTS)) {
    global const float *own = entries + n * LANES;
    floatN sum = 0;
    _Pragma("nounroll") for (int tap = 0; tap < $TAPS(c); tap += 4) {
      floatN quads[4];
      GATHER_QUADS(private, samples + tap, (global const int *)own, quads);
      sum += quads[0] * $WEIGHTS(own, tap) + quads[1] * $WEIGHTS(own, tap + 1);
      if (tap + 2 < $TAPS(c)) sum += quads[2] * $WEIGHTS(own, tap + 2) + quads[3] * $WEIGHTS(own, tap + 3);
    }
    sums[n] = sum;
  }
}

#endif

INLINE void $resample(const Arguments *args, Carries *carries, int x, int y, int2 spans,
                      $Sums sums) {
  // Every other row of 4:2:0 has no chroma, and the filter down the picture need not make any either.
  const bool skipsChroma = $toHalfHeight && !$offGrid && bearerOf(chromaRowOf(y, $fields), $fields) != y;
  carries->skipsChroma = skipsChroma;
  $slide(args, carries, y, spans);
  carries->skipsChroma = false;
  $EACH_FILTERED(c) if (!(IS_CHROMA(c) && skipsChroma)) {
    const int start = spans.s0 * ($IS_HALVED(c) ? SPAN / 2 : SPAN);
    $filter(args, c, $entries(args, c, x), (const float *)$carry.window[c] - start, sums[c]);
  }
}
