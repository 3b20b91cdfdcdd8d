// Runs a user's function on each pixel.

$tables

// given[0] is this picture's pixel, and the rest are other pictures' at the same place.
INLINE void $shade(const Arguments *args, intN x, int y, const floatN given[][4], floatN *made) {
  intN mask = -1;
#if $needsMask
  // A lane outside the picture holds anything, on which a loop might never end.
  UNROLLED(c, 4) made[c] = 0;
  mask = isWithin(x, $size0.x);
  if (!anyLane(mask)) return;
#endif
$statements
}

// No later step is to see a NaN.
INLINE floatN $tamed(floatN value) {
  if ($isSignal) return value;
#if LANES == 16 && defined(__AVX512F__)
  // One instruction, whose table answers zero for each kind of NaN and the value for all else.
  return __builtin_ia32_fixupimmps512_mask(value, value, (int16)0x11111188, 0, 0xffff, 4);
#else
  return value == value ? value : (floatN)0;
#endif
}

// Nor may a signal be infinite or huge, since a matrix would then make a colour of grey. One sum tells
// that all is well.
INLINE void $tameSignals(floatN pixels[2][$count][4]) {
  floatN sum = 0;
  UNROLLED(k, 6) sum += pixels[k / 3][0][k % 3] * pixels[k / 3][0][k % 3];
  if (USUALLY(!anyLane(!(sum < 1024 * 1024)))) return;
  UNROLLED(k, 6) {
    floatN value = pixels[k / 3][0][k % 3];
    value = magnitude(value) < INFINITY ? value : value > 0 ? (floatN)1 : (floatN)0;
    pixels[k / 3][0][k % 3] = AT_MOST(AT_LEAST(value, (floatN)-1024), (floatN)1024);
  }
}

INLINE void $shadeInPlace(const Arguments *args, int x, int y, int n, floatN pixels[2][$count][4]) {
  floatN made[4];
  $shade(args, $samples ? WIDE(as_int)(LANE) + (x + n * LANES) : columns(x + n, 0), y, pixels[n], made);
  UNROLLED(c, 3) pixels[n][0][c] = $tamed(made[c]);
  if ($writesAlpha)
    pixels[n][0][ALPHA] = $clampsAlpha ? AT_MOST(AT_LEAST(made[ALPHA], (floatN)0), (floatN)1) : made[ALPHA];
}

// One vector of pairs, as pixels[even or odd][picture][channel].
INLINE void $shadePairs(const Arguments *args, int x, int y, floatN pixels[2][$count][4]) {
#if $samples
  // Lanes that are neighbours read neighbours, in one load.
  UNROLLED(n, $count) UNROLLED(c, 4) zipFloats(&pixels[0][n][c], &pixels[1][n][c]);
#endif
#if LANES == 1
  // Intel's compiler unrolls a long loop too late to keep its arrays in registers.
  $shadeInPlace(args, x, y, 0, pixels);
  $shadeInPlace(args, x, y, 1, pixels);
#elif $isLong
  ROLLED(n, 2) $shadeInPlace(args, x, y, n, pixels);
#else
  UNROLLED(n, 2) $shadeInPlace(args, x, y, n, pixels);
#endif
#if $samples
  UNROLLED(c, 4) unzipFloats(&pixels[0][0][c], &pixels[1][0][c]);
#endif
  if ($isSignal) $tameSignals(pixels);
}

#if $count == 1

PIXEL_STAGE($stage) {
  floatN pixels[2][1][4];
  UNROLLED(n, 2) UNROLLED(c, 4) pixels[n][0][c] = c < 3 ? rgb[3 * n + c] : alpha[n];
  $shadePairs(args, x, y, pixels);
  EACH(i) rgb[i] = pixels[i / 3][0][i % 3];
  if ($writesAlpha) UNROLLED(n, 2) alpha[n] = pixels[n][0][ALPHA];
}

#else

// The pairs of one part, which lie at index `at` of each span.
INLINE void $shadePart(const Arguments *args, int x, int y, int part, int at, Pairs spans[$count][PARTS]) {
  floatN pixels[2][$count][4];
  UNROLLED(n, $count) UNROLLED(c, 4) {
    pixels[0][n][c] = spans[n][at].even[c];
    pixels[1][n][c] = spans[n][at].odd[c];
  }
  $shadePairs(args, x + 2 * LANES * part, y, pixels);
  UNROLLED(c, 4) {
    spans[0][at].even[c] = pixels[0][0][c];
    spans[0][at].odd[c] = pixels[1][0][c];
  }
}

STAGE($stage) {
  Pairs spans[$count][PARTS];
  PULL($input, x, y, spans[0]);
  $pullOthers
#if $isShort
  UNROLLED(part, PARTS) $shadePart(args, x, y, part, part, spans);
#elif LANES == 1
  EACH_PART_IN_TURN(part, at, spans, $count, $shadePart(args, x, y, part, at, spans))
#else
  ROLLED(part, PARTS) $shadePart(args, x, y, part, part, spans);
#endif
  UNROLLED(part, PARTS) span[part] = spans[0][part];
}

#endif
