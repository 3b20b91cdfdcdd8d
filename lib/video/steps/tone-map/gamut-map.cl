// Mixes a colour with the grey of its own luminance until every channel is from 0 to 1.
PIXEL_STAGE($stage) {
  const float weights[] = {$luminance};
  UNROLLED(n, 2) {
    floatN *pixel = rgb + 3 * n;
    const floatN luminance = weights[0] * pixel[0] + weights[1] * pixel[1] + weights[2] * pixel[2];
    const floatN grey = lowerTo(raiseTo(luminance, 0), 1);
    const floatN lowest = AT_MOST(AT_MOST(pixel[0], pixel[1]), pixel[2]);
    const floatN highest = AT_LEAST(AT_LEAST(pixel[0], pixel[1]), pixel[2]);
    const floatN toLift = lowest < 0 ? lowest / (lowest - grey) : (floatN)0;
    const floatN toLower = highest > 1 ? (highest - 1) / (highest - grey) : (floatN)0;
    const floatN share = AT_LEAST(toLift, toLower);
    // The channel that was lowest lands on zero, where the curve to come would magnify any error.
    UNROLLED(c, 3) {
      const intN isBlack = toLift > toLower && pixel[c] == lowest;
      pixel[c] = isBlack ? (floatN)0 : pixel[c] + share * (grey - pixel[c]);
    }
  }
}
