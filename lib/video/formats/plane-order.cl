// Makes a signal of a span in storage order, for any packing but v210. Only planes of floats need sorting.

STAGE($stage) {
  PULL($input, x, y, span);
  const float zeros[] = {$zeros}, excursions[] = {$excursions};
  EACH_CHANNEL(part, c) if (c < $channels) {
    floatN *even = &span[part].even[c], *odd = &span[part].odd[c];
    if (!$keepsBits) {
      *even = signalOf(*even, zeros[c], excursions[c]);
      *odd = signalOf(*odd, zeros[c], excursions[c]);
    } else if ($isPlanar && !($subsampled && IS_CHROMA(c))) {
      unzipFloats(even, odd);
    }
  }
}
