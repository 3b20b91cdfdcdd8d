// Signal to light. Below black the curve is mirrored, or gives no light.
PIXEL_STAGE($stage) {
  floatN signal[BATCH];
  EACH(i) signal[i] = rgb[i];
  EACH(i) rgb[i] = $mirrored ? magnitude(rgb[i]) : raiseTo(rgb[i], 0);
  if ($limited) EACH(i) rgb[i] = lowerTo(rgb[i], $highestSignal);
  JOIN(decode_, $curve)(rgb);
  if ($mirrored) EACH(i) rgb[i] = withSignOf(rgb[i], signal[i]);
}
