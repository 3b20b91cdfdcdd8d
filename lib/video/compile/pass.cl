// The work of one work-item. A wide one walks along whole rows; a narrow one takes a single span.

#define EACH_SPAN(x, frame) for (int x = 0; x < (frame)->paddedWidth; x += SPAN)

#if !$filtersDown

INLINE void work(const Arguments *args) {
  const Frame *frame = &$frame;
  const int y = get_global_id(1);
  if (y >= $rows || (LANES == 1 && !IS_SHARED && y >= frame->height)) return;
  int chromaY = $halfHeight ? chromaRowOf(y, $fields) : y;
  if ($halfHeight && (bearerOf(chromaY, $fields) != y || 2 * chromaY >= frame->height))
    chromaY = NO_ROW;
  Carries carries[1];
  forget(carries);
#if LANES == 1
  const int x = get_global_id(0) * SPAN;
  // Those beyond the row's end still do their share of a group's work.
  if (IS_SHARED || x < frame->paddedWidth) {
#else
  EACH_SPAN(x, frame) {
#endif
    Pairs span[PARTS];
    PULL($input, x, y, span);
    $write(frame, x, y, chromaY, span);
  }
#if IS_SHARED
  // Without it, PoCL 3 sends a whole group down the branches that its first work-item takes last.
  barrier(CLK_LOCAL_MEM_FENCE);
#endif
}

#else

// The weight in 4:2:0 chroma row j of luma row 2j + offset: a triangle.
INLINE float downWeight(int offset, float siting) {
  return fmax(0.5f - 0.25f * fabs(offset - siting), 0.0f);
}

#if LANES == 1

#define TILE (TILE_SPANS * (BAND + 2))
#define EACH_OF_TILE(item, count)                                                                 \
  _Pragma("nounroll") for (uint item = get_local_id(0); item < (count); item += get_local_size(0))
#define EACH_KEPT(part, c) EACH_CHROMA(part, c) if (c < ALPHA || $keepsAlpha)
#define KEPT(part, c, item) $tile[((c < ALPHA ? c - 1 : 2) * PARTS + part) * TILE + (item)]

// A group makes a tile: BAND rows of one field, and one more on each side for the chroma. It writes
// the luma at once, and the chroma when all the rows are in local memory.
INLINE void work(const Arguments *args) {
  const Frame *frame = &$frame;
  const int field = get_group_id(1) % $fields, top = get_group_id(1) / $fields * BAND;
  const int rows = (frame->height - field + $fields - 1) / $fields;
  const int count = AT_MOST(AT_LEAST((rows - top + 1) & ~1, 0), BAND);
  const int left = get_group_id(0) * TILE_SPANS * SPAN;
  EACH_OF_TILE(item, TILE_SPANS * (count + 2)) {
    const int k = item / TILE_SPANS, row = top + k - 1, x = left + item % TILE_SPANS * SPAN;
    if (x >= frame->paddedWidth) continue;
    Carries carries[1];
    forget(carries);
    Pairs span[PARTS];
    PULL($input, x, frameRow(row, field, $fields, frame->height), span);
    EACH_KEPT(part, c) KEPT(part, c, item) = span[part].even[c];
    if (k > 0 && k <= count && row < rows) $write(frame, x, row * $fields + field, NO_ROW, span);
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  const float siting = fieldSiting($siting, field, $fields);
  EACH_OF_TILE(item, TILE_SPANS * count / 2) {
    const int k = item / TILE_SPANS, x = left + item % TILE_SPANS * SPAN;
    const int chromaY = (top / 2 + k) * $fields + field;
    if (x >= frame->paddedWidth || 2 * chromaY >= frame->height) continue;
    Pairs span[PARTS] = {0};
    EACH_KEPT(part, c) UNROLLED(n, 4)
      span[part].even[c] += downWeight(n - 1, siting) * KEPT(part, c, item + (k + n) * TILE_SPANS);
    $write(frame, x, NO_ROW, chromaY, span);
  }
}

#else

// Makes BAND rows of one field, and looks at one more on each side for the chroma.
INLINE void work(const Arguments *args) {
  const Frame *frame = &$frame;
  const int field = get_global_id(1) % $fields, top = get_global_id(1) / $fields * BAND;
  const int rows = (frame->height - field + $fields - 1) / $fields;
  const int count = AT_MOST((rows - top + 1) & ~1, BAND);
  const float siting = fieldSiting($siting, field, $fields);
  Carries allCarries[BAND + 2];
  ROLLED(k, BAND + 2) forget(&allCarries[k]);
  EACH_SPAN(x, frame) {
    // Each row adds to two rows of chroma.
    Pairs upper[PARTS] = {0}, lower[PARTS] = {0};
    ROLLED(k, count + 2) {
      const int row = top + k - 1;
      Carries *carries = &allCarries[k];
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
#endif
