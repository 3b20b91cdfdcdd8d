// Multiplies colour by alpha, or divides by it. What is as good as transparent becomes black.
PIXEL_STAGE($stage) {
  UNROLLED(pixel, 2) {
    floatN factor = alpha[pixel];
    if ($divides) factor = factor > 0x1p-17f ? 1 / factor : (floatN)0;
    UNROLLED(c, 3) rgb[3 * pixel + c] *= factor;
  }
}
