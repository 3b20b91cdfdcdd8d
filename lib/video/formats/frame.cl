// Frames in memory, and what a packing is given to read and write them.

// The samples of Pairs, as they are stored.
typedef struct {
  uintN even[CHANNELS], odd[CHANNELS];
} Codes;

// The four places that 4:2:2 uses in Codes or Pairs, by number.
#define WORD(pairs, k) ((k) < 3 ? (pairs).even : (pairs).odd)[(k) % 3]

typedef struct {
  global uchar *planes[CHANNELS];
  uint strides[CHANNELS];
  int width, height;
  // The pixels that a row has room for, which are zero past the width.
  int paddedWidth;
} Frame;

// `shape` is from frames.ts. A plane that is null lies in the memory of the first.
INLINE Frame frameOf(global const uchar *p0, global const uchar *p1, global const uchar *p2,
                     global const uchar *p3, uint16 shape) {
  const Frame frame = {{(global uchar *)p0 + shape.s0, (global uchar *)(p1 ? p1 : p0) + shape.s1,
                        (global uchar *)(p2 ? p2 : p0) + shape.s2,
                        (global uchar *)(p3 ? p3 : p0) + shape.s3, (global uchar *)p0 + shape.s4},
                       {shape.s5, shape.s6, shape.s7, shape.s8, shape.s9},
                       shape.sa,
                       shape.sb,
                       shape.sc};
  return frame;
}

// One row of one plane, at any alignment. It reads as zeros, and ignores writes, outside its
// length. `isSafe` promises that the reads of the span in hand stay within the plane.
typedef struct {
  global uchar *bytes;
  int length;
  bool isSafe;
} Line;

#define NO_ROW -1

INLINE Line lineOf(const Frame *frame, int plane, int y, int length, bool isSafe) {
  const Line line = {frame->planes[plane] + (size_t)frame->strides[plane] * AT_LEAST(y, 0),
                     y == NO_ROW ? 0 : length, isSafe};
  return line;
}

// The packed struct stands in for vload and vstore, which PoCL splits into single elements when
// they have under 32 bits. A GPU needs whole elements to be aligned, and a CPU does not.
#define DEFINE_UNALIGNED(type)                                                                    \
  typedef struct __attribute__((packed, aligned(LANES == 1 ? sizeof(type) : 1))) {                \
    WIDE(type) lanes;                                                                             \
  } Unaligned_##type;
DEFINE_UNALIGNED(uchar)
DEFINE_UNALIGNED(ushort)
DEFINE_UNALIGNED(uint)
#define LANES_AT(type, address) (((global Unaligned_##type *)(address))->lanes)

INLINE bool isAligned(global const uchar *address, int size) {
  return LANES > 1 || (size_t)address % size == 0;
}

INLINE uintN loadVector(global const uchar *address, int size) {
  if (size == 1) return WIDE(convert_uint)(LANES_AT(uchar, address));
  return size == 2 ? WIDE(convert_uint)(LANES_AT(ushort, address)) : LANES_AT(uint, address);
}

INLINE void storeVector(global uchar *address, int size, uintN value) {
  if (size == 1) LANES_AT(uchar, address) = WIDE(convert_uchar)(value);
  else if (size == 2) LANES_AT(ushort, address) = WIDE(convert_ushort)(value);
  else LANES_AT(uint, address) = value;
}

// The most vectors that a span of one line has.
#define MAX_VECTORS (8 * PARTS)

INLINE void loadAtEdge(Line line, int size, int at, int count, uintN *vectors) {
#if LANES == 1
  UNROLLED(k, count) {
    vectors[k] = 0;
    UNROLLED(n, size) if ((uint)(at + k * size + n) < (uint)line.length)
      vectors[k] |= (uint)line.bytes[at + k * size + n] << 8 * n;
  }
#else
  uintN copy[MAX_VECTORS];
  ROLLED(n, count * size * LANES)
    ((uchar *)copy)[n] = (uint)(at + n) < (uint)line.length ? line.bytes[at + n] : 0;
  UNROLLED(k, count) {
    if (size == 1) vectors[k] = WIDE(convert_uint)(((WIDE(uchar) *)copy)[k]);
    else vectors[k] = size == 2 ? WIDE(convert_uint)(((WIDE(ushort) *)copy)[k]) : copy[k];
  }
#endif
}

SELDOM_CALLED void storeAtEdge(global uchar *bytes, int length, int size, int at, uintN value) {
  const int count = AT_MOST(size * LANES, length - at);
#if LANES == 1
  ROLLED(n, count) bytes[at + n] = value >> 8 * n;
#else
  if (count == size * LANES) {
    storeVector(bytes + at, size, value);
  } else {
    const uint *lanes = (const uint *)&value;
    ROLLED(n, count) bytes[at + n] = lanes[n >> size / 2] >> (n & (size - 1)) * 8;
  }
#endif
}

// A filter reads more rows side by side than a CPU's own prefetcher follows. A band has so many
// that they would push each other out of the cache.
INLINE void fetchAhead(global const uchar *address, int bytes) {
#if LANES > 1 && BAND == 1 && (defined(__x86_64__) || defined(__aarch64__))
  UNROLLED(k, (bytes + 63) / 64) __builtin_prefetch((const void *)((size_t)address + 4 * bytes + 64 * k));
#endif
}

// Loads `count` vectors of elements of 1, 2 or 4 bytes, from byte `at` on.
INLINE void load(Line line, int size, int at, int count, uintN *vectors) {
  const int step = size * LANES;
  fetchAhead(line.bytes + at, count * step);
  if (USUALLY(line.isSafe && isAligned(line.bytes + at, size)))
    UNROLLED(k, count) vectors[k] = loadVector(line.bytes + at + k * step, size);
  else loadAtEdge(line, size, at, count, vectors);
}

INLINE void store(Line line, int size, int at, int count, const uintN *vectors) {
  const int step = size * LANES;
  if (USUALLY(at + count * step <= line.length && isAligned(line.bytes + at, size)))
    UNROLLED(k, count) storeVector(line.bytes + at + k * step, size, vectors[k]);
  else if (at < line.length)
    UNROLLED(k, count) storeAtEdge(line.bytes, line.length, size, at + k * step, vectors[k]);
}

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
