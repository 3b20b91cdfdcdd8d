// Logarithms and powers by minimax polynomials. The built-in ones cost many times as much on CPU
// drivers, and the native_ ones promise no accuracy.
//
// Each works in place on a batch and takes every step for the whole batch before the next. One
// value's steps all depend on each other, and would leave most of a CPU's arithmetic units waiting.

// FINE is good to the last bits of a float, for light that a gamut matrix may cancel almost to
// nothing. COARSE is good to about 1e-5, for a signal that is about to be rounded to 12 bits or fewer.
typedef enum { FINE, COARSE } Precision;

// Highest power first.
INLINE void polynomial(const floatN *x, const float *coefficients, int count, floatN *sum) {
  EACH(i) sum[i] = coefficients[0];
  UNROLLED(k, count - 1) EACH(i) sum[i] = sum[i] * x[i] + coefficients[k + 1];
}

// log2(1 + x) / x, for x between -0.293 and 0.414.
INLINE void slopeOfLogBase2(const floatN *x, Precision precision, floatN *slope) {
  const float fine[] = {0.129264295f,  -0.208933815f, 0.215212256f,  -0.238675684f, 0.287939101f,
                        -0.360716254f, 0.480910271f,  -0.721347213f, 1.44269502f};
  const float coarse[] = {0.26116994f, -0.392461449f, 0.484648287f, -0.720462441f, 1.4426558f};
  if (precision == FINE) polynomial(x, fine, 9, slope);
  else polynomial(x, coarse, 5, slope);
}

// For x >= 0. Zero gives -127.
INLINE void logBase2(floatN *x, Precision precision) {
  // Splitting at the root of a half leaves a mantissa between 0.707 and 1.414.
  intN exponent[BATCH];
  EACH(i) exponent[i] = (WIDE(as_int)(x[i]) - 0x3f3504f3) >> 23;
  EACH(i) x[i] = WIDE(as_float)(WIDE(as_int)(x[i]) - exponent[i] * (1 << 23)) - 1.0f;
  floatN slope[BATCH];
  slopeOfLogBase2(x, precision, slope);
  EACH(i) x[i] = x[i] * slope[i] + WIDE(convert_float)(exponent[i]);
}

// (2^x - 1) / x, for x between -0.5 and 0.5.
INLINE void slopeOfTwoToThe(const floatN *x, Precision precision, floatN *slope) {
  const float fine[] = {0.00015353362f, 0.00133988739f, 0.00961843692f,
                        0.0555033237f,  0.240226477f,   0.693147182f};
  const float coarse[] = {0.00958285294f, 0.0559064262f, 0.240240991f, 0.693124175f};
  if (precision == FINE) polynomial(x, fine, 6, slope);
  else polynomial(x, coarse, 4, slope);
}

// 2^(x * factor), for a product between -127 and 127. Anything below -126.5 gives exactly zero.
INLINE void twoToThe(floatN *x, float factor, Precision precision) {
  // Floats this large are whole numbers, so the sum rounds, and its low bits are a biased exponent.
  const float rounder = 0x1.8p23f + 127;
  floatN sum[BATCH], slope[BATCH];
  EACH(i) sum[i] = x[i] * factor + rounder;
  EACH(i) x[i] = x[i] * factor + (rounder - sum[i]);
  slopeOfTwoToThe(x, precision, slope);
  EACH(i) x[i] = (x[i] * slope[i] + 1) * WIDE(as_float)(WIDE(as_int)(sum[i]) << 23);
}

// For x >= 0.
INLINE void power(floatN *x, float exponent, Precision precision) {
  logBase2(x, precision);
  if (exponent > 1) EACH(i) x[i] = atLeast(x[i], -127 / exponent);
  twoToThe(x, exponent, precision);
}
