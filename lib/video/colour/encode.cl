// Light to signal. It is mirrored below black, or clipped at both ends.
PIXEL_STAGE($stage) {
#if $mirrored
  floatN light[BATCH];
  EACH(i) light[i] = rgb[i];
  EACH(i) rgb[i] = lowerTo(magnitude(rgb[i]), $highestLight);
  JOIN(encode_, $curve)(rgb);
  EACH(i) rgb[i] = withSignOf(rgb[i], light[i]);
#else
  // It takes a comparison of floats to remove a NaN.
  if ($unbounded) EACH(i) rgb[i] = AT_LEAST(rgb[i], (floatN)0);
  EACH(i) rgb[i] = lowerTo(rgb[i], PQ_PEAK);
  if (!$unbounded) EACH(i) rgb[i] = raiseTo(rgb[i], 0);
  JOIN(encode_, $curve)(rgb);
  EACH(i) rgb[i] = lowerTo(rgb[i], $highestSignal);
#endif
}
