// Puts a span in v210's storage order (see v210.cl) into the order of pixels, and makes it a signal.

INLINE floatN $sample(const Pairs *stored, int part, uint position, int channel) {
  const uintN sample = 4 * (LANE + part * LANES) + position, field = sample % 3;
  floatN value = 0, unit = 1;
  UNROLLED(k, 3) {
    const floatN found = pickFloats(WORD(stored[k], part), WORD(stored[k], part + 1),
                                    sample / 3 - part * LANES);
    value = field == (uint)k ? found : value;
    unit = field == (uint)k ? (floatN)(1.0f / (1 << 10 * k)) : unit;
  }
  const float zeros[] = {$zeros}, excursions[] = {$excursions}, step = 1 / excursions[channel];
  return value * (unit * step) + -zeros[channel] * step;
}

STAGE($stage) {
  Pairs stored[PARTS];
  PULL($input, x, y, stored);
  EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = 1;
  UNROLLED(part, PARTS) {
    span[part].even[1] = $sample(stored, part, 0, 1);
    span[part].even[0] = $sample(stored, part, 1, 0);
    span[part].even[2] = $sample(stored, part, 2, 2);
    span[part].odd[0] = $sample(stored, part, 3, 0);
  }
}
