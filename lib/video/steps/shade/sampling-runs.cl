// Reads a frame of planes of floats, for lanes that want neighbouring pixels of one row. Edges repeat.

INLINE void readPixelsInRuns(const Frame *frame, intN x, intN y, floatN *out) {
  const int left = *(const int *)&x, row = AT_MOST(AT_LEAST(*(const int *)&y, 0), frame->height - 1);
  // Rows are padded to more than a vector.
  const int start = AT_LEAST(AT_MOST(left, frame->width - LANES), 0);
  UNROLLED(c, 4)
    out[c] = ((global const FloatRun *)(frame->planes[c] + (size_t)frame->strides[c] * row + 4 * start))->lanes;
#if LANES > 1
  if (!HAS_PERMUTES && USUALLY(left == start && left + LANES <= frame->width)) return;
  const uintN lanes = WIDE(as_uint)(between(x, 0, frame->width - 1) - start);
  UNROLLED(c, 4) out[c] = pickFloats(out[c], out[c], lanes);
#endif
}
