// What stands before a function that the driver builds as it was written, so that its built-in
// functions mean what they do in lanes. Unlike OpenCL's, they take a mix of integers and floats.

#define NODENCL_INLINE static inline __attribute__((always_inline, overloadable))
#define NODENCL_VECTORS(define, f)                                                                \
  define(f, float2, x, y) define(f, float3, xy, z) define(f, float4, lo, hi)                      \
      define(f, float8, lo, hi) define(f, float16, lo, hi)
#define NODENCL_HALVES_1(f, type, l, h)                                                           \
  NODENCL_INLINE type f(type a) { return (type)(f(a.l), f(a.h)); }
#define NODENCL_HALVES_2(f, type, l, h)                                                           \
  NODENCL_INLINE type f(type a, type b) { return (type)(f(a.l, b.l), f(a.h, b.h)); }
#define NODENCL_WITH_INTEGERS(f, type, l, h)                                                      \
  NODENCL_INLINE type f(type a, __typeof__(a > a) b) { return (type)(f(a.l, b.l), f(a.h, b.h)); }

#define NODENCL_SAME(name, given)                                                                 \
  NODENCL_INLINE float name(float x) { return given(x); }                                         \
  NODENCL_VECTORS(NODENCL_HALVES_1, name)
NODENCL_SAME(nodencl_sqrt, sqrt)
NODENCL_SAME(nodencl_floor, floor)
NODENCL_SAME(nodencl_ceil, ceil)
NODENCL_SAME(nodencl_trunc, trunc)
NODENCL_SAME(nodencl_rint, rint)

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
