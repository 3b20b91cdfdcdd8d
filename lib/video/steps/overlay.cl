// Lays the other picture, which is premultiplied, over a rectangle. Subsampled chroma is inside it
// if the first of its pixels is.

INLINE void $blend(const Arguments *args, intN isInside, floatN *under, const floatN *over) {
  const floatN through = 1 - $opacity * over[ALPHA];
  const floatN chromaThrough = $subsampled ? 1 - $opacity * over[CHROMA_ALPHA] : through;
  const floatN alpha = $opacity * over[ALPHA] + through * under[ALPHA];
  // Straight colour under alpha is weighted by that alpha, and the sum is divided by the new one.
  const floatN weight = $underIsStraight ? under[ALPHA] : (floatN)1;
  const floatN scale = $underIsStraight ? 1 / alpha : (floatN)1;
  if ($underIsStraight) isInside = isInside && $opacity * over[ALPHA] > 0;
  UNROLLED(c, 3) {
    const floatN blend = $opacity * over[c] + (c ? chromaThrough : through) * weight * under[c];
    under[c] = isInside ? ($replaces ? over[c] : blend * scale) : under[c];
  }
  if ($underHasAlpha) under[ALPHA] = isInside ? ($replaces ? over[ALPHA] : alpha) : under[ALPHA];
}

#if $hasMatte
// Most of a graphic is transparent, and its alpha costs far less to read than its colour to convert.
// Chroma's filter reaches one pixel past each end of the span.
INLINE bool $isClear(const Arguments *args, Carries *carries, int column, int row) {
  Pairs most[PARTS], rest[PARTS];
  PULL($matte, column - 1, row, most);
  PULL($matte, column + 1, row, rest);
  uintN bits = WIDE(as_uint)(rest[PARTS - 1].even[ALPHA]) | WIDE(as_uint)(rest[PARTS - 1].odd[ALPHA]);
  UNROLLED(part, PARTS)
    bits |= WIDE(as_uint)(most[part].even[ALPHA]) | WIDE(as_uint)(most[part].odd[ALPHA]);
  UNROLLED(k, 4) if (1 << k < LANES) bits |= pick(bits, bits, LANE + (1 << k));
  return *(const uint *)&bits == 0;
}
#endif

STAGE($stage) {
  PULL($input, x, y, span);
  const int column = x - $left, row = y - $top;
  if ((uint)row >= (uint)$size.y || column <= -SPAN || column >= $size.x || $opacity == 0) return;
  #if $hasMatte
  if ($isClear(args, carries, column, row)) return;
#endif
  Pairs other[PARTS];
  // What replaces the rectangle is a picture of the same size as the input.
  PULL($other, $replaces ? x : column, $replaces ? y : row, other);
  UNROLLED(part, PARTS) {
    if (!$otherHasAlpha) UNROLLED(c, 2) other[part].even[ALPHA + c] = other[part].odd[ALPHA + c] = 1;
    $blend(args, isWithin(columns(column, part), $size.x), span[part].even, other[part].even);
    $blend(args, isWithin(columns(column + 1, part), $size.x), span[part].odd, other[part].odd);
  }
}
