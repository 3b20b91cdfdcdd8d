// Takes each vector through a run of pixel stages before the next. On a CPU a long run stays rolled:
// short of registers, the compiler would finish each value before it began the next.

#if LANES == 1

INLINE void $run(const Arguments *args, int x, int y, int part, Pairs *pair) {
  float rgb[] = {pair->even[0], pair->even[1], pair->even[2], pair->odd[0], pair->odd[1], pair->odd[2]};
  float alpha[] = {pair->even[ALPHA], pair->odd[ALPHA]};
  $calls
  UNROLLED(c, 3) pair->even[c] = rgb[c], pair->odd[c] = rgb[3 + c];
  pair->even[ALPHA] = alpha[0], pair->odd[ALPHA] = alpha[1];
}

STAGE($stage) {
  PULL($input, x, y, span);
#if $isShort
  UNROLLED(part, PARTS) $run(args, x, y, part, &span[part]);
#else
  EACH_PART_IN_TURN(part, at, &span, 1, $run(args, x, y, part, &span[at]))
#endif
}

#else

STAGE($stage) {
  PULL($input, x, y, span);
  floatN colours[PARTS][BATCH], alphas[PARTS][2];
  UNROLLED(part, PARTS) {
    EACH(i) colours[part][i] = i < 3 ? span[part].even[i] : span[part].odd[i - 3];
    alphas[part][0] = span[part].even[ALPHA];
    alphas[part][1] = span[part].odd[ALPHA];
  }
#if $isShort
  UNROLLED(part, PARTS) {
#else
  ROLLED(part, PARTS) {
#endif
    floatN rgb[BATCH], *alpha = alphas[part];
    EACH(i) rgb[i] = colours[part][i];
    $calls
    EACH(i) colours[part][i] = rgb[i];
  }
  UNROLLED(part, PARTS) {
    EACH(i) (i < 3 ? span[part].even : span[part].odd)[i % 3] = colours[part][i];
    span[part].even[ALPHA] = alphas[part][0];
    span[part].odd[ALPHA] = alphas[part][1];
  }
}

#endif
