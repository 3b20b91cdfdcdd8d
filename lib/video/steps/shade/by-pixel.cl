// Pixels and pictures, for a function that the driver builds as it was written.

typedef float3 __attribute__((aligned(4))) nodencl_rgb;
typedef float4 __attribute__((aligned(4))) nodencl_rgba;

typedef struct {
  union {
    struct {
      float r, g, b, a;
    };
    nodencl_rgb rgb;
    nodencl_rgba rgba;
  };
  int x, y;
} Pixel;

typedef struct {
  int width, height;
  global const uchar *nodencl_bytes;
  uint nodencl_stride;
} nodencl_Picture;

NODENCL_INLINE Pixel nodencl_pixelAt(nodencl_Picture picture, int x, int y) {
  const size_t row = (size_t)clamp(y, 0, picture.height - 1) * picture.nodencl_stride;
  const float4 c = ((global const float4 *)(picture.nodencl_bytes + row))[clamp(x, 0, picture.width - 1)];
  return (Pixel){c.x, c.y, c.z, c.w, x, y};
}

NODENCL_INLINE Pixel nodencl_sampleAt(nodencl_Picture picture, float x, float y) {
  const float2 at = fmin(fmax((float2)(x, y), 0.0f), (float2)(picture.width - 1, picture.height - 1));
  const int left = at.x, top = at.y;
  const float across = at.x - left, down = at.y - top;
  float4 c = 0;
  for (int n = 0; n < 4; n++)
    c += (n % 2 ? across : 1 - across) * (n / 2 ? down : 1 - down) * nodencl_pixelAt(picture, left + n % 2, top + n / 2).rgba;
  return (Pixel){c.x, c.y, c.z, c.w, rint(x), rint(y)};
}

#define PICTURE_OF(frame) (nodencl_Picture){frame.width, frame.height, frame.planes[0], frame.strides[0]}

// The body of $shade in shade.cl.
#define EACH_PIXEL(...)                                                                           \
  ROLLED(lane, LANES) if (((const int *)&mask)[lane]) {                                           \
    const float *from = (const float *)given + lane;                                              \
    Pixel pixel = {from[0], from[LANES], from[2 * LANES], from[3 * LANES], ((const int *)&x)[lane], y}; \
    pixel = __VA_ARGS__;                                                                          \
    float *to = (float *)made + lane;                                                             \
    to[0] = pixel.r, to[LANES] = pixel.g, to[2 * LANES] = pixel.b, to[3 * LANES] = pixel.a;       \
  }
