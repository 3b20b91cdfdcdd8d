// The simple built-in functions as plain code, since a compiler cannot vectorise a call that it
// cannot see into. A shade's calls are renamed to these. Unlike the built-in ones, they take a mix
// of integers and floats, as in clamp(p.r, 0, 1).

#define NODENCL_INLINE static inline __attribute__((always_inline, overloadable))
#define NODENCL_VECTORS(define, f)                                                                \
  define(f, float2, x, y) define(f, float3, xy, z) define(f, float4, lo, hi)                      \
      define(f, float8, lo, hi) define(f, float16, lo, hi)
#define NODENCL_HALVES_1(f, type, l, h)                                                           \
  NODENCL_INLINE type f(type a) { return (type)(f(a.l), f(a.h)); }
#define NODENCL_HALVES_2(f, type, l, h)                                                           \
  NODENCL_INLINE type f(type a, type b) { return (type)(f(a.l, b.l), f(a.h, b.h)); }

// Each defines a function of floats, and the same for every vector of them.
#define NODENCL_UNARY(name, ...)                                                                  \
  NODENCL_INLINE float nodencl_##name(float x) { __VA_ARGS__ }                                    \
  NODENCL_VECTORS(NODENCL_HALVES_1, nodencl_##name)
#define NODENCL_BINARY(name, ...)                                                                 \
  NODENCL_INLINE float nodencl_##name(float x, float y) { __VA_ARGS__ }                           \
  NODENCL_VECTORS(NODENCL_HALVES_2, nodencl_##name)

// Only a compiler for a CPU is sure to have the instruction under this name.
#if defined(__x86_64__) || defined(__aarch64__)
#define NODENCL_INSTRUCTION(name) __builtin_##name##f
#else
#define NODENCL_INSTRUCTION(name) name
#endif

NODENCL_UNARY(sqrt, return NODENCL_INSTRUCTION(sqrt)(x);)
NODENCL_UNARY(floor, return NODENCL_INSTRUCTION(floor)(x);)
NODENCL_UNARY(ceil, return NODENCL_INSTRUCTION(ceil)(x);)
NODENCL_UNARY(trunc, return NODENCL_INSTRUCTION(trunc)(x);)
NODENCL_UNARY(rint, return NODENCL_INSTRUCTION(rint)(x);)
NODENCL_UNARY(fabs, return as_float(as_uint(x) & 0x7fffffffu);)
NODENCL_BINARY(copysign, return as_float((as_uint(x) & 0x7fffffffu) | (as_uint(y) & 0x80000000u));)
NODENCL_UNARY(round, return nodencl_trunc(x + nodencl_copysign(0x1.fffffep-2f, x));)
NODENCL_UNARY(sign, return x > 0 ? 1.0f : x < 0 ? -1.0f : 0.0f;)
NODENCL_UNARY(rsqrt, return 1 / nodencl_sqrt(x);)
NODENCL_UNARY(recip, return 1 / x;)
NODENCL_BINARY(divide, return x / y;)
NODENCL_BINARY(hypot, return nodencl_sqrt(x * x + y * y);)
NODENCL_BINARY(fmod, return x - y * nodencl_trunc(x / y);)
NODENCL_BINARY(fmax, return x > y || y != y ? x : y;)
NODENCL_BINARY(fmin, return x < y || y != y ? x : y;)
NODENCL_BINARY(step, return y < x ? 0.0f : 1.0f;)

#define nodencl_max(a, b)                                                                         \
  ({                                                                                              \
    const __typeof__((a) + (b)) nodencl_first = (a), nodencl_second = (b);                        \
    nodencl_first > nodencl_second ? nodencl_first : nodencl_second;                              \
  })
#define nodencl_min(a, b)                                                                         \
  ({                                                                                              \
    const __typeof__((a) + (b)) nodencl_first = (a), nodencl_second = (b);                        \
    nodencl_first < nodencl_second ? nodencl_first : nodencl_second;                              \
  })
#define nodencl_clamp(x, low, high) nodencl_min(nodencl_max(x, low), high)
#define nodencl_mad(a, b, c) ((a) * (b) + (c))
#define nodencl_mix(a, b, amount)                                                                 \
  ({                                                                                              \
    const __typeof__((a) + (b) + 0.0f) nodencl_from = (a);                                        \
    nodencl_from + ((b) - nodencl_from) * (amount);                                               \
  })
#define nodencl_smoothstep(low, high, x)                                                          \
  ({                                                                                              \
    __typeof__((low) + (x) + 0.0f) nodencl_way = (low);                                           \
    nodencl_way = nodencl_clamp(((x) - nodencl_way) / ((high) - nodencl_way), 0.0f, 1.0f);        \
    nodencl_way * nodencl_way * (3 - 2 * nodencl_way);                                            \
  })

NODENCL_INLINE float nodencl_dot(float a, float b) { return a * b; }
NODENCL_INLINE float nodencl_dot(float2 a, float2 b) { return a.x * b.x + a.y * b.y; }
NODENCL_INLINE float nodencl_dot(float3 a, float3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
NODENCL_INLINE float nodencl_dot(float4 a, float4 b) { return nodencl_dot(a.xyz, b.xyz) + a.w * b.w; }
#define NODENCL_LENGTH(type)                                                                      \
  NODENCL_INLINE float nodencl_length(type a) { return nodencl_sqrt(nodencl_dot(a, a)); }
NODENCL_LENGTH(float) NODENCL_LENGTH(float2) NODENCL_LENGTH(float3) NODENCL_LENGTH(float4)
