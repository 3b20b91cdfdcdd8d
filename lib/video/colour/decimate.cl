// Halves chroma across a row with a triangle: 1 2 1 round the even pixels, or 1 3 3 1 where it is
// centred between the two. Samples at the edges repeat.

// `before` is the vector that comes before `span`, and is left as its last. Centred chroma needs a
// pixel of the next pair, so it is made from a span that starts one pair later.
INLINE void $filter(Pairs *before, int x, int width, Pairs *span) {
  UNROLLED(part, PARTS) {
    Pairs *pairs = &span[part];
    const intN column = columns(x, part);
    pairs->even[CHROMA_ALPHA] = pairs->even[ALPHA];
    pairs->odd[CHROMA_ALPHA] = pairs->odd[ALPHA];
    const Pairs given = *pairs;
    UNROLLED(c, CHANNELS) {
      if ($centred) {
        pairs->even[c] = preceding(before->even[c], given.even[c]);
        pairs->odd[c] = preceding(before->odd[c], given.odd[c]);
      }
      if (!IS_CHROMA(c)) continue;
      const floatN own = pairs->even[c];
      const floatN right = column + 1 < width ? pairs->odd[c] : own;
#if !$centred
      const floatN left = column > 0 ? preceding(before->odd[c], given.odd[c]) : own;
      pairs->even[c] = 0.5f * own + 0.25f * (left + right);
#else
#if LANES == 1
      const floatN far = before[-1].odd[c];
#else
      const floatN far = pickFloats(before->odd[c], given.odd[c], LANE + (LANES - 2));
#endif
      const floatN outer = (column > 0 ? far : own) + (column + 2 < width ? given.even[c] : right);
      pairs->even[c] = 0.375f * (own + right) + 0.125f * outer;
#endif
    }
    if ($centred && LANES == 1) before[-1] = *before;
    *before = given;
  }
}

STAGE($stage) {
  const int lead = 2 * $centred;
#if LANES == 1
  // Another work-item has the span before, so its last pixels are made here as well.
  Pairs before[PARTS] = {0};
  // Every stage that looks at its neighbours has a cheap input, so long code has no other `tail` to mind.
  carries->tail = 1 + $centred;
  if (x + lead > 0) PULL($input, x + lead - SPAN, y, before);
  carries->tail = 0;
  UNROLLED(part, PARTS) {
    before[part].even[CHROMA_ALPHA] = before[part].even[ALPHA];
    before[part].odd[CHROMA_ALPHA] = before[part].odd[ALPHA];
  }
  PULL($input, x + lead, y, span);
  $filter(&before[PARTS - 1], x, $size.x, span);
#else
  const bool isReady = x + lead <= 0 || ($carry.y == y && $carry.x == x);
  int at = isReady ? x : x - SPAN;
// Rusticl 22 aborts on this hint before a `do`.
#if defined(__x86_64__) || defined(__aarch64__)
#pragma nounroll
#endif
  do {
    PULL($input, at + lead, y, span);
    $filter(&$carry.last, at, $size.x, span);
    at += SPAN;
  } while (!USUALLY(at > x));
  $carry.x = at;
  $carry.y = y;
#endif
}
