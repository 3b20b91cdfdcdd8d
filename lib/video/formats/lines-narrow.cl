// How a GPU loads and stores: whole aligned words, up to four at once, whatever size the samples
// are. The code for edges is a rolled loop, which turns its words round in place of indexing them:
// an index that is not constant would put them in memory.

// The pixels beyond each end of a span that a load may touch.
#define OVERREACH 16

#define DEFINE_WORDS(type)                                                                        \
  typedef struct __attribute__((packed, aligned(4))) {                                            \
    type words;                                                                                   \
  } Words_##type;
DEFINE_WORDS(uint2)
DEFINE_WORDS(uint4)
#define WORDS_AT(type, address) (((global Words_##type *)(address))->words)

INLINE void loadWords(global const uint *from, int count, uint *words) {
  UNROLLED(n, count / 4) {
    const uint4 four = WORDS_AT(uint4, from + 4 * n);
    words[4 * n] = four.s0, words[4 * n + 1] = four.s1;
    words[4 * n + 2] = four.s2, words[4 * n + 3] = four.s3;
  }
  if (count & 2) {
    const uint2 two = WORDS_AT(uint2, from + (count & ~3));
    words[count & ~3] = two.s0, words[(count & ~3) + 1] = two.s1;
  }
  if (count & 1) words[count - 1] = from[count - 1];
}

INLINE void storeWords(global uint *to, int count, const uint *words) {
  UNROLLED(n, count / 4) WORDS_AT(uint4, to + 4 * n) =
      (uint4)(words[4 * n], words[4 * n + 1], words[4 * n + 2], words[4 * n + 3]);
  if (count & 2) WORDS_AT(uint2, to + (count & ~3)) = (uint2)(words[count & ~3], words[(count & ~3) + 1]);
  if (count & 1) to[count - 1] = words[count - 1];
}

// Drops the first of the words, and puts `last` after the rest.
INLINE void turnWords(uint *words, int count, uint last) {
  UNROLLED(k, count - 1) words[k] = words[k + 1];
  words[count - 1] = last;
}

INLINE void load(Line line, int size, int at, int count, uint *vectors) {
  const int length = (size * count + 3) / 4;
  uint words[MAX_VECTORS + 1] = {0};
  if (line.margin) {
    loadWords((global const uint *)(line.bytes + between(at, -line.margin, line.length)), length, words);
  } else if (line.isSafe) {
    const int skew = (size_t)(line.bytes + at) & 3;
    global const uint *from = (global const uint *)(line.bytes + at - skew);
    loadWords(from, length, words);
    if (skew) {
      words[length] = from[length];
      UNROLLED(k, length) words[k] = words[k] >> 8 * skew | words[k + 1] << (32 - 8 * skew);
    }
  } else {
    uint word = 0;
    ROLLED(n, 4 * length) {
      word >>= 8;
      if ((uint)(at + n) < (uint)line.length) word |= (uint)line.bytes[at + n] << 24;
      if (n % 4 == 3) turnWords(words, length, word);
    }
  }
  UNROLLED(k, count) vectors[k] = words[k * size / 4] >> k * size % 4 * 8 & 0xffffffffu >> (32 - 8 * size);
}

INLINE void store(Line line, int size, int at, int count, const uint *vectors) {
  if (line.length == 0) return;
  const int bytes = size * count, length = (bytes + 3) / 4;
  const int unit = bytes % 4 == 0 ? 4 : bytes % 2 == 0 ? 2 : 1;
  uint words[MAX_VECTORS] = {0};
  UNROLLED(k, count) words[k * size / 4] |= vectors[k] << k * size % 4 * 8;
  global uchar *to = line.bytes + at;
  if (at + bytes <= line.length && (size_t)to % unit == 0) {
    if (unit == 4) storeWords((global uint *)to, length, words);
    else if (unit == 2) UNROLLED(k, bytes / 2) ((global ushort *)to)[k] = words[k / 2] >> k % 2 * 16;
    else UNROLLED(k, bytes) to[k] = vectors[k];
  } else {
    ROLLED(n, AT_MOST(bytes, line.length - at)) {
      to[n] = words[0] >> n % 4 * 8;
      if (n % 4 == 3) turnWords(words, length, 0);
    }
  }
}
