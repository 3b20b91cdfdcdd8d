// One plane, in which a pair of pixels is 1, 2, 3, 4 or 8 words. The format says at which bit of
// the pair each sample starts: the even pixel's four channels and then the odd one's, or -1.

INLINE Line $lineOf(const Frame *frame, int y, bool isSafe) {
  return lineOf(frame, 0, y, frame->paddedWidth * ($words * $size / 2), isSafe);
}

INLINE uintN $inByteOrder(uintN word) {
  if (!$bigEndian) return word;
  return word << 24 | (word & 0xff00) << 8 | (word >> 8 & 0xff00) | word >> 24;
}

// Leaves word k of every pair in vector k, or with `back` does the reverse.
INLINE void $sortWords(uintN *words, bool back) {
  uintN old[$words];
#if $words == 3
  UNROLLED(k, 3) old[k] = words[k];
  UNROLLED(k, 3) {
    const uintN n = LANE + k * LANES, from = back ? n % 3 * LANES + n / 3 : 3 * LANE + k;
    words[k] = pick(pick(old[0], old[1], from), old[2], from < 2 * LANES ? LANE : from - LANES);
  }
#else
  UNROLLED(round, ($words == 8 ? 3 : $words / 2)) {
    UNROLLED(k, $words) old[k] = words[k];
    UNROLLED(k, $words / 2) {
      if (back) zip(old[k], old[k + $words / 2], &words[2 * k], &words[2 * k + 1]);
      else unzip(old[2 * k], old[2 * k + 1], &words[k], &words[k + $words / 2]);
    }
  }
#endif
}

UNPACK($unpack) {
  const int starts[] = {$starts}, bits = 8 * $size;
  uintN all[PARTS * $words];
  load($lineOf(frame, y, isSafe), $size, x * ($words * $size / 2), PARTS * $words, all);
  UNROLLED(part, PARTS) {
    uintN *words = all + part * $words;
    $sortWords(words, false);
    UNROLLED(k, 8) if (starts[k] >= 0) {
      const uintN code = $inByteOrder(words[starts[k] / bits]) >> starts[k] % bits;
      (k < 4 ? codes[part].even : codes[part].odd)[k % 4] = code & 0xffffffffu >> (32 - $depth);
    }
  }
}

PACK($pack) {
  const int starts[] = {$starts}, bits = 8 * $size;
  uintN all[PARTS * $words];
  UNROLLED(part, PARTS) {
    uintN *words = all + part * $words;
    UNROLLED(k, $words) words[k] = $spareBits;
    UNROLLED(k, 8) if (starts[k] >= 0)
      words[starts[k] / bits] |= (k < 4 ? codes[part].even : codes[part].odd)[k % 4]
                                 << starts[k] % bits;
    UNROLLED(k, $words) words[k] = $inByteOrder(words[k]);
    $sortWords(words, true);
  }
  store($lineOf(frame, y, false), $size, x * ($words * $size / 2), PARTS * $words, all);
}
