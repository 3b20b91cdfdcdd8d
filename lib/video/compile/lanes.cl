// Vectors of LANES elements, written so that the same source serves a width of 1.

#define INLINE static inline __attribute__((always_inline))
#define JOIN_TOKENS(a, b) a##b
#define JOIN(a, b) JOIN_TOKENS(a, b)

// Constant indices keep arrays of vectors in registers and make shuffle masks constants.
#ifdef __clang__
// A plain hint would unroll a function's loop in part, before a call has made its count constant.
#define UNROLLED(index, count) _Pragma("clang loop unroll(full)") for (int index = 0; index < (count); index++)
#else
#define UNROLLED(index, count) _Pragma("unroll") for (int index = 0; index < (count); index++)
#endif
#define ROLLED(index, count) _Pragma("nounroll") for (int index = 0; index < (count); index++)
// For up to five rounds of long code. Intel's compiler unrolls that too late to keep its arrays in registers.
#define ROUND(n, index, count, ...) if (n < (count)) { const int index = n; __VA_ARGS__; }
#define WRITTEN_OUT(...)                                                                          \
  ROUND(0, __VA_ARGS__) ROUND(1, __VA_ARGS__) ROUND(2, __VA_ARGS__) ROUND(3, __VA_ARGS__) ROUND(4, __VA_ARGS__)

// A CPU calls the code for a picture's edges, which keeps it small. On a GPU a call needs a stack.
#if LANES == 1
#define WIDE(name) name
#define SELDOM_CALLED INLINE
#define USUALLY(condition) (condition)
#else
#define WIDE(name) JOIN(name, LANES)
#define SELDOM_CALLED static __attribute__((noinline))
#define USUALLY(condition) __builtin_expect(condition, 1)
#endif

typedef WIDE(int) intN;
typedef WIDE(uint) uintN;
typedef WIDE(float) floatN;

// A vector that starts at any float.
typedef struct __attribute__((packed, aligned(4))) {
  floatN lanes;
} FloatRun;

#define LANE_1 0
#define LANE_2 LANE_1, 1
#define LANE_4 LANE_2, 2, 3
#define LANE_8 LANE_4, 4, 5, 6, 7
#define LANE_16 LANE_8, 8, 9, 10, 11, 12, 13, 14, 15
// Each lane's own number.
#define LANE ((uintN)(JOIN(LANE_, LANES)))

// The operators compile to one instruction where some drivers' min and max do not. A NaN in
// `value` gives the limit.
#define AT_LEAST(value, limit) ((value) > (limit) ? (value) : (limit))
#define AT_MOST(value, limit) ((value) < (limit) ? (value) : (limit))

#if (LANES == 16 && defined(__AVX512F__)) || (LANES == 8 && defined(__AVX2__))
// `pick` is as quick when its indices are not constants.
#define HAS_PERMUTES 1
#else
#define HAS_PERMUTES 0
#endif

// Lane i of the result is element index[i] of `low` followed by `high`. Indices wrap round.
INLINE uintN pick(uintN low, uintN high, uintN index) {
#if LANES == 1
  return index & 1 ? high : low;
#elif LANES == 16 && defined(__AVX512F__)
  // PoCL's shuffle2 moves single lanes, which the compiler joins up again only in part.
  return as_uint16(__builtin_ia32_vpermi2vard512(as_int16(low), as_int16(index), as_int16(high)));
#elif LANES == 8 && defined(__AVX2__)
  const int8 fromLow = __builtin_ia32_permvarsi256(as_int8(low), as_int8(index));
  const int8 fromHigh = __builtin_ia32_permvarsi256(as_int8(high), as_int8(index));
  return as_uint8((index & 8) == 0 ? fromLow : fromHigh);
#else
  return shuffle2(low, high, index);
#endif
}

// Sorts alternating elements, a b a b ..., into one vector of each.
INLINE void unzip(uintN low, uintN high, uintN *a, uintN *b) {
  *a = pick(low, high, 2 * LANE);
  *b = pick(low, high, 2 * LANE + 1);
}

INLINE void zip(uintN a, uintN b, uintN *low, uintN *high) {
  const uintN later = LANE + LANES;
  *low = pick(a, b, LANE / 2 + LANE % 2 * LANES);
  *high = pick(a, b, later / 2 + later % 2 * LANES);
}

INLINE floatN pickFloats(floatN low, floatN high, uintN index) {
  return WIDE(as_float)(pick(WIDE(as_uint)(low), WIDE(as_uint)(high), index));
}

// From two vectors of neighbours to one of even pixels and one of odd.
INLINE void unzipFloats(floatN *a, floatN *b) {
  const floatN even = pickFloats(*a, *b, 2 * LANE), odd = pickFloats(*a, *b, 2 * LANE + 1);
  *a = even, *b = odd;
}

#if LANES == 1

// A GPU has an instruction for each of these, which are explained below.
INLINE float raiseTo(float value, float limit) { return as_float(max(as_int(value), as_int(limit))); }

INLINE float lowerTo(float value, float limit) { return as_float(min(as_int(value), as_int(limit))); }

INLINE float atLeast(float value, float limit) { return fmax(value, limit); }

INLINE int between(int value, int low, int high) { return min(max(value, low), high); }

INLINE float magnitude(float value) { return fabs(value); }

INLINE float withSignOf(float value, float model) { return copysign(value, model); }

#else

// For a limit that is not negative, floats compare as their bits do. A CPU compares integers
// without taking its multipliers from other work.
INLINE floatN raiseTo(floatN value, float limit) {
  return WIDE(as_float)(AT_LEAST(WIDE(as_int)(value), (intN)as_int(limit)));
}

INLINE floatN lowerTo(floatN value, float limit) {
  return WIDE(as_float)(AT_MOST(WIDE(as_int)(value), (intN)as_int(limit)));
}

INLINE floatN atLeast(floatN value, float limit) { return AT_LEAST(value, (floatN)limit); }

INLINE intN between(intN value, int low, int high) {
  value = AT_LEAST(value, (intN)low);
  return AT_MOST(value, (intN)high);
}

INLINE floatN magnitude(floatN value) { return WIDE(as_float)(WIDE(as_uint)(value) & 0x7fffffffu); }

// `value`, which is not negative, with the sign of `model`.
INLINE floatN withSignOf(floatN value, floatN model) {
  return WIDE(as_float)(WIDE(as_uint)(value) | (WIDE(as_uint)(model) & 0x80000000u));
}

#endif
