// Resamples down the picture. For each row and tap, the table has the row and weight for luma and
// then for chroma.

// Adds up the taps of chroma, or of the rest. Channels that share their rows all go with luma.
INLINE void $add(const Arguments *args, Carries *carries, int x, int y, bool isChroma, bool isInside,
                 Pairs *span) {
  global const int2 *taps = $table + 2 * y * AT_LEAST($taps.s0, $taps.s1) + isChroma;
  ROLLED(n, isChroma ? $taps.s1 : $taps.s0) {
    global const int *tap = (global const int *)(taps + 2 * n);
    Pairs row[PARTS];
#if $hasInside
    if (isInside) PULL($inside, x, tap[0], row);
    else
#endif
      PULL($input, x, tap[0], row);
    EACH_CHANNEL(part, c) if ((c < ALPHA || $hasAlpha) && ($sharesRows || IS_CHROMA(c) == isChroma)) {
      span[part].even[c] += as_float(tap[1]) * row[part].even[c];
      span[part].odd[c] += as_float(tap[1]) * row[part].odd[c];
    }
  }
}

INLINE void $addAll(const Arguments *args, Carries *carries, int x, int y, bool isInside, Pairs *span) {
  $add(args, carries, x, y, false, isInside, span);
  if (!$sharesRows && !carries->skipsChroma) $add(args, carries, x, y, true, isInside, span);
}

STAGE($stage) {
  EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = c >= ALPHA && !$hasAlpha ? 1.0f : 0.0f;
#if LANES > 1 && $hasInside
  // With no edges to look out for, a CPU keeps the sums in registers.
  if (USUALLY(x >= 0 && x + SPAN + 2 * $moved <= $width)) $addAll(args, carries, x, y, true, span);
  else
#endif
    $addAll(args, carries, x, y, false, span);
}
