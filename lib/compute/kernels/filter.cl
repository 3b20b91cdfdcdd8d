// $map is 1 for an element that is kept, so the running totals say where each chunk's go.
kernel void $compact(global const uint* totals, uint length, uint span, local uint* room,
                     global $Output* output $PARAMETERS) {
  // The limit holds even if the test answers differently this time.
  const uint end = $END, limit = min(totals[$CHUNK], length);
  uint next = $before(totals, $CHUNK);
#if $CPU
  // Every element is written, and the next covers one that is not kept: no branch to mispredict.
  for (uint i = $FIRST; i < end && next < limit; i++) {
    output[next] = user_input[i];
    next += $map(i $ARGUMENTS);
  }
#else
  for (uint tile = $FIRST; tile < end; tile += $GROUP * $RUN) {
    const uint first = tile + $ME * $RUN;
    uint kept = 0, all;
    for (uint k = 0; k < $RUN; k++)
      if (first + k < end) kept |= $map(first + k $ARGUMENTS) << k;
    uint place = next + $scanGroup(popcount(kept), room, &all);
    for (uint k = 0; k < $RUN; k++)
      if ((kept >> k & 1) && place < limit) output[place++] = user_input[first + k];
    next += all;
  }
#endif
}
