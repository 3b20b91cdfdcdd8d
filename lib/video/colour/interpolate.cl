// Finds subsampled chroma at other places: at every pixel, at another siting, or where the picture
// is moved off its grid. It is linear, and samples at the edges repeat.

// A span at an even `x`, with its chroma brought to the wanted height.
STAGE($atHeight) {
  PULL($input, x, y, span);
#if $halfHeight && ($changesRows || $offGrid)
  const int field = y % $fields, rows = ($size.y + 1) / 2;
  const float wanted = $staysHalfHeight ? fieldSiting($wantedY, field, $fields) : 0;
  const float position = 0.5f * (y / $fields + wanted - fieldSiting($sitingY, field, $fields));
  const int above = (int)(position + 1) - 1;
  Pairs upper[PARTS], lower[PARTS];
  PULL($input, x, bearerOf(frameRow(above, field, $fields, rows), $fields), upper);
  PULL($input, x, bearerOf(frameRow(above + 1, field, $fields, rows), $fields), lower);
  EACH_CHROMA(part, c) span[part].even[c] =
      upper[part].even[c] + (position - above) * (lower[part].even[c] - upper[part].even[c]);
#endif
}

// The value at `offset` samples from `own`.
INLINE floatN $between(floatN before, floatN own, floatN after, float offset) {
  if ($looksBack && offset < 0) return own - offset * (before - own);
  if (!$offGrid && offset == 0.5f) return 0.5f * (own + after);
  return !$offGrid && offset == 0 ? own : own + offset * (after - own);
}

STAGE($stage) {
#if $changesColumns || $offGrid
  const int isOdd = $offGrid ? x & 1 : 0;
  x -= isOdd;
  Pairs spans[3 * PARTS], *own = spans + PARTS;
  PULL($atHeight, x, y, own);
  PULL($atHeight, x + SPAN, y, own + PARTS);
  if ($looksBack) PULL($atHeight, x - SPAN, y, spans);
  const float offset = 0.5f * (isOdd + $wantedX - $sitingX);
  EACH_CHANNEL(part, c) {
    const intN column = columns(x, part);
    floatN here = own[part].even[c], after = following(here, own[part + 1].even[c]);
    if (!IS_CHROMA(c)) {
      span[part].even[c] = isOdd ? own[part].odd[c] : here;
      span[part].odd[c] = isOdd ? after : own[part].odd[c];
      continue;
    }
    floatN before = here;
    if ($looksBack) before = column > 0 ? preceding(own[part - 1].even[c], here) : here;
    after = column + 2 < $size.x ? after : here;
    if ($offGrid) here = column < 0 ? after : here;
    span[part].even[c] = $between(before, here, after, offset);
    span[part].odd[c] = $between(before, here, after, offset + 0.5f);
  }
#else
  PULL($atHeight, x, y, span);
#endif
}
