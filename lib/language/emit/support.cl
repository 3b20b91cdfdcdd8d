// What the code of a user's function calls.

typedef WIDE(long) longN;
typedef WIDE(ulong) ulongN;

INLINE int within(int index, int last) { return AT_MOST((uint)index, (uint)last); }

// Only a compiler for a CPU is sure to have an instruction under Clang's name. There the driver's
// own function may be a call for each lane.
#if defined(__x86_64__) || defined(__aarch64__)
#define INSTRUCTION(name) __builtin_##name##f
#else
#define INSTRUCTION(name) name
#endif

#define ON_LANES_1(f, a) f(a)
#define ON_LANES_2(f, a) f(a.s0), f(a.s1)
#define ON_LANES_4(f, a) ON_LANES_2(f, a.lo), ON_LANES_2(f, a.hi)
#define ON_LANES_8(f, a) ON_LANES_4(f, a.lo), ON_LANES_4(f, a.hi)
#define ON_LANES_16(f, a) ON_LANES_8(f, a.lo), ON_LANES_8(f, a.hi)

// `x86` is the whole vector's instruction, where there is one.
#if LANES == 16 && defined(__AVX512F__)
#define X86_ROUND(a, mode) __builtin_ia32_rndscaleps_mask(a, mode, a, 0xffff, 4)
#define X86_SQRT(a) __builtin_ia32_sqrtps512(a, 4)
#elif LANES == 8 && defined(__AVX__)
#define X86_ROUND(a, mode) __builtin_ia32_roundps256(a, mode)
#define X86_SQRT(a) __builtin_ia32_sqrtps256(a)
#endif
#ifdef X86_SQRT
#define ON_LANES(f, x86) x86
#else
#define ON_LANES(f, x86) (floatN)(JOIN(ON_LANES_, LANES)(f, a))
#endif

#define DEFINE_INSTRUCTION(one, lanes, instruction, x86)                                          \
  INLINE float one(float a) { return instruction(a); }                                            \
  INLINE floatN lanes(floatN a) { return ON_LANES(one, x86); }
DEFINE_INSTRUCTION(sqrtOne, sqrtLanes, INSTRUCTION(sqrt), X86_SQRT(a))
DEFINE_INSTRUCTION(rintOne, rintLanes, INSTRUCTION(rint), X86_ROUND(a, 8))
DEFINE_INSTRUCTION(floorOne, floorLanes, INSTRUCTION(floor), X86_ROUND(a, 9))
DEFINE_INSTRUCTION(ceilOne, ceilLanes, INSTRUCTION(ceil), X86_ROUND(a, 10))
DEFINE_INSTRUCTION(truncOne, truncLanes, INSTRUCTION(trunc), X86_ROUND(a, 11))

// These CPUs fuse any product and sum in one expression.
#if defined(__FMA__) || defined(__aarch64__)
#define fmaOne(a, b, c) ((a) * (b) + (c))
#else
#define fmaOne fma
#endif
#define fmaLanes fmaOne

#if LANES == 1

INLINE bool anyLane(int mask) { return mask; }

#else

INLINE intN lanesWithin(intN index, int last) {
  return WIDE(as_int)(AT_MOST(WIDE(as_uint)(index), (uintN)last));
}

INLINE bool anyLane(intN mask) {
#if LANES == 16 && defined(__AVX512DQ__)
  return __builtin_ia32_cvtd2mask512(mask);
#elif LANES == 8 && defined(__AVX__)
  return __builtin_ia32_movmskps256(as_float8(mask));
#else
  return any(mask);
#endif
}

// Does something for each `lane` and its `index`. The indices go through memory, since a CPU takes
// longer to pull each out of a register, and longer still to gather.
#define EACH_INDEX(indices, ...)                                                                  \
  {                                                                                               \
    const intN allIndices = indices;                                                              \
    UNROLLED(lane, LANES) {                                                                       \
      const int index = ((volatile const int *)&allIndices)[lane];                                \
      __VA_ARGS__;                                                                                \
    }                                                                                             \
  }

#endif
