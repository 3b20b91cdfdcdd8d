// Takes each vector through a run of pixel stages before the next. On a CPU a long run stays rolled:
// short of registers, the compiler would finish each value before it began the next.

STAGE($stage) {
  PULL($input, x, y, span);
  floatN colours[PARTS][BATCH], alphas[PARTS][2];
  UNROLLED(part, PARTS) {
    EACH(i) colours[part][i] = i < 3 ? span[part].even[i] : span[part].odd[i - 3];
    alphas[part][0] = span[part].even[ALPHA];
    alphas[part][1] = span[part].odd[ALPHA];
  }
#if LANES == 1 || $isShort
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
