// Counts the codes of a span, in place of writing them. It follows write.cl, and rounds as that does.

#define $COUNTS ((global uint *)$frame.planes[0])
#define $PAIRS (PARTS * LANES)

// A wide work-item is alone in its group, so it needs no atomics there.
INLINE void $add(const Arguments *args, bool isLocal, uint at, uint amount) {
  if (!isLocal) atomic_add($COUNTS + at, amount);
  else if (LANES == 1) atomic_add($nearby + at, amount);
  else $nearby[at] += amount;
}

// For each pair of a span, and each of its two pixels: the word of each table that it adds to.
typedef struct {
  uintN histogram[2][4][PARTS], waveform[2][3][PARTS], vectorscope[2][PARTS];
  // The square of its height above black, of 255.
  uintN energy[2][PARTS];
} $Places;

INLINE uintN $cellOf(uintN code, uint cells) { return code * cells >> $depth % 32; }

INLINE uintN $chromaOf(const uintN *code, int channel) {
  if (!$isRgb) return code[channel];
  const float weights[] = {$chromaWeights};
  floatN sum = (1 << ($depth - 1) % 32) + 0.5f;
  UNROLLED(c, 3) sum += weights[3 * (channel - 1) + c] * WIDE(convert_float)(WIDE(as_int)(code[c]));
  return $legal(WIDE(convert_int)(sum));
}

INLINE void $findPlaces(int x, int y, int chromaY, const Pairs *span, $Places *places) {
  UNROLLED(part, PARTS) UNROLLED(odd, 2) {
    const intN column = columns(x, part) + odd;
    uintN code[4];
    UNROLLED(c, 4) {
      const bool isHalved = $subsampled && IS_CHROMA(c);
      const floatN sample = odd ? span[part].odd[c] : span[part].even[c];
      code[c] = $quantise(sample, c, isHalved ? column >> 1 : column, isHalved ? chromaY : y);
      places->histogram[odd][c][part] = code[c] + (uint)($histogramAt + (c << $depth % 32));
    }
    const uintN across = WIDE(as_uint)(column) * (uint)$columns / (uint)$width + (uint)$waveformAt;
    UNROLLED(c, 3) places->waveform[odd][c][part] =
        ($cellOf(code[c], $levels) + (uint)(c * $levels)) * (uint)$columns + across;
    places->vectorscope[odd][part] = $cellOf($chromaOf(code, 2), $size) * (uint)$size +
                                     $cellOf($chromaOf(code, 1), $size) + (uint)$vectorscopeAt;
    uintN top = code[0];
    if ($isRgb) UNROLLED(c, 3) top = AT_LEAST(code[c], top);
    const uintN height = (AT_LEAST(top, (uintN)$black) - (uint)$black) * (uint)$toByte >> 16;
    places->energy[odd][part] = height * height;
  }
}

// Through memory, since a CPU takes longer to pull each lane out of a register.
#if LANES == 1
#define $OF_PAIR(vectors) (vectors)[pair]
#else
#define $OF_PAIR(vectors) ((volatile const uint *)(vectors))[pair]
#endif

INLINE void $countPixel(const Arguments *args, const $Places *places, int pair, int odd,
                        bool rowHasChroma) {
  const bool hasChroma = !$subsampled || (rowHasChroma && !odd);
  UNROLLED(c, $components) {
    if (IS_CHROMA(c) && !hasChroma) continue;
    if ($histogramWords) $add(args, $histogramIsLocal, $OF_PAIR(places->histogram[odd][c]), 1);
    if (!$waveformWords || c == ALPHA) continue;
    global uint *count = $COUNTS + $OF_PAIR(places->waveform[odd][c % 3]);
    // A wide work-item has its columns to itself.
    if (LANES == 1) atomic_inc(count);
    else ++*count;
  }
  if ($vectorscopeWords && hasChroma)
    $add(args, $vectorscopeIsLocal, $OF_PAIR(places->vectorscope[odd]), 1);
}

typedef struct __attribute__((packed, aligned(4))) {
  uintN lanes;
} $Unaligned;

// Adds each pixel's energy to its column's and its row's.
INLINE void $addEnergy(const Arguments *args, int x, int y, int left, int right,
                       const $Places *places) {
  uintN sum = 0;
  UNROLLED(part, PARTS) {
    uintN inOrder[2];
    zip(places->energy[0][part], places->energy[1][part], &inOrder[0], &inOrder[1]);
    UNROLLED(k, 2) {
      const int start = x + (2 * part + k) * LANES;
      const intN isOwn = isWithin(WIDE(as_int)(LANE) + (start - left), right - left);
      const uintN energy = isOwn ? inOrder[k] : (uintN)0;
      sum += energy;
#if LANES > 1 && $barsIsLocal
      ((local $Unaligned *)($nearby + $barsAt + start))->lanes += energy;
#else
      UNROLLED(lane, LANES) if (((const uint *)&energy)[lane])
        $add(args, $barsIsLocal, $barsAt + start + lane, ((const uint *)&energy)[lane]);
#endif
    }
  }
  uint total = 0;
  UNROLLED(lane, LANES) total += ((const uint *)&sum)[lane];
  $add(args, $barsIsLocal, $barsAt + $barsWords - $height + y, total);
}

// Counts the pixels of the span from `left` up to `right`.
INLINE void $countSpan(const Arguments *args, int x, int y, int left, int right,
                       const Pairs *span) {
  const int chromaY = $halfHeight ? chromaRowOf(y, $fields) : y;
  const bool hasChroma = !$halfHeight || (bearerOf(chromaY, $fields) == y && 2 * chromaY < $height);
  $Places places;
  $findPlaces(x, y, chromaY, span, &places);
  if ($barsWords) $addEnergy(args, x, y, left, right, &places);
#if LANES == 1
  UNROLLED(pair, $PAIRS) UNROLLED(odd, 2) if (x + 2 * pair + odd < right)
    $countPixel(args, &places, pair, odd, hasChroma);
#else
  if (USUALLY(x >= left && x + SPAN <= right)) {
    _Pragma("unroll 2") for (int pair = 0; pair < $PAIRS; pair++) UNROLLED(odd, 2)
      $countPixel(args, &places, pair, odd, hasChroma);
  } else {
    for (int at = AT_LEAST(left - x, 0); at < AT_MOST(right - x, SPAN); at++)
      $countPixel(args, &places, at / 2, at % 2, hasChroma);
  }
#endif
}
