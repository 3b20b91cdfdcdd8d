// Powers, logarithms and angles as plain arithmetic, with no calls and no tables, so that a compiler
// can vectorise them. The polynomials are minimax fits.

NODENCL_INLINE float nodencl_signed(float x, float model) {
  return as_float(as_uint(x) ^ (as_uint(model) & 0x80000000u));
}

// For x >= 0. Zero gives -127.
NODENCL_INLINE float nodencl_stops(float x) {
  const int exponent = (as_int(x) - 0x3f3504f3) >> 23;
  const float m = as_float(as_int(x) - exponent * (1 << 23)) - 1;
  const float high = ((0.170634344f * m - 0.272697888f) * m + 0.297262617f) * m - 0.358961855f;
  return (((high * m + 0.480465032f) * m - 0.721375871f) * m + 1.44269973f) * m + exponent;
}

// (2^x - 1) / x, for x between -0.5 and 0.5.
NODENCL_INLINE float nodencl_growth(float x) {
  const float high = (0.00132647269f * x + 0.00967151266f) * x + 0.0555073374f;
  return (high * x + 0.240222421f) * x + 0.693146978f;
}

// The sine of (x + shift) half turns, where the shift is 0 or 0.5.
NODENCL_INLINE float nodencl_wave(float x, float shift) {
  const float sum = x + shift + 0x1.8p23f, t = x - (sum - 0x1.8p23f - shift), u = t * t;
  const float high = (0.0776594407f * u - 0.598292176f) * u + 2.55007766f;
  return as_float(as_uint(((high * u - 5.16771009f) * u + 3.14159264f) * t) ^ as_uint(sum) << 31);
}

// An angle's first 16 bits times the first 8 of 1 / pi is exact, so whole turns come off it cleanly.
NODENCL_INLINE float nodencl_waveOf(float angle, float shift) {
  const float top = as_float(as_uint(angle) & 0xffffff00u);
  const float turns = top * 0.318359375f, rest = (angle - top) * 0.318359375f - angle * 4.94888162e-5f;
  return nodencl_wave(turns - (turns + 0x1.8p24f - 0x1.8p24f) + rest, shift);
}

NODENCL_UNARY(exp2,
  x = x < -127 ? -127 : x;
  x = x > 128 ? 128 : x;
  // Floats this large are whole numbers, so the sum rounds, and its low bits are a biased exponent.
  const float sum = x + (0x1.8p23f + 127), part = x - (sum - (0x1.8p23f + 127));
  return (part * nodencl_growth(part) + 1) * as_float(as_int(sum) << 23);)
NODENCL_UNARY(exp, return nodencl_exp2(x * 1.44269504f);)
NODENCL_UNARY(exp10, return nodencl_exp2(x * 3.32192809f);)
NODENCL_UNARY(expm1,
  const float stops = x * 1.44269504f;
  return nodencl_fabs(stops) < 0.5f ? stops * nodencl_growth(stops) : nodencl_exp2(stops) - 1;)

NODENCL_UNARY(log2,
  const float special = x == 0 ? -INFINITY : x > 0 ? x : NAN;
  return x > 0 && x < INFINITY ? nodencl_stops(x) : special;)
NODENCL_UNARY(log, return nodencl_log2(x) * 0.693147181f;)
NODENCL_UNARY(log10, return nodencl_log2(x) * 0.301029996f;)
NODENCL_UNARY(log1p,
  const float sum = 1 + x;
  return sum == 1 ? x : sum < 2 ? nodencl_log(sum) * (x / (sum - 1)) : nodencl_log(sum);)

NODENCL_BINARY(pow,
  const float size = nodencl_fabs(x);
  const float result = nodencl_exp2((size > 0 ? nodencl_stops(size) : -0x1p100f) * y);
  // A negative number has whole powers only.
  const float sum = y + 0x1.8p23f;
  const float sign = sum - 0x1.8p23f != y ? NAN : as_int(sum) & 1 ? -1 : 1;
  return x >= 0 ? result : x < 0 ? sign * result : x;)
NODENCL_BINARY(powr, return x < 0 ? NAN : nodencl_pow(x, y);)
NODENCL_BINARY(pown, return nodencl_pow(x, y);)
#define NODENCL_WITH_INTEGERS(f, type, l, h)                                                      \
  NODENCL_INLINE type f(type a, __typeof__(a > a) b) { return (type)(f(a.l, b.l), f(a.h, b.h)); }
NODENCL_VECTORS(NODENCL_WITH_INTEGERS, nodencl_pown)
NODENCL_UNARY(cbrt, return nodencl_signed(nodencl_pow(nodencl_fabs(x), 1 / 3.0f), x);)

NODENCL_UNARY(sinpi, return nodencl_wave(x, 0);)
NODENCL_UNARY(cospi, return nodencl_wave(x, 0.5f);)
NODENCL_UNARY(sin, return nodencl_waveOf(x, 0);)
NODENCL_UNARY(cos, return nodencl_waveOf(x, 0.5f);)
NODENCL_UNARY(tan, return nodencl_sin(x) / nodencl_cos(x);)

NODENCL_BINARY(atan2,
  const float rise = nodencl_fabs(x), run = nodencl_fabs(y);
  const float larger = rise > run ? rise : run, smaller = rise > run ? run : rise;
  const float t = larger == 0 ? 0 : smaller / larger, u = t * t;
  const float high = ((-0.00478033607f * u + 0.0245567082f) * u - 0.0599041451f) * u + 0.0994272035f;
  float angle = ((((high * u - 0.140294062f) * u + 0.199713729f) * u - 0.333320934f) * u + 0.999999911f) * t;
  angle = rise > run ? 1.57079633f - angle : angle;
  return nodencl_signed(as_int(y) < 0 ? 3.14159265f - angle : angle, x);)
NODENCL_UNARY(atan, return nodencl_atan2(x, 1.0f);)
NODENCL_UNARY(asin, return nodencl_atan2(x, nodencl_sqrt((1 - x) * (1 + x)));)
NODENCL_UNARY(acos, return nodencl_atan2(nodencl_sqrt((1 - x) * (1 + x)), x);)

NODENCL_UNARY(sinh,
  const float rise = nodencl_expm1(nodencl_fabs(x));
  return nodencl_signed(0.5f * (rise + 1 - 1 / (rise + 1)), x);)
NODENCL_UNARY(cosh,
  const float power = nodencl_exp(nodencl_fabs(x));
  return 0.5f * (power + 1 / power);)
NODENCL_UNARY(tanh,
  const float fall = nodencl_expm1(-2 * nodencl_fabs(x));
  return nodencl_signed(-fall / (fall + 2), x);)
