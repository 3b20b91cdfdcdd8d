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

#define $WEIGHTS(entries, tap) WIDE(as_float)(LANES_AT(uint, (entries) + (1 + (tap)) * $length))

#if HAS_PERMUTES && $isNear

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
      UNROLLED(k, 4) quads[k] *= $WEIGHTS(own, tap + k);
      sum += (quads[0] + quads[1]) + (quads[2] + quads[3]);
    }
    sums[n] = sum;
  }
}

#endif

INLINE void $resample(const Arguments *args, Carries *carries, int x, int y, int2 spans,
                      $Sums sums) {
  $slide(args, carries, y, spans);
  UNROLLED(c, 3 + $hasAlpha) {
    const int start = spans.s0 * ($IS_HALVED(c) ? SPAN / 2 : SPAN);
    $filter(args, c, $entries(args, c, x), (const float *)$carry.window[c] - start, sums[c]);
  }
}
