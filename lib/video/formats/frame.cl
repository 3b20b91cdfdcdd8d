// Frames in memory, and what a packing is given to read and write them.

// The samples of Pairs, as they are stored.
typedef struct {
  uintN even[CHANNELS], odd[CHANNELS];
} Codes;

// The zeros are powers of two, so black and grey come out exactly.
INLINE floatN signalOf(floatN code, float zero, float excursion) {
  const float step = 1 / excursion;
  return code * step + -zero * step;
}

// The four places that 4:2:2 uses in Codes or Pairs, by number.
#define WORD(pairs, k) ((k) < 3 ? (pairs).even : (pairs).odd)[(k) % 3]

typedef struct {
  global uchar *planes[CHANNELS];
  uint strides[CHANNELS];
  int width, height;
  // The pixels that a row has room for, which are zero past the width.
  int paddedWidth;
  // See `margin` in stage.ts.
  int margin;
} Frame;

// `shape` is from frames.ts. A plane that is null lies in the memory of the first.
INLINE Frame frameOf(global const uchar *p0, global const uchar *p1, global const uchar *p2,
                     global const uchar *p3, uint16 shape, int margin) {
  p0 += margin;
  const Frame frame = {{(global uchar *)p0 + shape.s0, (global uchar *)(p1 ? p1 : p0) + shape.s1,
                        (global uchar *)(p2 ? p2 : p0) + shape.s2,
                        (global uchar *)(p3 ? p3 : p0) + shape.s3, (global uchar *)p0 + shape.s4},
                       {shape.s5, shape.s6, shape.s7, shape.s8, shape.s9},
                       shape.sa,
                       shape.sb,
                       shape.sc,
                       margin};
  return frame;
}

// One row of one plane, at any alignment. It reads as zeros, and ignores writes, outside its
// length. `isSafe` promises that the reads of the span in hand stay within the plane. With a margin,
// what lies outside reads as anything.
typedef struct {
  global uchar *bytes;
  int length;
  bool isSafe;
  int margin;
} Line;

#define NO_ROW -1

INLINE Line lineOf(const Frame *frame, int plane, int y, int length, bool isSafe) {
  const Line line = {frame->planes[plane] + (size_t)frame->strides[plane] * AT_LEAST(y, 0),
                     y == NO_ROW ? 0 : length, isSafe, frame->margin};
  return line;
}

// The most vectors that a span of one line has.
#define MAX_VECTORS (8 * PARTS)

// `count` vectors of elements of 1, 2 or 4 bytes, from byte `at` on. Each shape has its own way.
INLINE void load(Line line, int size, int at, int count, uintN *vectors);
INLINE void store(Line line, int size, int at, int count, const uintN *vectors);

// A span of samples that alternate along a line, as the two lumas of a pair do.
INLINE void loadTwos(Line line, int size, int at, uintN *former, uintN *latter) {
  uintN both[2 * PARTS];
  if (size == 4) load(line, 4, at, 2 * PARTS, both);
  else load(line, 2 * size, at, PARTS, both);
  UNROLLED(part, PARTS) {
    if (size == 4) {
      unzip(both[2 * part], both[2 * part + 1], &former[part], &latter[part]);
    } else {
      former[part] = both[part] & (size == 1 ? 0xffu : 0xffffu);
      latter[part] = both[part] >> (8 * size);
    }
  }
}

INLINE void storeTwos(Line line, int size, int at, const uintN *former, const uintN *latter) {
  uintN both[2 * PARTS];
  UNROLLED(part, PARTS) {
    if (size == 4) zip(former[part], latter[part], &both[2 * part], &both[2 * part + 1]);
    else both[part] = former[part] | latter[part] << (8 * size);
  }
  if (size == 4) store(line, 4, at, 2 * PARTS, both);
  else store(line, 2 * size, at, PARTS, both);
}

// A packing moves the bits of one span, and nothing else. Subsampled formats get an even `x`.
#define UNPACK(name)                                                                              \
  INLINE void name(const Frame *frame, int x, int y, int chromaY, bool isSafe, Codes *codes)
#define PACK(name) INLINE void name(const Frame *frame, int x, int y, int chromaY, const Codes *codes)
