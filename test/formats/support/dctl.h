// What a DCTL needs to be built by a C++ compiler, with the C library's own maths.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define __DEVICE__ static
#define __PRIVATE__
#define __CONSTANT__ static const
#define __CONSTANTREF__ const
#define DEVICE_IS_OPENCL 1
#define __RESOLVE_VER_MAJOR__ 19
#define __RESOLVE_VER_MINOR__ 1
#define DEFINE_DCTL_ALPHA_MODE_STRAIGHT
#define DEFINE_DCTL_ALPHA_MODE_PREMULTIPLY
#define DEFINE_UI_TOOLTIP(...)

typedef unsigned uint;

// Each length lists its members through a macro, which is called with a function and its operands.
#define EACH_2(f, op) f(x, op), f(y, op)
#define EACH_3(f, op) EACH_2(f, op), f(z, op)
#define EACH_4(f, op) EACH_3(f, op), f(w, op)
#define MEMBER(m, op) op m
#define UNARY(m, op) op a.m
#define BOTH(m, op) a.m op b.m
#define LEFT(m, op) a.m op b
#define RIGHT(m, op) a op b.m
#define OPERATOR(T, each, op)                                      \
  inline T operator op(T a, T b) { return {each(BOTH, op)}; }      \
  inline T operator op(T a, float b) { return {each(LEFT, op)}; }  \
  inline T operator op(float a, T b) { return {each(RIGHT, op)}; } \
  template <typename B>                                            \
  T& operator op##=(T& a, B b) {                                   \
    return a = a op b;                                             \
  }
#define VECTOR(T, each)                                               \
  struct T {                                                          \
    float each(MEMBER, );                                             \
  };                                                                  \
  inline T make_##T(each(MEMBER, float)) { return {each(MEMBER, )}; } \
  inline T operator-(T a) { return {each(UNARY, -)}; }                \
  OPERATOR(T, each, +) OPERATOR(T, each, -) OPERATOR(T, each, *) OPERATOR(T, each, /)
VECTOR(float2, EACH_2);
VECTOR(float3, EACH_3);
VECTOR(float4, EACH_4);

inline float _clampf(float x, float low, float high) { return fminf(fmaxf(x, low), high); }
inline float _saturatef(float x) { return _clampf(x, 0, 1); }
inline float _rsqrtf(float x) { return 1 / sqrtf(x); }
template <typename T>
T _mix(T a, T b, float amount) {
  return a + (b - a) * amount;
}

static unsigned char givenPixels[FRAME_HEIGHT][FRAME_WIDTH][4];

#define __TEXTURE__ int
inline float _tex2D(int channel, int x, int y) {
  x = (int)_clampf(x, 0, FRAME_WIDTH - 1);
  y = (int)_clampf(y, 0, FRAME_HEIGHT - 1);
  return givenPixels[y][x][channel] / 255.0f;
}

/** From RGBA on standard input, to RGBA on standard output. */
template <typename Result, typename... Channel>
int runTransform(Result transform(int, int, int, int, Channel...)) {
  if (!fread(givenPixels, sizeof givenPixels, 1, stdin)) return 1;
  for (int y = 0; y < FRAME_HEIGHT; y++) {
    for (int x = 0; x < FRAME_WIDTH; x++) {
      int channel = 0;
      float samples[4] = {0, 0, 0, _tex2D(3, x, y)};
      // A texture is the number of its channel. Braces keep the order of evaluation.
      const auto next = [&](auto kind) {
        return __is_same(decltype(kind), int) ? channel++ : _tex2D(channel++, x, y);
      };
      const float given[4] = {next(Channel())...};
      if constexpr (sizeof...(Channel) == 3)
        *(Result*)samples =
            transform(FRAME_WIDTH, FRAME_HEIGHT, x, y, given[0], given[1], given[2]);
      else
        *(Result*)samples =
            transform(FRAME_WIDTH, FRAME_HEIGHT, x, y, given[0], given[1], given[2], given[3]);
      for (const float sample : samples) putchar((int)(255 * _saturatef(sample) + 0.5f));
    }
  }
  return 0;
}
