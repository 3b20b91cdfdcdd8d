// The sample stream Cb, Y, Cr, Y, ..., three 10-bit samples to a 32-bit word from the low bits up.
// A span is four vectors of words.

INLINE Line $lineOf(const Frame *frame, int y, bool isSafe) {
  return lineOf(frame, 0, y, (uint)frame->paddedWidth / 6 * 16, isSafe);
}

// Sample `position` of every pair in one part, whose words all lie in two neighbouring vectors.
INLINE uintN $sample(const uintN *words, int part, uint position) {
  const uintN sample = 4 * (LANE + part * LANES) + position;
  return pick(words[part], words[part + 1], sample / 3 - part * LANES) >> sample % 3 * 10 & 0x3ff;
}

UNPACK($unpack) {
  const Line line = $lineOf(frame, y, isSafe);
  // Counted from far to the left, so that the division rounds down.
  const uint lead = 1 << 20, first = 2 * x + 3 * lead;
  const int at = 4 * (int)(first / 3 - lead), skipped = first % 3 * 10;
  uintN words[4];
  load(line, 4, at, 4, words);
  if ($moved && skipped > 0) {
    uintN next[4];
    load(line, 4, at + 4, 4, next);
    UNROLLED(k, 4) words[k] = (words[k] & 0x3fffffff) >> skipped | next[k] << (30 - skipped);
  }
  #if $inStorageOrder
  // A part has one of the three samples of every word, where it lies.
  UNROLLED(part, PARTS) UNROLLED(k, 4) WORD(codes[part], k) = words[k] & 0x3ffu << 10 * part;
#else
  UNROLLED(part, PARTS) {
    codes[part].even[1] = $sample(words, part, 0);
    codes[part].even[0] = $sample(words, part, 1);
    codes[part].even[2] = $sample(words, part, 2);
    codes[part].odd[0] = $sample(words, part, 3);
  }
#endif
}

PACK($pack) {
  // Every word is the end of one pair's last three samples and the start of the next pair's first
  // three. The two arrays have an empty part at each end.
  uintN heads[PARTS + 2] = {0}, tails[PARTS + 2] = {0}, words[4];
  UNROLLED(part, PARTS) {
    const Codes *pair = &codes[part];
    const uintN middle = pair->even[0] | pair->even[2] << 10;
    heads[part + 1] = pair->even[1] | middle << 10;
    tails[part + 1] = middle | pair->odd[0] << 20;
  }
  UNROLLED(k, 4) {
    // Counted from the start of heads[k].
    const uintN sample = 3 * LANE + (4 - k) * LANES;
    const uintN tail = pick(tails[k], tails[k + 1], (sample - 1) / 4) >> (sample - 1) % 4 * 10;
    const uintN head = pick(heads[k], heads[k + 1], (sample + 3) / 4) << (0 - sample) % 4 * 10;
    words[k] = (tail | head) & 0x3fffffff;
  }
  store($lineOf(frame, y, false), 4, (uint)x / 6 * 16, 4, words);
}
