// Resamples across a row. A table's first row has the first sample that each column takes, and the
// others have a weight each. In a row, the even columns come before the odd ones, so that a vector
// of pairs finds its entries side by side.

#define $EACH_RUN(c, isOdd)                                                                       \
  UNROLLED(c, 3 + $hasAlpha) UNROLLED(isOdd, (IS_CHROMA(c) && $toSubsampled ? 1 : 2))
#define $IS_HALVED(c) (IS_CHROMA(c) && $fromSubsampled)

// The entries for one channel at every other column from `x`.
INLINE global const float *$entries(const Arguments *args, int c, int x) {
  return (IS_CHROMA(c) ? $chromaTable : $lumaTable) + (x >> 1) + $margin + (x & 1) * ($length / 2);
}

#if LANES == 1

// Each of the input's spans is added to the columns that take it, which needs no memory.
INLINE void $resample(const Arguments *args, Carries *carries, int x, int y, int2 spans, Pairs *span) {
  $EACH_RUN(c, isOdd) UNROLLED(part, PARTS) (isOdd ? span[part].odd : span[part].even)[c] = 0;
  _Pragma("nounroll") for (int from = spans.s0; from <= spans.s1; from++) {
    Pairs given[PARTS];
    PULL($input, from * SPAN, y, given);
    $EACH_RUN(c, isOdd) UNROLLED(part, PARTS) {
      global const float *entries = $entries(args, c, x + isOdd) + part;
      const int count = $IS_HALVED(c) ? PARTS : SPAN, first = from * count - as_int(entries[0]);
      UNROLLED(n, count) if ((uint)(first + n) < (uint)(IS_CHROMA(c) ? $chromaTaps : $lumaTaps)) {
        const float sample = $IS_HALVED(c) ? given[n].even[c]
                                           : (n % 2 ? given[n / 2].odd : given[n / 2].even)[c];
        (isOdd ? span[part].odd : span[part].even)[c] += sample * entries[(1 + first + n) * $length];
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

INLINE void $resample(const Arguments *args, Carries *carries, int x, int y, int2 spans, Pairs *span) {
  $slide(args, carries, y, spans);
  // Cb and Cr are made together, as are luma and alpha, since they share their entries.
  floatN sums[2][PARTS * 2][2];
  UNROLLED(isChroma, 2) ROLLED(run, (isChroma && $toSubsampled ? PARTS : 2 * PARTS)) {
    const int isOdd = run >= PARTS, channels = isChroma || $hasAlpha ? 2 : 1;
    global const float *entries = $entries(args, isChroma, x + isOdd) + (run - PARTS * isOdd) * LANES;
    const int start = spans.s0 * ($IS_HALVED(isChroma) ? SPAN / 2 : SPAN);
    floatN sum[2] = {0};
    _Pragma("nounroll") for (int tap = 0; tap < (isChroma ? $chromaTaps : $lumaTaps); tap += 4)
      UNROLLED(n, channels) {
        const float *samples = (const float *)$carry.window[isChroma ? 1 + n : ALPHA * n] + (tap - start);
        floatN quads[4];
        GATHER_QUADS(private, samples, (global const int *)entries, quads);
        UNROLLED(k, 4) quads[k] *= WIDE(as_float)(LANES_AT(uint, entries + (1 + tap + k) * $length));
        sum[n] += (quads[0] + quads[1]) + (quads[2] + quads[3]);
      }
    UNROLLED(n, channels) sums[isChroma][run][n] = sum[n];
  }
  $EACH_RUN(c, isOdd) UNROLLED(part, PARTS)
    (isOdd ? span[part].odd : span[part].even)[c] = sums[IS_CHROMA(c)][part + PARTS * isOdd][c >= 2];
}

#endif

STAGE($stage) {
  // Columns beyond the margin are outside the picture.
  x = AT_MOST(AT_LEAST(x, -2 * $margin), $width);
  const int2 pixels = (int2)($reaches[AT_MOST(AT_LEAST(x, 0), $width - 1)].s0,
                             $reaches[AT_MOST(AT_LEAST(x + SPAN - 1, 0), $width - 1)].s1);
  EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = 1;
  $resample(args, carries, x, y, pixels / SPAN, span);
}
