// The commonest transfer curves by table, for processors that index a table of eight floats in one
// instruction. It is about half the work of a logarithm and an exponential. Drivers do not make
// that instruction of `shuffle`, hence the compiler's built-ins.

#if LANES == 16 && defined(__AVX512F__)
#define LOOK_UP(table, index) __builtin_ia32_permvarsf512((float16)(table, table), index)
#elif LANES == 8 && defined(__AVX2__)
#define LOOK_UP(table, index) __builtin_ia32_permvarsf256(table, index)
#endif

#ifdef LOOK_UP

// A float below 512, split into a mantissa from 1 to 2 and the two low octal digits of its biased
// exponent. `eights` is 0 from 2 up, 7 from 2^-7, 6 from 2^-15, and so on to 1 below 2^-47, which
// counts as zero. `units` is the number of whole stops above that boundary.
typedef struct {
  floatN mantissa[BATCH];
  intN units[BATCH], eights[BATCH];
} Digits;

INLINE void split(const floatN *x, Digits *digits) {
  EACH(i) {
    const intN bits = WIDE(as_int)(raiseTo(x[i], 0x1p-55f));
    digits->mantissa[i] = WIDE(as_float)((bits & 0x7fffff) | 0x3f800000);
    digits->units[i] = bits >> 23;
    digits->eights[i] = bits >> 26;
  }
}

// The power of a float with no mantissa, from its digits.
INLINE floatN powerOfStops(double exponent, intN units, intN eights) {
#define STOPS(n) (float)__builtin_exp2(exponent * (n))
  const float8 ofUnits =
      (float8)(STOPS(-7), STOPS(-6), STOPS(-5), STOPS(-4), STOPS(-3), STOPS(-2), STOPS(-1), 1);
  const float8 ofEights =
      (float8)(STOPS(8), 0, STOPS(-40), STOPS(-32), STOPS(-24), STOPS(-16), STOPS(-8), 1);
  return LOOK_UP(ofUnits, units) * LOOK_UP(ofEights, eights);
}

// The polynomial is a minimax fit to the same power of the mantissa.
INLINE void powerByTable(floatN *x, double exponent, const float *coefficients, int count) {
  Digits digits;
  split(x, &digits);
  polynomial(digits.mantissa, coefficients, count, x);
  EACH(i) x[i] *= powerOfStops(exponent, digits.units[i], digits.eights[i]);
}

#if LANES == 16
// The same for a signal from 2^-27 to 16, whose exponents all fit one look-up. Less is zero.
INLINE void signalByTable(floatN *x, double exponent, const float *coefficients, int count) {
  const intN lane = as_int16(LANE), lower = lane + (lane < 3 ? (intN)128 : (intN)96);
  const floatN low = lane == 3 ? (floatN)0 : powerOfStops(exponent, lower, lower >> 3);
  const floatN high = powerOfStops(exponent, lane + 112, (lane + 112) >> 3);
  Digits digits;
  EACH(i) x[i] = raiseTo(x[i], 0x1p-28f);
  split(x, &digits);
  polynomial(digits.mantissa, coefficients, count, x);
  EACH(i) x[i] *= pickFloats(low, high, as_uint16(digits.units[i]));
}
#else
#define signalByTable powerByTable
#endif

INLINE void gammaExpand(floatN *x, Precision precision) {
  const float fine[] = {-0.00125756057f, 0.0152263902f, -0.089269191f, 0.453515679f,
                        0.72172755f,     -0.115514934f, 0.0155720757f};
  const float coarse[] = {-0.0189009104f, 0.290150851f, 0.925561249f, -0.246215224f, 0.0494073518f};
  if (precision == FINE) powerByTable(x, 2.4, fine, 7);
  else signalByTable(x, 2.4, coarse, 5);
}

INLINE void gammaCompress(floatN *x) {
  if (SIGNAL_PRECISION == FINE) {
    power(x, 1 / 2.4f, FINE);
    return;
  }
  const float coarse[] = {-0.0110241957f, 0.0901999027f, -0.320840776f, 0.83130461f, 0.410369515f};
  powerByTable(x, 1 / 2.4, coarse, 5);
}

// Within 7e-5. Each column is a minimax quartic in the stops above one boundary of `eights`.
INLINE void pqByTable(floatN *rgb) {
  const float8 quartics[] = {
      (float8)(3.2397115e-6f, 0, 2.9634182e-10f, 6.5913120e-9f, 1.9774840e-7f, 2.3871396e-6f,
               -1.8533995e-6f, -5.6929155e-6f),
      (float8)(-1.5718006e-4f, 0, -9.3410533e-10f, -3.8686744e-8f, -1.2548130e-6f, -3.6053597e-6f,
               1.2391083e-4f, -9.8721224e-6f),
      (float8)(7.5386675e-4f, 0, 2.1081976e-8f, 2.9538152e-7f, 7.3112907e-6f, 9.5390540e-5f,
               8.2649946e-4f, 3.0429922e-3f),
      (float8)(7.4368711e-2f, 0, 1.4698331e-7f, 7.2663299e-7f, 6.0566801e-6f, 2.5957020e-4f,
               6.1497344e-3f, 3.9126749e-2f),
      (float8)(6.5417647e-1f, 0, 1.7279140e-6f, 5.0243881e-6f, 3.7972035e-5f, 7.2837012e-4f,
               1.6824920e-2f, 1.7476517e-1f)};
  // The logarithm of the mantissa, whose constant term also brings in the whole stops.
  const float logarithm[] = {0.15824864f, -1.05187474f, 3.04788374f};
  const float8 constants = (float8)(LANE_8) - 2.15362052f;
  Digits digits;
  floatN stops[BATCH];
  split(rgb, &digits);
  polynomial(digits.mantissa, logarithm, 3, stops);
  EACH(i) stops[i] = stops[i] * digits.mantissa[i] + LOOK_UP(constants, digits.units[i]);
  EACH(i) rgb[i] = LOOK_UP(quartics[0], digits.eights[i]);
  UNROLLED(k, 4) EACH(i) rgb[i] = rgb[i] * stops[i] + LOOK_UP(quartics[k + 1], digits.eights[i]);
}

#endif
