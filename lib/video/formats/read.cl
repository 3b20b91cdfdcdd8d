// Reads a span of a frame, and turns its codes into a signal.

INLINE floatN $dequantise(uintN code, int channel) {
  if (channel >= $channels) return 1;
  if ($keepsBits) return WIDE(as_float)(code);
  if ($inStorageOrder) return WIDE(convert_float)(WIDE(as_int)(code));
  const float zeros[] = {$zeros}, excursions[] = {$excursions};
  return signalOf(WIDE(convert_float)(WIDE(as_int)(code)), zeros[channel], excursions[channel]);
}

STAGE($stage) {
  const Frame *frame = &$frame;
  const int chromaRows = $halfHeight ? (frame->height + 1) / 2 : frame->height;
  const int chromaY = $halfHeight ? AT_MOST(chromaRowOf(y, $fields), chromaRows - 1) : y;
  // A read past either end of a row is harmless where it lands in the row's neighbour.
  const int slack = chromaY > 0 && chromaY < chromaRows - 1 && y < frame->height - 1
                        ? frame->width - 2
                        : 0;
  const bool isSafe =
      $isInside || (x - OVERREACH >= -slack && x + SPAN + 2 * $moved + OVERREACH <= frame->width + slack);
  Codes codes[PARTS] = {0};
  $unpack(frame, x, y, chromaY, isSafe, codes);
  EACH_CHANNEL(part, c) {
    span[part].even[c] = $dequantise(codes[part].even[c], c);
    span[part].odd[c] = $dequantise(codes[part].odd[c], c);
  }
}
