// Resamples down the picture. For each row and tap, the table has the row and weight for luma and
// then for chroma.

STAGE($stage) {
  global const int4 *taps = $table + y * $taps;
  EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = c >= ALPHA && !$hasAlpha ? 1.0f : 0.0f;
  ROLLED(n, $taps) {
    const int4 tap = taps[n];
    Pairs luma[PARTS], chroma[PARTS];
    PULL($input, x, tap.s0, luma);
    if (!$sharesRows) PULL($input, x, tap.s2, chroma);
    EACH_CHANNEL(part, c) if (c < ALPHA || $hasAlpha) {
      const bool isApart = IS_CHROMA(c) && !$sharesRows;
      const Pairs *row = isApart ? &chroma[part] : &luma[part];
      const float weight = as_float(isApart ? tap.s3 : tap.s1);
      span[part].even[c] += weight * row->even[c];
      span[part].odd[c] += weight * row->odd[c];
    }
  }
}
