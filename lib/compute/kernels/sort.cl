// One pass of a radix sort, from the lowest digit up. Keys and values are moved as plain bits.
// `totals` has an entry for each digit of each chunk, in the order in which they are written.

#define $DIGITS (1 << $DIGIT_BITS)
#define $SIGN (($Key)1 << (8 * sizeof($Key) - 1))
#define $ENTRY(digit) ((digit) * (uint)get_num_groups(0) + $CHUNK)

$INLINE uint $digitOf($Key key, uint shift) {
#if $INFINITY
  // As typed arrays have it: -0 before 0, and every NaN last.
  const $Key flipped = key ^ ((($Key)0 - (key >> (8 * sizeof($Key) - 1))) | $SIGN);
  key = (key & ($SIGN - 1)) > $INFINITY ? ~($Key)0 : flipped;
#elif $SIGNED
  key ^= $SIGN;
#endif
  return (uint)(key >> shift) & ($DIGITS - 1);
}

// A place is out of range only if the count failed, or the caller changed the keys meanwhile.
#define $MOVE(key, from, to)                         \
  do {                                               \
    const uint place = min(to, length - 1);          \
    sortedKeys[place] = key;                         \
    if ($VALUES) sortedValues[place] = values[from]; \
  } while (0)

kernel void $count(global uint* totals, uint length, uint span, global const $Key* keys,
                   uint shift) {
  const uint end = $END;
#if $CPU
  uint counts[$DIGITS] = {0};
  for (uint i = $FIRST; i < end; i++) counts[$digitOf(keys[i], shift)]++;
  for (uint digit = 0; digit < $DIGITS; digit++) totals[$ENTRY(digit)] = counts[digit];
#else
  // Several counters for each digit, so that neighbours seldom wait for one.
#define $COPIES 16
  local uint counts[$DIGITS * $COPIES];
  for (uint k = $ME; k < $DIGITS * $COPIES; k += $GROUP) counts[k] = 0;
  barrier(CLK_LOCAL_MEM_FENCE);
  for (uint i = $FIRST + $ME; i < end; i += $GROUP)
    atomic_inc(&counts[$digitOf(keys[i], shift) * $COPIES + $ME % $COPIES]);
  barrier(CLK_LOCAL_MEM_FENCE);
  for (uint digit = $ME; digit < $DIGITS; digit += $GROUP) {
    uint sum = 0;
    for (uint k = 0; k < $COPIES; k++) sum += counts[digit * $COPIES + k];
    totals[$ENTRY(digit)] = sum;
  }
#endif
}

#if !$CPU
// Lists a tile's elements in `order`, by digit. `ranks` has a row for each digit and a column for
// each work-item, and is left with where each of those ends in the list.
$INLINE void $rankTile(global const $Key* keys, uint count, uint shift, local ushort* ranks,
                       local ushort* order, local uint* room) {
  const uint first = $ME * $RUN;
  // A run's eight digits of four bits, in one register.
  uint digits = 0;
  for (uint digit = 0; digit < $DIGITS; digit++) ranks[digit * $GROUP + $ME] = 0;
  for (uint k = 0; k < $RUN; k++) {
    if (first + k < count) {
      const uint digit = $digitOf(keys[first + k], shift);
      digits |= digit << $DIGIT_BITS * k;
      ranks[digit * $GROUP + $ME]++;
    }
  }
  barrier(CLK_LOCAL_MEM_FENCE);

  uint sum = 0, all;
  for (uint k = 0; k < $DIGITS; k++) sum += ranks[$ME * $DIGITS + k];
  sum = $scanGroup(sum, room, &all);
  for (uint k = 0; k < $DIGITS; k++) {
    const uint own = ranks[$ME * $DIGITS + k];
    ranks[$ME * $DIGITS + k] = sum;
    sum += own;
  }
  barrier(CLK_LOCAL_MEM_FENCE);

  for (uint k = 0; k < $RUN; k++, digits >>= $DIGIT_BITS)
    if (first + k < count) order[ranks[digits % $DIGITS * $GROUP + $ME]++] = first + k;
  barrier(CLK_LOCAL_MEM_FENCE);
}

$INLINE uint $startOf(local const ushort* ranks, uint digit) {
  return digit > 0 ? ranks[digit * $GROUP - 1] : 0;
}
#endif

kernel void $scatter(global const uint* totals, uint length, uint span, local uint* room,
                     global const $Key* keys, global const $Value* values,
                     global $Key* sortedKeys, global $Value* sortedValues, uint shift) {
  const uint end = $END;
#if $CPU
  uint next[$DIGITS];
  for (uint digit = 0; digit < $DIGITS; digit++) next[digit] = $before(totals, $ENTRY(digit));
  for (uint i = $FIRST; i < end; i++) {
    const $Key key = keys[i];
    $MOVE(key, i, next[$digitOf(key, shift)]++);
  }
#else
  local ushort ranks[$DIGITS * $MAX_GROUP], order[$RUN * $MAX_GROUP];
  local uint next[$DIGITS];
  for (uint digit = $ME; digit < $DIGITS; digit += $GROUP)
    next[digit] = $before(totals, $ENTRY(digit));
  for (uint tile = $FIRST; tile < end; tile += $GROUP * $RUN) {
    const uint count = min($GROUP * $RUN, end - tile);
    $rankTile(keys + tile, count, shift, ranks, order, room);
    // In their new order, so that neighbouring work-items write side by side.
    for (uint k = $ME; k < count; k += $GROUP) {
      const uint i = tile + order[k];
      const $Key key = keys[i];
      const uint digit = $digitOf(key, shift);
      $MOVE(key, i, next[digit] + k - $startOf(ranks, digit));
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    for (uint digit = $ME; digit < $DIGITS; digit += $GROUP)
      next[digit] += $startOf(ranks, digit + 1) - $startOf(ranks, digit);
    barrier(CLK_LOCAL_MEM_FENCE);
  }
#endif
}
