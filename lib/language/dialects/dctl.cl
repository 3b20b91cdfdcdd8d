// What DCTL has beyond OpenCL C.

#define __DEVICE__
#define __PRIVATE__
#define __CONSTANT__ const
#define __CONSTANTREF__ const
#define DEVICE_IS_OPENCL 1
#define __RESOLVE_VER_MAJOR__ 19
#define __RESOLVE_VER_MINOR__ 1

// Macros, since the integers' may be given floats.
#define make_float2(...) ((float2)(__VA_ARGS__))
#define make_float3(...) ((float3)(__VA_ARGS__))
#define make_float4(...) ((float4)(__VA_ARGS__))
#define to_float2 make_float2
#define to_float3 make_float3
#define to_float4 make_float4
#define make_int2(...) ((int2)(__VA_ARGS__))
#define make_int3(...) ((int3)(__VA_ARGS__))
#define make_int4(...) ((int4)(__VA_ARGS__))

float abs(float x) { return fabs(x); }
int abs(int x) { return x < 0 ? -x : x; }
float _saturatef(float x) { return clamp(x, 0, 1); }

// Even from 0 to 1. The format does not say which numbers a seed gives.
float RAND(uint seed) {
  seed = (seed ^ seed >> 16) * 0x85ebca6bu + 0x9e3779b9u;
  seed = (seed ^ seed >> 13) * 0xc2b2ae35u;
  return (int)((seed ^ seed >> 16) >> 8) * 0x1p-24f;
}
