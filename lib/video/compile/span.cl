// What stages hand to each other.
//
// A lane holds a pair of neighbouring pixels, which share their chroma when it is subsampled. A
// span is PARTS vectors of pairs. Three are the least that make whole v210 words.

#define SPAN (2 * PARTS * LANES)

// Channels are Y, Cb, Cr or R, G, B, then alpha, then alpha as subsampled chroma sees it. Luma, R,
// G, B and alpha run from 0 to 1, and chroma from -0.5 to 0.5. Subsampled channels are in `even`
// alone. Lanes outside the picture hold anything.
#define CHANNELS 5
#define ALPHA 3
#define CHROMA_ALPHA 4
#define IS_CHROMA(channel) ((channel) != 0 && (channel) != ALPHA)

typedef struct {
  floatN even[CHANNELS], odd[CHANNELS];
} Pairs;

#define EACH_CHANNEL(part, channel) UNROLLED(part, PARTS) UNROLLED(channel, CHANNELS)
#define EACH_CHROMA(part, channel) EACH_CHANNEL(part, channel) if (IS_CHROMA(channel))

// A stage makes the span that starts at pixel `x` of row `y`. The row is always in the picture.
// `carries` has what stages keep of one span of a row for the next.
#define STAGE(name) INLINE void name(const Arguments *args, Carries *carries, int x, int y, Pairs *span)
#define PULL(stage, x, y, span) stage(args, carries, x, y, span)

#if LANES == 1

// Runs long code for each part of `count` spans, whose pairs it finds at index `at`. There is one copy
// of it, which keeps a GPU's build short and its registers few, and the spans turn round under it.
// Where only the last `carries->tail` parts are wanted, it is written out for those, so that the
// compiler can drop the pixels that nothing reads.
#define EACH_PART_IN_TURN(part, at, spans, count, ...)                                            \
  if (carries->tail) {                                                                            \
    { const int part = PARTS - 1, at = part; __VA_ARGS__; }                                       \
    if (carries->tail > 1) { const int part = PARTS - 2, at = part; __VA_ARGS__; }                \
  } else {                                                                                        \
    ROLLED(part, PARTS) {                                                                         \
      const int at = 0;                                                                           \
      __VA_ARGS__;                                                                                \
      UNROLLED(n, count) turnSpan((spans)[n]);                                                   \
    }                                                                                             \
  }

INLINE void turnSpan(Pairs *span) {
  UNROLLED(c, 4) {
    const float even = span[0].even[c], odd = span[0].odd[c];
    UNROLLED(part, PARTS - 1) {
      span[part].even[c] = span[part + 1].even[c];
      span[part].odd[c] = span[part + 1].odd[c];
    }
    span[PARTS - 1].even[c] = even;
    span[PARTS - 1].odd[c] = odd;
  }
}

#endif

// A stage that needs no neighbours changes the colours and alphas of one vector of pairs in place.
#define PIXEL_STAGE(name)                                                                         \
  INLINE void name(const Arguments *args, int x, int y, floatN *rgb, floatN *alpha)
#define BATCH 6
#define EACH(index) UNROLLED(index, BATCH)

// The column of each pair's first pixel.
INLINE intN columns(int x, int part) { return WIDE(as_int)(2 * LANE) + (x + 2 * LANES * part); }

INLINE intN isWithin(intN column, int width) { return WIDE(as_uint)(column) < (uint)width; }

// Each lane takes the value of the lane after it, or before it.
INLINE floatN following(floatN own, floatN after) { return pickFloats(own, after, LANE + 1); }

INLINE floatN preceding(floatN before, floatN own) {
  return pickFloats(before, own, LANE + (LANES - 1));
}

// The frame's row for a row of one field, in a plane of `rows`. Rows at the edges repeat.
INLINE int frameRow(int row, int field, int fields, int rows) {
  const int last = (rows - 1 - field) / fields;
  return AT_MOST(AT_LEAST(AT_MOST(row, last), 0) * fields + field, rows - 1);
}

// In 4:2:0, a row of chroma travels with the first of its two rows of luma in the same field.
INLINE int chromaRowOf(int y, int fields) { return y / fields / 2 * fields + y % fields; }

INLINE int bearerOf(int chromaRow, int fields) {
  return chromaRow / fields * 2 * fields + chromaRow % fields;
}

// The fields share the frame's evenly spaced chroma rows, so each sees its own at another offset.
INLINE float fieldSiting(float siting, int field, int fields) { return (siting + field) / fields; }
