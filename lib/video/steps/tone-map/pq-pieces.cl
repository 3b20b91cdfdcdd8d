// PQ to light, by a polynomial for each of 16 pieces of the curve. It is a third of the formula's
// work on a processor that indexes a small table in registers.
PIXEL_STAGE($stage) {
  EACH(i) rgb[i] = lowerTo(raiseTo(rgb[i], 0), 0x1.fffffep-1f);
#ifdef LOOK_UP
  const float16 starts = (float16)($starts), coefficients[] = {$coefficients};
#if LANES == 16
#define $OF_PIECE(table, i) __builtin_ia32_permvarsf512(table, piece[i])
#else
#define $OF_PIECE(table, i) pickFloats((table).lo, (table).hi, as_uint8(piece[i]))
#endif
  intN piece[BATCH];
  floatN within[BATCH];
  // Halving a float's bits gives roughly its square root.
  EACH(i) piece[i] = WIDE(convert_int)(WIDE(as_float)((WIDE(as_int)(rgb[i]) >> 1) + 0x21c00000));
  EACH(i) within[i] = rgb[i] - $OF_PIECE(starts, i);
  EACH(i) rgb[i] = $OF_PIECE(coefficients[0], i);
  UNROLLED(k, $count - 1) EACH(i) rgb[i] = rgb[i] * within[i] + $OF_PIECE(coefficients[k + 1], i);
#else
  decode_pq(rgb);
#endif
}
