// Rounds a span to codes and writes it to a frame.

INLINE uintN $legal(intN code) { return WIDE(as_uint)(between(code, $lowestCode, $highestCode)); }

#if $repackedDepth
// The samples are still the source's codes.
INLINE uintN $quantise(floatN sample, int channel, intN x, int y) {
  uintN code = WIDE(as_uint)(sample);
  if ($depth == 32) return code;
  if (channel == ALPHA && $addsAlpha) return $highestCode;
  if (channel == ALPHA && $depth != $repackedDepth) {
    const float gain = (float)$highestCode / ((1 << $repackedDepth % 32) - 1);
    return $legal(WIDE(convert_int)(WIDE(convert_float)(code) * gain + 0.5f));
  }
#if $depth >= $repackedDepth
  code <<= $depth - $repackedDepth;
#else
  // Ties are common with so few bits dropped. They go to the even code, which adds no bias.
  const int dropped = $repackedDepth - $depth;
  code = (code + ((1u << (dropped - 1)) - 1) + (code >> dropped & 1)) >> dropped;
#endif
  return $legal(WIDE(as_int)(code));
}
#else
// Thresholds from the R2 sequence, whose values are evenly spread along any row, column or patch.
// They keep a little clear of 0 and 1, so that a whole code stays as it is.
INLINE floatN $threshold(intN x, int y) {
  const uintN phase = WIDE(as_uint)(x) * 0xc13fa9a9u + (uint)y * 0x91e10da5u;
  return WIDE(convert_float)(WIDE(as_int)(phase)) * (0.97f * 0x1p-32f) + 0.5f;
}

INLINE uintN $quantise(floatN signal, int channel, intN x, int y) {
  if ($depth == 32) return WIDE(as_uint)(signal);
  const float zeros[] = {$zeros}, excursions[] = {$excursions};
  const floatN threshold = $dither && channel != ALPHA ? $threshold(x, y) : (floatN)0.5f;
  // Beyond this, the conversion to an integer is undefined.
  if ($unbounded) signal = AT_MOST(AT_LEAST(signal, (floatN)-4), (floatN)4);
  return $legal(WIDE(convert_int)(signal * excursions[channel] + (zeros[channel] + threshold)));
}
#endif

// Either row may be NO_ROW, in 4:2:0.
INLINE void $write(const Frame *frame, int x, int y, int chromaY, const Pairs *span) {
  Codes codes[PARTS];
  EACH_CHANNEL(part, c) {
    const bool isHalved = $subsampled && IS_CHROMA(c);
    const intN column = columns(x, part);
    codes[part].even[c] =
        $quantise(span[part].even[c], c, isHalved ? column >> 1 : column, isHalved ? chromaY : y);
    codes[part].odd[c] = $quantise(span[part].odd[c], c, column + 1, y);
  }
  if ($padded && !USUALLY(x + SPAN <= frame->width)) EACH_CHANNEL(part, c) {
    const intN column = columns(x, part);
    codes[part].even[c] = column < frame->width ? codes[part].even[c] : (uintN)0;
    codes[part].odd[c] = column + 1 < frame->width ? codes[part].odd[c] : (uintN)0;
  }
  $pack(frame, x, y, chromaY, codes);
}
