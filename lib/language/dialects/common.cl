// The other built-in functions of OpenCL C, which the dialects share. One that is declared only for
// scalars works on each element of vectors.

#define FOR_NUMBERS(T)                                                                            \
  T min(T a, T b) { return a < b ? a : b; }                                                       \
  T max(T a, T b) { return a > b ? a : b; }                                                       \
  T clamp(T x, T low, T high) { return min(max(x, low), high); }                                  \
  T mad(T a, T b, T c) { return a * b + c; }
FOR_NUMBERS(float) FOR_NUMBERS(int) FOR_NUMBERS(uint) FOR_NUMBERS(long) FOR_NUMBERS(ulong)

float mix(float a, float b, float amount) { return a + (b - a) * amount; }
float smoothstep(float low, float high, float x) {
  const float way = clamp((x - low) / (high - low), 0, 1);
  return way * way * (3 - 2 * way);
}
float degrees(float x) { return x * 57.2957795f; }
float radians(float x) { return x * 0.0174532925f; }
float fdim(float x, float y) { return x <= y ? 0 : x - y; }
float maxmag(float x, float y) { return fabs(x) > fabs(y) ? x : fabs(y) > fabs(x) ? y : fmax(x, y); }
float minmag(float x, float y) { return fabs(x) < fabs(y) ? x : fabs(y) < fabs(x) ? y : fmin(x, y); }
float ldexp(float x, int power) {
  const int whole = clamp(power, -252, 254), first = whole / 2;
  return x * as_float(first + 127 << 23) * as_float(whole - first + 127 << 23);
}
float rootn(float x, int n) { return n & 1 ? __signed(pow(fabs(x), 1.0f / n), x) : pow(x, 1.0f / n); }
float tanpi(float x) { return sinpi(x) / cospi(x); }
float asinpi(float x) { return asin(x) * 0.318309886f; }
float acospi(float x) { return acos(x) * 0.318309886f; }
float atanpi(float x) { return atan(x) * 0.318309886f; }
float atan2pi(float y, float x) { return atan2(y, x) * 0.318309886f; }
float asinh(float x) {
  const float size = fabs(x), sum = size + size * size / (1 + sqrt(1 + size * size));
  return __signed(log1p(size > 1e9f ? size : sum) + (size > 1e9f ? 0.693147181f : 0), x);
}
float acosh(float x) { return log1p(x - 1 + sqrt(x - 1) * sqrt(x + 1)); }
float atanh(float x) { return __signed(0.5f * log1p(2 * fabs(x) / (1 - fabs(x))), x); }

bool isnan(float x) { return x != x; }
bool isinf(float x) { return fabs(x) == INFINITY; }
bool isfinite(float x) { return fabs(x) < INFINITY; }
bool isnormal(float x) { return isfinite(x) && fabs(x) >= 0x1p-126f; }
bool signbit(float x) { return as_int(x) < 0; }
bool isequal(float a, float b) { return a == b; }
bool isnotequal(float a, float b) { return a != b; }
bool isless(float a, float b) { return a < b; }
bool islessequal(float a, float b) { return a <= b; }
bool isgreater(float a, float b) { return a > b; }
bool isgreaterequal(float a, float b) { return a >= b; }

#define FOR_INTEGERS(T, Wider)                                                                    \
  uint abs(T x) { return x < 0 ? -x : x; }                                                        \
  uint abs_diff(T a, T b) { return a > b ? a - b : b - a; }                                       \
  T mul24(T a, T b) { return a * b; }                                                             \
  T mad24(T a, T b, T c) { return a * b + c; }                                                    \
  T mul_hi(T a, T b) { return (Wider)a * b >> 32; }                                               \
  T hadd(T a, T b) { return (a >> 1) + (b >> 1) + (a & b & 1); }                                  \
  T rhadd(T a, T b) { return (a >> 1) + (b >> 1) + ((a | b) & 1); }                               \
  T rotate(T x, T by) { return (uint)x << by | (uint)x >> (32 - by); }                            \
  T bitselect(T a, T b, T c) { return a & ~c | b & c; }
FOR_INTEGERS(int, long) FOR_INTEGERS(uint, ulong)
ulong abs(long x) { return x < 0 ? -x : x; }
float bitselect(float a, float b, float c) { return as_float(bitselect(as_int(a), as_int(b), as_int(c))); }

// For convert_T_sat.
#define SATURATE(T, low, high)                                                                    \
  T __saturate_##T(float x) { return x != x ? 0 : x <= low ? low : x >= high ? high : (T)x; }     \
  T __saturate_##T(int x) { return clamp(x, (int)low, (int)min((long)high, 2147483647)); }        \
  T __saturate_##T(long x) { return clamp(x, (long)low, (long)high); }
SATURATE(char, -128, 127) SATURATE(uchar, 0, 255) SATURATE(short, -32768, 32767)
SATURATE(ushort, 0, 65535) SATURATE(int, (-2147483647 - 1), 2147483647) SATURATE(uint, 0, 4294967295u)

float dot(float a, float b) { return a * b; }
float dot(float2 a, float2 b) { return a.x * b.x + a.y * b.y; }
float dot(float3 a, float3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
float dot(float4 a, float4 b) { return dot(a.xyz, b.xyz) + a.w * b.w; }
float3 cross(float3 a, float3 b) { return a.yzx * b.zxy - a.zxy * b.yzx; }
float4 cross(float4 a, float4 b) { return (float4)(cross(a.xyz, b.xyz), 0); }

#define FOR_SHAPES(T)                                                                             \
  float length(T a) { return sqrt(dot(a, a)); }                                                   \
  float distance(T a, T b) { return length(a - b); }                                              \
  T normalize(T a) { return a / (dot(a, a) == 0 ? 1 : length(a)); }                               \
  T fract(T x, T *whole) { *whole = floor(x); return min(x - *whole, 0x1.fffffep-1f); }           \
  T modf(T x, T *whole) { *whole = trunc(x); return x - *whole; }                                 \
  T sincos(T x, T *cosine) { *cosine = cos(x); return sin(x); }
FOR_SHAPES(float) FOR_SHAPES(float2) FOR_SHAPES(float3) FOR_SHAPES(float4)

// A comparison of scalars gives 1, whose top bit is not set.
#define FOR_ANY(name, op)                                                                         \
  bool name(int a) { return a < 0; }                                                              \
  bool name(int2 a) { return (a.x op a.y) < 0; }                                                  \
  bool name(int3 a) { return (a.x op a.y op a.z) < 0; }                                           \
  bool name(int4 a) { return name(a.lo op a.hi); }                                                \
  bool name(int8 a) { return name(a.lo op a.hi); }                                                \
  bool name(int16 a) { return name(a.lo op a.hi); }
FOR_ANY(any, |) FOR_ANY(all, &)
