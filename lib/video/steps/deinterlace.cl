// Keeps one field's rows and makes the others. Each has two estimates: the mean of the same row in
// the fields just before and after, which is exact where nothing moves, and an interpolation down
// the kept field, with the finest vertical detail taken from those two. Motion chooses between them.

#define $EACH_SAMPLE(n) UNROLLED(n, 2 * PARTS * CHANNELS)
#define $SAMPLE(span, n) ((n) % 2 ? (span)[(n) / 2 / CHANNELS].odd : (span)[(n) / 2 / CHANNELS].even)[(n) / 2 % CHANNELS]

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

INLINE void $makeRow(const Arguments *args, Carries *carries, int x, int row, bool isChroma, Pairs *span) {
#define $AT(distance) $rowAt(args, row, distance, isChroma)
  PULL($input, x, $AT(0), span);
  if ((row & 1) == ($field ^ $bottomFirst)) return;

  Pairs first[PARTS], second[PARTS], third[PARTS], spatial[PARTS], motion[PARTS], detail[PARTS];
  $fromOther(args, carries, $field, x, $AT(0), first);
  $EACH_SAMPLE(n) {
    $SAMPLE(motion, n) = $NEAR * magnitude($SAMPLE(span, n) - $SAMPLE(first, n));
    $SAMPLE(span, n) = 0.5f * ($SAMPLE(span, n) + $SAMPLE(first, n));
    $SAMPLE(spatial, n) = 2 * $TEMPORAL * $SAMPLE(span, n);
    $SAMPLE(detail, n) = 0;
  }
  ROLLED(side, 2) {
    const int way = 2 * side - 1;
    PULL($input, x, $AT(way), first);
    PULL($previous, x, $AT(way), second);
    PULL($next, x, $AT(way), third);
    $EACH_SAMPLE(n) {
      const floatN kept = $SAMPLE(first, n);
      $SAMPLE(motion, n) += $KEPT * (magnitude(kept - $SAMPLE(second, n)) + magnitude(kept - $SAMPLE(third, n)));
      $SAMPLE(spatial, n) += (0.5f + $OUTER) * kept;
      $SAMPLE(detail, n) = kept - $SAMPLE(detail, n);
    }
    PULL($input, x, $AT(2 * way), first);
    $fromOther(args, carries, $field, x, $AT(2 * way), second);
    $EACH_SAMPLE(n) {
      $SAMPLE(motion, n) += $FAR * magnitude($SAMPLE(first, n) - $SAMPLE(second, n));
      $SAMPLE(spatial, n) -= 0.5f * $TEMPORAL * ($SAMPLE(first, n) + $SAMPLE(second, n));
    }
    PULL($input, x, $AT(3 * way), first);
    $EACH_SAMPLE(n) $SAMPLE(spatial, n) -= $OUTER * $SAMPLE(first, n);
  }
  $EACH_SAMPLE(n) {
    const floatN moving = $SAMPLE(motion, n) * $SAMPLE(motion, n);
    const floatN doubt = $DETAIL * $SAMPLE(detail, n) * $SAMPLE(detail, n) + $NOISE;
    $SAMPLE(span, n) += moving / (moving + doubt) * ($SAMPLE(spatial, n) - $SAMPLE(span, n));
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
