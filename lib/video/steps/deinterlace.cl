// Keeps one field's rows and makes the others. Each has two estimates: the mean of the same row in
// the fields just before and after, which is exact where nothing moves, and an interpolation down
// the kept field. Each is trusted by the square of the other's likely error: motion for the first,
// and vertical contrast for the second. The weights were fitted, for the least squared error, to
// camera clips, pans over photographs and test patterns.

#define $EACH_SAMPLE(n) UNROLLED(n, 2 * PARTS * CHANNELS)
#define $SAMPLE(span, n) \
  ((n) % 2 ? (span)[(n) / 2 / CHANNELS].odd : (span)[(n) / 2 / CHANNELS].even)[(n) / 2 % CHANNELS]

// The row to ask for, `distance` rows from row `row` of a plane. It stays in the same field.
INLINE int $rowAt(const Arguments *args, int row, int distance, bool isChroma) {
  const int rows = isChroma ? ($size.y + 1) / 2 : $size.y;
  const int near = frameRow((row + distance) >> 1, (row + distance) & 1, 2, rows);
  return isChroma ? bearerOf(near, $fields) : near;
}

// From the frame that has, with the present one, the missing field on either side of the kept one.
INLINE void $fromOther(const Arguments *args, Carries *carries, bool isLater, int x, int y, Pairs *span) {
  if (isLater) PULL($next, x, y, span);
  else PULL($previous, x, y, span);
}

// `fine` is the vertical detail that only the missing field has, and `bend` that of the kept field.
INLINE floatN $estimate(floatN temporal, floatN motion, floatN above, floatN below, floatN outer,
                        floatN fine, float white) {
  const floatN middle = 0.5f * (above + below), bend = middle - 0.5f * outer, step = above - below;
  const floatN moving = motion * motion;
  const floatN contrast = step * step + (2.1f * bend * bend + 1.2e-5f * white * white);
  floatN spatial = middle + 0.25f * bend + 0.5f * fine * contrast / (contrast + 4.35f * moving);
  spatial = AT_MOST(AT_LEAST(spatial, AT_MOST(above, below)), AT_LEAST(above, below));
  return temporal + moving / (moving + 0.25f * contrast) * (spatial - temporal);
}

INLINE void $makeRow(const Arguments *args, Carries *carries, int x, int row, bool isChroma,
                     Pairs *span) {
#define $AT(distance) $rowAt(args, row, distance, isChroma)
  PULL($input, x, $AT(0), span);
  if ((row & 1) == ($field ^ $bottomFirst)) return;

  Pairs first[PARTS], second[PARTS], motion[PARTS], fine[PARTS];
  Pairs above[PARTS], below[PARTS] = {0}, outer[PARTS] = {0};
  $fromOther(args, carries, $field, x, $AT(0), first);
  $EACH_SAMPLE(n) {
    $SAMPLE(motion, n) = 0.19f * magnitude($SAMPLE(span, n) - $SAMPLE(first, n));
    $SAMPLE(fine, n) = $SAMPLE(span, n) = 0.5f * ($SAMPLE(span, n) + $SAMPLE(first, n));
  }
  ROLLED(side, 2) {
    const int way = 2 * side - 1;
    UNROLLED(part, PARTS) above[part] = below[part];
    PULL($input, x, $AT(way), below);
    PULL($previous, x, $AT(way), first);
    PULL($next, x, $AT(way), second);
    $EACH_SAMPLE(n) {
      const floatN sincePrevious = $SAMPLE(below, n) - $SAMPLE(first, n);
      const floatN untilNext = $SAMPLE(below, n) - $SAMPLE(second, n);
      $SAMPLE(motion, n) += 0.23f * (magnitude(sincePrevious) + magnitude(untilNext));
      // The kept rows show how far the picture curves away from a straight line in time.
      $SAMPLE(span, n) += 0.07f * (sincePrevious + untilNext);
    }
    PULL($input, x, $AT(2 * way), first);
    $fromOther(args, carries, $field, x, $AT(2 * way), second);
    $EACH_SAMPLE(n) {
      $SAMPLE(motion, n) += 0.55f * magnitude($SAMPLE(first, n) - $SAMPLE(second, n));
      $SAMPLE(fine, n) -= 0.25f * ($SAMPLE(first, n) + $SAMPLE(second, n));
    }
    PULL($input, x, $AT(3 * way), first);
    $EACH_SAMPLE(n) $SAMPLE(outer, n) += $SAMPLE(first, n);
  }
#if LANES == 1 && !$halfHeight
  // A GPU has too few registers to keep these until now, but for the shorter rows of 4:2:0.
  PULL($input, x, $AT(-1), above);
  PULL($input, x, $AT(1), below);
#endif
  $EACH_SAMPLE(n) {
    const float white = $inStorageOrder ? 876.0f * (1 << n / 2 / CHANNELS * 10) : 1;
    $SAMPLE(span, n) = $estimate($SAMPLE(span, n), $SAMPLE(motion, n), $SAMPLE(above, n),
                                 $SAMPLE(below, n), $SAMPLE(outer, n), $SAMPLE(fine, n), white);
  }
}

STAGE($stage) {
  $makeRow(args, carries, x, y, false, span);
#if $halfHeight
  // The rows of 4:2:0 chroma alternate between the fields too.
  if (y % 2) return;
  Pairs chroma[PARTS];
  $makeRow(args, carries, x, y / 2, true, chroma);
  EACH_CHROMA(part, c) span[part].even[c] = chroma[part].even[c];
#endif
}
