// As sampling.cl, for a source of 8-bit RGBA that is at least two pixels wide. That is what GLSL
// is usually given, and a copy of it as floats would cost more than most shaders do.

INLINE floatN byteOf(uintN word, int c) { return WIDE(convert_float)(WIDE(as_int)(word >> 8 * c & 255)); }

// Each lane's pixel and the next. Only a CPU can load a word at any alignment.
INLINE void loadNeighbours(global const uchar *bytes, intN at, bool isRun, uintN *left, uintN *right) {
#if LANES == 1
  *left = as_uint(vload4(0, bytes + (uint)at)), *right = as_uint(vload4(1, bytes + (uint)at));
#else
  typedef struct __attribute__((packed)) { ulong both; } Neighbours;
  if (isRun) {
    *left = LANES_AT(uint, bytes + (uint)at.s0), *right = LANES_AT(uint, bytes + (uint)at.s0 + 4);
    return;
  }
  ulongN all;
  EACH_INDEX(at, ((ulong *)&all)[lane] = ((global const Neighbours *)(bytes + (uint)index))->both);
  unzip(WIDE(as_uint)(all.lo), WIDE(as_uint)(all.hi), left, right);
#endif
}

INLINE bool isRunOfWords(intN at) {
  return LANES > 1 && !anyLane(at != *(const int *)&at + 4 * WIDE(as_int)(LANE));
}

SELDOM_CALLED void readPixelsOfBytes(const Frame *frame, intN x, intN y, floatN *out) {
  const intN column = between(x, 0, frame->width - 2);
  const intN at = between(y, 0, frame->height - 1) * (int)frame->strides[0] + 4 * column;
  uintN left, right;
  loadNeighbours(frame->planes[0], at, isRunOfWords(at), &left, &right);
  UNROLLED(c, 4) out[c] = byteOf(x > column ? right : left, c) * (1 / 255.0f);
}

SELDOM_CALLED void readBetweenOfBytes(const Frame *frame, floatN x, floatN y, floatN *out) {
  const int row = frame->strides[0];
  floatN across, down;
  const intN at = locate(y, frame->height, &down) * row + 4 * locate(x, frame->width, &across);
  const bool isRun = isRunOfWords(at);
  uintN corners[4];
  UNROLLED(n, 2)
    loadNeighbours(frame->planes[0] + (frame->height > 1 ? n * row : 0), at, isRun, &corners[2 * n], &corners[2 * n + 1]);
  floatN weights[4];
  UNROLLED(n, 4) weights[n] = (n % 2 ? across : 1 - across) * ((n / 2 ? down : 1 - down) * (1 / 255.0f));
  UNROLLED(c, 4) {
    floatN sum = weights[0] * byteOf(corners[0], c);
    UNROLLED(n, 3) sum += weights[n + 1] * byteOf(corners[n + 1], c);
    // The weights' rounding must not take white, or an opaque alpha, above 1.
    out[c] = AT_MOST(sum, (floatN)1);
  }
}
