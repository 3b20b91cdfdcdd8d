// Calls the user's function for each pixel. It is scalar code, which the compiler turns into vector
// code as the body of one plain loop. Unrolling that loop first would prevent it.

INLINE floatN $withoutNaN(floatN value) {
#if LANES == 16 && defined(__AVX512F__)
  // One instruction, whose table answers zero for each kind of NaN and the value for all else.
  return __builtin_ia32_fixupimmps512_mask(value, value, (int16)0x11111188, 0, 0xffff, 4);
#else
  return value == value ? value : (floatN)0;
#endif
}

PIXEL_STAGE($stage) {
  floatN channels[4][2];
  intN xs[2];
  UNROLLED(n, 2) {
    UNROLLED(c, 4) channels[c][n] = c < 3 ? rgb[3 * n + c] : alpha[n];
    // The function may index a table by a pixel's place, so lanes outside get the edge's.
    xs[n] = AT_MOST(AT_LEAST(columns(x + n, 0), (intN)0), (intN)($width - 1));
  }
  float *r = (float *)channels[0], *g = (float *)channels[1], *b = (float *)channels[2];
  float *a = (float *)channels[3];
#if LANES == 1
#pragma unroll
#else
#pragma clang loop vectorize_width(LANES) interleave_count(2) unroll(disable)
#endif
  for (int n = 0; n < 2 * LANES; n++) {
    const Pixel given = {r[n], g[n], b[n], $readsAlpha ? a[n] : 1, ((const int *)xs)[n], y};
    const Pixel pixel = $function(given $arguments);
    r[n] = pixel.r;
    g[n] = pixel.g;
    b[n] = pixel.b;
    if ($writesAlpha) a[n] = pixel.a;
  }
  UNROLLED(n, 2) {
    UNROLLED(c, 3) rgb[3 * n + c] = $withoutNaN(channels[c][n]);
    if ($writesAlpha) alpha[n] = AT_MOST(AT_LEAST(channels[ALPHA][n], (floatN)0), (floatN)1);
  }
}
