// How a CPU loads and stores: a vector at a time, at any alignment.

// The pixels beyond each end of a span that a load may touch.
#define OVERREACH 0

// The packed struct stands in for vload and vstore, which PoCL splits into single elements when
// they have under 32 bits.
#define DEFINE_UNALIGNED(type)                                                                    \
  typedef struct __attribute__((packed, aligned(1))) {                                            \
    WIDE(type) lanes;                                                                             \
  } Unaligned_##type;
DEFINE_UNALIGNED(uchar)
DEFINE_UNALIGNED(ushort)
DEFINE_UNALIGNED(uint)
#define LANES_AT(type, address) (((global Unaligned_##type *)(address))->lanes)

INLINE uintN loadVector(global const uchar *address, int size) {
  if (size == 1) return WIDE(convert_uint)(LANES_AT(uchar, address));
  return size == 2 ? WIDE(convert_uint)(LANES_AT(ushort, address)) : LANES_AT(uint, address);
}

INLINE void storeVector(global uchar *address, int size, uintN value) {
  if (size == 1) LANES_AT(uchar, address) = WIDE(convert_uchar)(value);
  else if (size == 2) LANES_AT(ushort, address) = WIDE(convert_ushort)(value);
  else LANES_AT(uint, address) = value;
}

INLINE void loadAtEdge(Line line, int size, int at, int count, uintN *vectors) {
  uintN copy[MAX_VECTORS];
  ROLLED(n, count * size * LANES)
    ((uchar *)copy)[n] = (uint)(at + n) < (uint)line.length ? line.bytes[at + n] : 0;
  UNROLLED(k, count) {
    if (size == 1) vectors[k] = WIDE(convert_uint)(((WIDE(uchar) *)copy)[k]);
    else vectors[k] = size == 2 ? WIDE(convert_uint)(((WIDE(ushort) *)copy)[k]) : copy[k];
  }
}

SELDOM_CALLED void storeAtEdge(global uchar *bytes, int length, int size, int at, uintN value) {
  const int count = AT_MOST(size * LANES, length - at);
  if (count == size * LANES) {
    storeVector(bytes + at, size, value);
  } else {
    const uint *lanes = (const uint *)&value;
    ROLLED(n, count) bytes[at + n] = lanes[n >> size / 2] >> (n & (size - 1)) * 8;
  }
}

// A filter reads more rows side by side than a CPU's own prefetcher follows. A band has so many
// that they would push each other out of the cache.
INLINE void fetchAhead(global const uchar *address, int bytes) {
#if BAND == 1 && (defined(__x86_64__) || defined(__aarch64__))
  UNROLLED(k, (bytes + 63) / 64) __builtin_prefetch((const void *)((size_t)address + 4 * bytes + 64 * k));
#endif
}

INLINE void load(Line line, int size, int at, int count, uintN *vectors) {
  const int step = size * LANES;
  fetchAhead(line.bytes + at, count * step);
  if (USUALLY(line.isSafe))
    UNROLLED(k, count) vectors[k] = loadVector(line.bytes + at + k * step, size);
  else loadAtEdge(line, size, at, count, vectors);
}

INLINE void store(Line line, int size, int at, int count, const uintN *vectors) {
  const int step = size * LANES;
  if (USUALLY(at + count * step <= line.length))
    UNROLLED(k, count) storeVector(line.bytes + at + k * step, size, vectors[k]);
  else if (at < line.length)
    UNROLLED(k, count) storeAtEdge(line.bytes, line.length, size, at + k * step, vectors[k]);
}
