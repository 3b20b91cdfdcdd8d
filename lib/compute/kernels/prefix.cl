// Prefixes of $T under $combine. Operands keep their order, and are joined in a fixed tree.

// Of the values of a group's work-items: all those before this one's, and in `all` every one.
// `room` has space for two values from each.
$INLINE $T $scanGroup($T value, local $T* room, $T* all) {
#if $CPU
  *all = value;
  return $identity();
#else
  uint side = 0;
  room[$ME] = value;
  barrier(CLK_LOCAL_MEM_FENCE);
  for (uint gap = 1; gap < $GROUP; gap *= 2) {
    if ($ME >= gap) value = $combine(room[side + $ME - gap], value);
    side = $GROUP - side;
    room[side + $ME] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
  }
  *all = room[side + $GROUP - 1];
  value = $ME > 0 ? room[side + $ME - 1] : $identity();
  barrier(CLK_LOCAL_MEM_FENCE);
  return value;
#endif
}

$INLINE $T $before(global const $T* totals, uint index) {
  return index > 0 ? totals[index - 1] : $identity();
}

$INLINE void $joinPairs(global $T* totals, uint count, uint first, uint gap) {
  for (uint at = first + 2 * gap * $ME; at < count; at += 2 * gap * $GROUP)
    totals[at] = $combine(totals[at - gap], totals[at]);
}

// One group turns the chunks' totals into running totals, up a tree and down again.
kernel void $accumulate(global $T* totals, uint count, global $T* result) {
  uint gap = 1;
  for (; gap < count; gap *= 2) {
    $joinPairs(totals, count, 2 * gap - 1, gap);
    barrier(CLK_GLOBAL_MEM_FENCE);
  }
  for (gap /= 2; gap > 0; gap /= 2) {
    $joinPairs(totals, count, 3 * gap - 1, gap);
    barrier(CLK_GLOBAL_MEM_FENCE);
  }
  if (result && $ME == 0) *result = $before(totals, count);
}
