// The total of $map over each chunk.

#if $CPU
$INLINE $T $join4(const $T* values) {
  return $combine($combine(values[0], values[1]), $combine(values[2], values[3]));
}

$INLINE $T $join16(const $T* values) {
  return $combine($combine($join4(values), $join4(values + 4)),
                  $combine($join4(values + 8), $join4(values + 12)));
}

// A run is 16 times 16 values. A tree keeps a sum's digits, and no step waits for the one before.
$INLINE $T $foldTree(uint first, uint end $PARAMETERS) {
  $T values[$RUN], parts[16];
  const int count = min(end - first, (uint)$RUN);
  for (int k = 0; k < count; k++) values[k] = $map((int)first + k $ARGUMENTS);
  for (int k = count; k < $RUN; k++) values[k] = $identity();
  // Unrolled, the tree is vectorised, but that of a larger type would be slow to build.
  if (sizeof($T) <= 4) {
#pragma unroll
    for (int k = 0; k < 16; k++) parts[k] = $join16(values + 16 * k);
  } else {
    for (int k = 0; k < 16; k++) parts[k] = $join16(values + 16 * k);
  }
  return $join16(parts);
}
#endif

$INLINE $T $foldRun(uint first, uint end $PARAMETERS) {
#if $CPU
  // A whole run of a large struct could overflow the thread's stack.
  if (sizeof($T) <= 128) return $foldTree(first, end $ARGUMENTS);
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
