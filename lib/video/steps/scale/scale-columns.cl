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

#if LANES == 1

// Each of the input's spans is added to the columns that take it, which needs no memory.
INLINE void $resample(const Arguments *args, Carries *carries, int x, int y, int2 spans,
                      $Sums sums) {
  _Pragma("nounroll") for (int from = spans.s0; from <= spans.s1; from++) {
    Pairs given[PARTS];
    PULL($input, from * SPAN, y, given);
    $EACH_MADE(c, n) {
      global const float *entries = $entries(args, c, x) + n;
      const int count = $IS_HALVED(c) ? PARTS : SPAN, first = from * count - as_int(entries[0]);
      UNROLLED(k, count) if ((uint)(first + k) < (uint)$TAPS(c)) {
        const float sample = $IS_HALVED(c) ? given[k].even[c]
                                           : (k % 2 ? given[k / 2].odd : given[k / 2].even)[c];
        sums[c][n] += sample * entries[(1 + first + k) * $length];
      }
    }
  }
}

#else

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

#endif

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
      *even = pickFloats(sums[c][2 * part], sums[c][2 * part + 1], 2 * LANE);
      *odd = pickFloats(sums[c][2 * part], sums[c][2 * part + 1], 2 * LANE + 1);
    }
  }
}
