// The total of $map over each chunk.

$INLINE $T $foldRun(uint first, uint end $PARAMETERS) {
#if $CPU
  // Neighbours are joined in pairs, level by level, which vectorises and keeps a sum's digits.
  if (first + $RUN <= end) {
    $T tree[2 * $RUN];
    for (int k = 0; k < $RUN; k++) tree[k] = $map((int)first + k $ARGUMENTS);
#pragma unroll
    for (int width = $RUN / 2; width > 0; width /= 2) {
      const int below = 2 * $RUN - 4 * width, level = 2 * $RUN - 2 * width;
      for (int k = 0; k < width; k++)
        tree[level + k] = $combine(tree[below + 2 * k], tree[below + 2 * k + 1]);
    }
    return tree[2 * $RUN - 2];
  }
#endif
  $T total = $identity();
  for (uint k = 0; k < $RUN; k++)
    if (first + k < end) total = $combine(total, $map(first + k $ARGUMENTS));
  return total;
}

kernel void $fold(global $T* totals, uint length, uint span, local $T* room $PARAMETERS) {
  const uint end = $END;
  $T total = $identity();
  for (uint tile = $FIRST; tile < end; tile += $GROUP * $RUN) {
    $T all;
    $scanGroup($foldRun(tile + $ME * $RUN, end $ARGUMENTS), room, &all);
    total = $combine(total, all);
  }
  if ($ME == 0) totals[$CHUNK] = total;
}
