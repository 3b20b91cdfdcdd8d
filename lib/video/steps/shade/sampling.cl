// Reads a frame of four floats a pixel at any place. Edges repeat, and a NaN is the first row or
// column. Most of it is called and not written out, as a function may have dozens of reads.

typedef struct __attribute__((packed, aligned(16))) {
  floatN lanes;
} Floats;

// From a vector of even pixels and one of odd, to two of neighbours.
INLINE void zipFloats(floatN *a, floatN *b) {
  uintN low, high;
  zip(WIDE(as_uint)(*a), WIDE(as_uint)(*b), &low, &high);
  *a = WIDE(as_float)(low), *b = WIDE(as_float)(high);
}

SELDOM_CALLED void gatherPixels(global const float *floats, intN index, floatN *out) {
#if LANES == 1
  const float4 pixel = *(global const float4 *)(floats + index);
  out[0] = pixel.x, out[1] = pixel.y, out[2] = pixel.z, out[3] = pixel.w;
#else
  gatherQuads(floats, index, out);
#endif
}

INLINE void readPixels(const Frame *frame, intN x, intN y, floatN *out) {
  global const float *floats = (global const float *)frame->planes[0];
  x = between(x, 0, frame->width - 1);
  y = between(y, 0, frame->height - 1);
  const intN index = y * (int)(frame->strides[0] / 4) + 4 * x;
#if LANES >= 4
  if (USUALLY(!anyLane(index != index.s0 + 4 * WIDE(as_int)(LANE)))) {
    floatN row[4];
    UNROLLED(k, 4) row[k] = ((global const Floats *)(floats + index.s0))[k].lanes;
    UNROLLED(k, 2) unzipFloats(&row[2 * k], &row[2 * k + 1]);
    UNROLLED(k, 2) unzipFloats(&row[k], &row[k + 2]);
    UNROLLED(c, 4) out[c] = row[c];
    return;
  }
#endif
  floatN gathered[4];
  gatherPixels(floats, index, gathered);
  UNROLLED(c, 4) out[c] = gathered[c];
}

// `right` and `below` are the steps from the first of the four pixels to the others.
SELDOM_CALLED void blendPixels(global const float *floats, intN index, int right, int below, floatN across,
                               floatN down, floatN *out) {
  floatN corners[4][4], sums[4];
#if LANES >= 4
  // Whole pixels are blended, and only the result is transposed.
  int indices[LANES];
  UNROLLED(lane, LANES) indices[lane] = ((volatile const int *)&index)[lane];
  UNROLLED(k, 4) UNROLLED(n, 4)
    corners[n][k] = (floatN)(JOIN(QUADS_, LANES)(global, floats + n % 2 * right + n / 2 * below, indices, k));
#define WEIGHT(weights, k) pickFloats(weights, weights, LANE / 4 * 4 + k)
#else
  UNROLLED(n, 4) gatherPixels(floats + n % 2 * right + n / 2 * below, index, corners[n]);
#define WEIGHT(weights, k) weights
#endif
  UNROLLED(k, 4) {
    const floatN u = WEIGHT(across, k), v = WEIGHT(down, k);
    const floatN upper = (1 - u) * corners[0][k] + u * corners[1][k];
    sums[k] = (1 - v) * upper + v * ((1 - u) * corners[2][k] + u * corners[3][k]);
  }
#undef WEIGHT
#if LANES >= 4
  transposeQuads(sums);
#endif
  UNROLLED(c, 4) out[c] = sums[c];
}

// The pixel before a position, and the way from there to the next.
INLINE intN locate(floatN position, int size, floatN *fraction) {
  position = AT_MOST(AT_LEAST(position, (floatN)0), (floatN)(size - 1));
  const intN before = AT_MOST(WIDE(convert_int)(position), (intN)AT_LEAST(size - 2, 0));
  *fraction = position - WIDE(convert_float)(before);
  return before;
}

INLINE void readBetween(const Frame *frame, floatN x, floatN y, floatN *out) {
  const int row = frame->strides[0] / 4;
  floatN across, down;
  const intN index = locate(y, frame->height, &down) * row + 4 * locate(x, frame->width, &across);
  blendPixels((global const float *)frame->planes[0], index, frame->width > 1 ? 4 : 0, frame->height > 1 ? row : 0, across, down, out);
}
