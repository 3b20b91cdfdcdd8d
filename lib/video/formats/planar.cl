// A plane for each channel, with samples in the low bits of 1, 2 or 4 bytes.

INLINE Line $lineOf(const Frame *frame, int channel, int y, int chromaY, bool isSafe) {
  const int planeOf[] = {$planeOf};
  const bool isHalved = $subsampled && IS_CHROMA(channel);
  const int samples = isHalved ? (frame->paddedWidth + 1) / 2 : frame->paddedWidth;
  return lineOf(frame, planeOf[channel], isHalved ? chromaY : y, samples * $size, isSafe);
}

INLINE void $unpackPlane(Line line, int x, int c, Codes *codes) {
  uintN even[PARTS], odd[PARTS] = {0};
  if ($subsampled && IS_CHROMA(c)) {
    load(line, $size, (x >> 1) * $size, PARTS, even);
  } else if ($inStorageOrder && $size == 4) {
    uintN both[2 * PARTS];
    load(line, 4, 4 * x, 2 * PARTS, both);
    UNROLLED(part, PARTS) even[part] = both[2 * part], odd[part] = both[2 * part + 1];
  } else {
    loadTwos(line, $size, x * $size, even, odd);
  }
  UNROLLED(part, PARTS) {
    codes[part].even[c] = even[part];
    codes[part].odd[c] = odd[part];
  }
}

INLINE void $packPlane(Line line, int x, int c, const Codes *codes) {
  uintN even[PARTS], odd[PARTS];
  UNROLLED(part, PARTS) {
    even[part] = codes[part].even[c];
    odd[part] = codes[part].odd[c];
  }
  if ($subsampled && IS_CHROMA(c)) store(line, $size, (x >> 1) * $size, PARTS, even);
  else storeTwos(line, $size, x * $size, even, odd);
}

UNPACK($unpack) {
  WRITTEN_OUT(c, $planes, $unpackPlane($lineOf(frame, c, y, chromaY, isSafe), x, c, codes))
}

PACK($pack) { WRITTEN_OUT(c, $planes, $packPlane($lineOf(frame, c, y, chromaY, false), x, c, codes)) }
