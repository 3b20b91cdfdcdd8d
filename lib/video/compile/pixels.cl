// Takes each vector through a run of pixel stages before the next, so that it stays in registers.

STAGE($stage) {
  PULL($input, x, y, span);
  UNROLLED(part, PARTS) {
    Pairs *pairs = &span[part];
    floatN rgb[BATCH], alpha[] = {pairs->even[ALPHA], pairs->odd[ALPHA]};
    EACH(i) rgb[i] = i < 3 ? pairs->even[i] : pairs->odd[i - 3];
    $calls
    UNROLLED(c, 3) {
      pairs->even[c] = rgb[c];
      pairs->odd[c] = rgb[c + 3];
    }
    pairs->even[ALPHA] = alpha[0];
    pairs->odd[ALPHA] = alpha[1];
  }
}
