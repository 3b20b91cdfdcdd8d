// Zero coefficients cost nothing, and do not spread a NaN or an infinity.
PIXEL_STAGE($stage) {
  const float matrix[] = {$matrix};
  floatN before[BATCH];
  EACH(i) before[i] = rgb[i];
  EACH(i) {
    rgb[i] = -0.0f;
    UNROLLED(column, 3) {
      const float coefficient = matrix[i % 3 * 3 + column];
      if (coefficient != 0) rgb[i] += coefficient * before[i / 3 * 3 + column];
    }
  }
}
