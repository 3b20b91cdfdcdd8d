// Rolls light off to white. One gain for a pixel's three channels, from the largest, keeps its hue.
PIXEL_STAGE($stage) {
  const float16 curve = $curve;
  const float knee = curve.s0, peak = curve.s1;
  const float coefficients[] = {curve.s4, curve.s5, curve.s6, curve.s7, curve.s8,
                                curve.s9, curve.sa, curve.sb, curve.sc, curve.sd};
  // Only the first two of the batch are used.
  floatN largest[BATCH], stops[BATCH], mapped[BATCH];
  EACH(i) {
    const floatN *pixel = rgb + i % 2 * 3;
    largest[i] = AT_LEAST(AT_LEAST(pixel[0], pixel[1]), pixel[2]);
    stops[i] = lowerTo(largest[i], peak);
  }
  logBase2(stops, FINE);
  EACH(i) stops[i] = stops[i] * curve.s2 + curve.s3;
  polynomial(stops, coefficients, 10, mapped);
  UNROLLED(pixel, 2) {
    const floatN gain = largest[pixel] > knee ? mapped[pixel] / largest[pixel] : (floatN)1;
    UNROLLED(c, 3) rgb[3 * pixel + c] *= gain;
  }
}
