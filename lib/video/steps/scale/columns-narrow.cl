// A GPU makes each of the input's samples once too, and takes its taps from memory: from local memory
// where a group works together, and otherwise from a frame that an earlier pass has made.

#define $EACH_TAKEN(c) UNROLLED(c, 3 + $hasAlpha)
#define $EACH_COLUMN(c, n) UNROLLED(n, ($MAKES_HALF(c) ? PARTS : 2 * PARTS))

// Sums the columns from `x` on that are `step` samples apart. `samples` starts at sample `start`.
INLINE void $filter(const Arguments *args, int c, int x, int step, $space const float *samples,
                    int start, float *sums) {
  global const float *entries = $entries(args, c, x);
  // Columns further out than this are outside the picture.
  const int last = $MAKES_HALF(c) ? ($width - x) >> 1 : $width - x;
  int firsts[2 * PARTS], places[2 * PARTS];
  $EACH_COLUMN(c, n) {
    places[n] = $isShared ? min(n * step, last) : n * step;
    firsts[n] = as_int(entries[places[n]]) - start;
  }
  _Pragma("nounroll") for (int tap = 0; tap < $TAPS(c); tap += 2, samples += 2) UNROLLED(k, 2) {
    entries += $length;
    $EACH_COLUMN(c, n) sums[n] += (samples + k)[firsts[n]] * entries[places[n]];
  }
}

#if $isShared

// Where a channel's samples lie, with so much room for a whole channel and half of it for a halved one.
#define $START(c, room, isHalved) ($window + ((isHalved) && (c) > 1 ? ((c) + 1) * ((room) / 2) : (c) * (room)))

INLINE void $resample(const Arguments *args, Carries *carries, int x, int y, int2 ownSpans,
                      $Sums sums) {
  const int item = get_local_id(0), items = get_local_size(0);
  const int left = get_group_id(0) * items * SPAN;
  const int first = (uint)$reaches[min(left, $width - 1)].s0 / SPAN;
  const int last = (uint)$reaches[min(left + items * SPAN, $width) - 1].s1 / SPAN;
  _Pragma("nounroll") for (int from = first + item; from <= last; from += items) {
    Pairs given[PARTS];
    PULL($input, from * SPAN, y, given);
    $EACH_TAKEN(c) {
      local float *to = $START(c, $room, $fromSubsampled) + (from - first) * ($IS_HALVED(c) ? PARTS : SPAN);
      UNROLLED(part, PARTS) {
        to[$IS_HALVED(c) ? part : 2 * part] = given[part].even[c];
        if (!$IS_HALVED(c)) to[2 * part + 1] = given[part].odd[c];
      }
    }
  }
  barrier(CLK_LOCAL_MEM_FENCE);
  // Neighbours take neighbouring columns, so that their weights and their taps lie side by side.
  $EACH_TAKEN(c) {
    const int column = min(left + ($MAKES_HALF(c) ? 2 * item : item), $width & ~($MAKES_HALF(c) ? 1 : 0));
    $filter(args, c, column, items, $START(c, $room, $fromSubsampled),
            first * ($IS_HALVED(c) ? PARTS : SPAN), sums[c]);
  }
  // Then each takes the columns of its own span.
  barrier(CLK_LOCAL_MEM_FENCE);
  $EACH_MADE(c, n) $START(c, $pixels, $toSubsampled)[item + n * items] = sums[c][n];
  barrier(CLK_LOCAL_MEM_FENCE);
  $EACH_MADE(c, n)
    sums[c][n] = ($START(c, $pixels, $toSubsampled) + item * ($MAKES_HALF(c) ? PARTS : SPAN))[n];
}

#else

INLINE void $resample(const Arguments *args, Carries *carries, int x, int y, int2 spans, $Sums sums) {
  $EACH_TAKEN(c)
    $filter(args, c, x, 1, (global const float *)lineOf(&$given, c, y, 0, false).bytes, 0, sums[c]);
}

#endif
