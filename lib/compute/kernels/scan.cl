// Each stretch is summed from nothing and then joined to all before it, so that a small float is
// never lost in a large sum.
#define $STRETCH ($CPU ? 64 : $RUN)

kernel void $spread(global const $T* totals, uint length, uint span, local $T* room,
                    global $Output* output, int exclusive $PARAMETERS) {
  const uint end = $END;
  const $T earlierChunks = $before(totals, $CHUNK);
  $T earlierTiles = $identity();
  for (uint tile = $FIRST; tile < end; tile += $GROUP * $STRETCH) {
    const uint first = tile + $ME * $STRETCH, last = min(first + $STRETCH, end);
    $T all, base = earlierTiles;
#if !$CPU
    base = $combine(base, $scanGroup($foldRun(first, end $ARGUMENTS), room, &all));
#endif
    base = $combine(earlierChunks, base);
    $T sum = $identity();
    for (uint i = first; i < last; i++) {
      const $T next = $combine(sum, $map(i $ARGUMENTS));
      output[i] = $combine(base, exclusive ? sum : next);
      sum = next;
    }
#if $CPU
    all = sum;
#endif
    earlierTiles = $combine(earlierTiles, all);
  }
}
