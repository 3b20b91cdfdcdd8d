// Powers, logarithms and angles as plain arithmetic, the same on every device. A driver's own can
// take most of a second for an HD frame on a CPU. The polynomials are minimax fits.

float fabs(float x) { return as_float(as_uint(x) & 0x7fffffffu); }
float __signed(float x, float model) { return as_float(as_uint(x) ^ (as_uint(model) & 0x80000000u)); }
float copysign(float x, float y) { return __signed(fabs(x), y); }
float round(float x) { return trunc(x + copysign(0x1.fffffep-2f, x)); }
float sign(float x) { return x > 0 ? 1.0f : x < 0 ? -1.0f : 0.0f; }
float __root(float x) { return sqrt(x); }
float rsqrt(float x) { return 1 / sqrt(x); }
float recip(float x) { return 1 / x; }
float divide(float x, float y) { return x / y; }
float hypot(float x, float y) { return sqrt(x * x + y * y); }
float fmax(float x, float y) { return x > y || y != y ? x : y; }
float fmin(float x, float y) { return x < y || y != y ? x : y; }
float step(float edge, float x) { return x < edge ? 0.0f : 1.0f; }

// Exact. Each round takes 24 bits off the quotient, so one is almost always enough.
float fmod(float x, float y) {
  const float size = fabs(y);
  float rest = fma(-trunc(fabs(x) / size), size, fabs(x));
  if (size > fabs(x)) rest = fabs(x);
  while (fabs(rest) >= size) {
    const float from = fabs(rest) < INFINITY ? rest : fabs(x);
    const float unit = fabs(from) * 0x1p-100f > size ? size * 0x1p100f : size;
    rest = fma(-trunc(from / unit), unit, from);
  }
  return copysign(rest < 0 ? rest + size : rest, x);
}

// For x >= 0. Zero gives -127.
float __stops(float x) {
  const int exponent = (as_int(x) - 0x3f3504f3) >> 23;
  const float m = as_float(as_int(x) - exponent * (1 << 23)) - 1;
  const float high = ((0.170634344f * m - 0.272697888f) * m + 0.297262617f) * m - 0.358961855f;
  return (((high * m + 0.480465032f) * m - 0.721375871f) * m + 1.44269973f) * m + exponent;
}

// (2^x - 1) / x, for x between -0.5 and 0.5.
float __growth(float x) {
  const float high = (0.00132647269f * x + 0.00967151266f) * x + 0.0555073374f;
  return (high * x + 0.240222421f) * x + 0.693146978f;
}

// The sine of (x + shift) half turns, where the shift is 0 or 0.5.
float __wave(float x, float shift) {
  const float sum = x + shift + 0x1.8p23f, t = x - (sum - 0x1.8p23f - shift), u = t * t;
  const float high = (0.0776594407f * u - 0.598292176f) * u + 2.55007766f;
  return as_float(as_uint(((high * u - 5.16771009f) * u + 3.14159264f) * t) ^ as_uint(sum) << 31);
}

// An angle's first 16 bits times the first 8 of 1 / pi is exact, so whole turns come off it cleanly.
float __waveOf(float angle, float shift) {
  const float top = as_float(as_uint(angle) & 0xffffff00u);
  const float turns = top * 0.318359375f, rest = (angle - top) * 0.318359375f - angle * 4.94888162e-5f;
  return __wave(turns - (turns + 0x1.8p24f - 0x1.8p24f) + rest, shift);
}

float exp2(float x) {
  x = x < -127 ? -127 : x;
  x = x > 128 ? 128 : x;
  // Floats this large are whole numbers, so the sum rounds, and its low bits are a biased exponent.
  const float sum = x + (0x1.8p23f + 127), part = x - (sum - (0x1.8p23f + 127));
  return (part * __growth(part) + 1) * as_float(as_int(sum) << 23);
}
float exp(float x) { return exp2(x * 1.44269504f); }
// Whole powers up to a million are exact, since code that draws numbers divides by them.
float exp10(float x) {
  const float result = exp2(x * 3.32192809f);
  return x > 0 && x == floor(x) ? rint(result) : result;
}
float expm1(float x) {
  const float stops = x * 1.44269504f;
  return fabs(stops) < 0.5f ? stops * __growth(stops) : exp2(stops) - 1;
}

float log2(float x) {
  const float special = x == 0 ? -INFINITY : x > 0 ? x : NAN;
  return x > 0 && x < INFINITY ? __stops(x) : special;
}
float log(float x) { return log2(x) * 0.693147181f; }
float log10(float x) { return log2(x) * 0.301029996f; }
float log1p(float x) {
  const float sum = 1 + x;
  return sum == 1 ? x : log(sum) * (sum < 2 ? x / (sum - 1) : 1);
}

float pow(float x, float y) {
  if (__builtin_constant_p(y) && y == 2) return x * x;
  if (__builtin_constant_p(x) && x == 10) return exp10(y);
  const float size = fabs(x);
  const float result = exp2((size > 0 ? __stops(size) : -0x1p100f) * y);
  // A negative number has whole powers only.
  const float sum = y + 0x1.8p23f;
  const float sign = sum - 0x1.8p23f != y ? NAN : as_int(sum) & 1 ? -1 : 1;
  return x >= 0 ? result : x < 0 ? sign * result : x;
}
float powr(float x, float y) { return x < 0 ? NAN : pow(x, y); }
float pown(float x, float y) { return pow(x, y); }
float cbrt(float x) { return __signed(pow(fabs(x), 1 / 3.0f), x); }

float sinpi(float x) { return __wave(x, 0); }
float cospi(float x) { return __wave(x, 0.5f); }
float sin(float x) { return __waveOf(x, 0); }
float cos(float x) { return __waveOf(x, 0.5f); }
float tan(float x) { return sin(x) / cos(x); }

float atan2(float x, float y) {
  const float rise = fabs(x), run = fabs(y);
  const float larger = rise > run ? rise : run, smaller = rise > run ? run : rise;
  const float t = larger == 0 ? 0 : smaller / larger, u = t * t;
  const float high = ((-0.00478033607f * u + 0.0245567082f) * u - 0.0599041451f) * u + 0.0994272035f;
  float angle = ((((high * u - 0.140294062f) * u + 0.199713729f) * u - 0.333320934f) * u + 0.999999911f) * t;
  angle = rise > run ? 1.57079633f - angle : angle;
  return __signed(as_int(y) < 0 ? 3.14159265f - angle : angle, x);
}
float atan(float x) { return atan2(x, 1.0f); }
float asin(float x) { return atan2(x, sqrt((1 - x) * (1 + x))); }
float acos(float x) { return atan2(sqrt((1 - x) * (1 + x)), x); }

float sinh(float x) {
  const float rise = expm1(fabs(x));
  return __signed(0.5f * (rise + 1 - 1 / (rise + 1)), x);
}
float cosh(float x) {
  const float power = exp(fabs(x));
  return 0.5f * (power + 1 / power);
}
float tanh(float x) {
  const float fall = expm1(-2 * fabs(x));
  return __signed(-fall / (fall + 2), x);
}
