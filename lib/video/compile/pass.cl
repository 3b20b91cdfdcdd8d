// The work of one work-item. A wide one walks along whole rows; a narrow one takes a single span.

#if LANES == 1
#define EACH_SPAN(x, frame)                                                                       \
  const int x = get_global_id(0) * SPAN;                                                          \
  if (x < (frame)->paddedWidth)
#else
#define EACH_SPAN(x, frame) for (int x = 0; x < (frame)->paddedWidth; x += SPAN)
#endif

#if !$filtersDown

INLINE void work(const Arguments *args) {
  const Frame *frame = &$frame;
  const int y = get_global_id(1);
  if (y >= $rows) return;
  int chromaY = $halfHeight ? chromaRowOf(y, $fields) : y;
  if ($halfHeight && (bearerOf(chromaY, $fields) != y || 2 * chromaY >= frame->height))
    chromaY = NO_ROW;
  Carries carries[1];
  forget(carries);
  EACH_SPAN(x, frame) {
    Pairs span[PARTS];
    PULL($input, x, y, span);
    $write(frame, x, y, chromaY, span);
  }
}

#else

// The weight in 4:2:0 chroma row j of luma row 2j + offset: a triangle.
INLINE float downWeight(int offset, float siting) {
  return fmax(0.5f - 0.25f * fabs(offset - siting), 0.0f);
}

// Makes BAND rows of one field, and looks at one more on each side for the chroma.
INLINE void work(const Arguments *args) {
  const Frame *frame = &$frame;
  const int field = get_global_id(1) % $fields, top = get_global_id(1) / $fields * BAND;
  const int rows = (frame->height - field + $fields - 1) / $fields;
  const int count = AT_MOST((rows - top + 1) & ~1, BAND);
  const float siting = fieldSiting($siting, field, $fields);
  Carries allCarries[LANES == 1 ? 1 : BAND + 2];
  if (LANES > 1) ROLLED(k, BAND + 2) forget(&allCarries[k]);
  EACH_SPAN(x, frame) {
    // Each row adds to two rows of chroma.
    Pairs upper[PARTS] = {0}, lower[PARTS] = {0};
    ROLLED(k, count + 2) {
      const int row = top + k - 1;
      Carries *carries = &allCarries[LANES == 1 ? 0 : k];
      Pairs span[PARTS];
      PULL($input, x, frameRow(row, field, $fields, frame->height), span);
      const int y = k > 0 && k <= count && row < rows ? row * $fields + field : NO_ROW;
      if (k % 2 == 0) {
        EACH_CHROMA(part, c) {
          upper[part].even[c] += downWeight(1, siting) * span[part].even[c];
          lower[part].even[c] = downWeight(-1, siting) * span[part].even[c];
        }
        $write(frame, x, y, NO_ROW, span);
        continue;
      }
      EACH_CHROMA(part, c) {
        const floatN own = span[part].even[c];
        span[part].even[c] = upper[part].even[c] + downWeight(2, siting) * own;
        upper[part].even[c] = lower[part].even[c] + downWeight(0, siting) * own;
      }
      const int chromaY = (row / 2 - 1) * $fields + field;
      $write(frame, x, y, k > 1 && 2 * chromaY < frame->height ? chromaY : NO_ROW, span);
    }
  }
}

#endif
