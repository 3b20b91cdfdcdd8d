// Calls the user's function for each pixel. It is scalar code, which the compiler turns into vector
// code as the body of one plain loop. Unrolling that loop first would prevent it.

INLINE Pixel $call(const Arguments *args, Pixel pixel) {
  pixel = $function(pixel $arguments);
  pixel.r = pixel.r == pixel.r ? pixel.r : 0;
  pixel.g = pixel.g == pixel.g ? pixel.g : 0;
  pixel.b = pixel.b == pixel.b ? pixel.b : 0;
  pixel.a = AT_MOST(AT_LEAST(pixel.a, 0), 1);
  return pixel;
}

STAGE($stage) {
  PULL($input, x, y, span);
  floatN channels[4][2 * PARTS];
  intN xs[2 * PARTS];
  UNROLLED(n, 2 * PARTS) {
    UNROLLED(c, 4) channels[c][n] = (n % 2 ? span[n / 2].odd : span[n / 2].even)[c];
    // The function may index a table by a pixel's place, so lanes outside get the edge's.
    xs[n] = AT_MOST(AT_LEAST(columns(x + n % 2, n / 2), (intN)0), (intN)($width - 1));
  }
  float *r = (float *)channels[0], *g = (float *)channels[1], *b = (float *)channels[2];
  float *a = (float *)channels[3];
#if LANES == 1
#pragma unroll
#else
#pragma clang loop vectorize_width(LANES) interleave_count(2) unroll(disable)
#endif
  for (int n = 0; n < SPAN; n++) {
    const Pixel given = {r[n], g[n], b[n], $readsAlpha ? a[n] : 1, ((const int *)xs)[n], y};
    const Pixel pixel = $call(args, given);
    r[n] = pixel.r;
    g[n] = pixel.g;
    b[n] = pixel.b;
    if ($writesAlpha) a[n] = pixel.a;
  }
  UNROLLED(n, 2 * PARTS) UNROLLED(c, 3 + $writesAlpha)
    (n % 2 ? span[n / 2].odd : span[n / 2].even)[c] = channels[c][n];
}
