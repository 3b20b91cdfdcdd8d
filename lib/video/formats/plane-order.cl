// Makes a signal of a span in storage order, for any packing but v210. Only planes of floats need sorting.

STAGE($stage) {
  PULL($input, x, y, span);
  const float zeros[] = {$zeros}, excursions[] = {$excursions};
  EACH_CHANNEL(part, c) if (c < $channels) {
    const floatN first = span[part].even[c], second = span[part].odd[c];
    if (!$keepsBits) {
      const float step = 1 / excursions[c];
      span[part].even[c] = first * step + -zeros[c] * step;
      span[part].odd[c] = second * step + -zeros[c] * step;
    } else if ($isPlanar && !($subsampled && IS_CHROMA(c))) {
      span[part].even[c] = pickFloats(first, second, 2 * LANE);
      span[part].odd[c] = pickFloats(first, second, 2 * LANE + 1);
    }
  }
}
