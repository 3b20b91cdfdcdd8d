// Mixes a colour with the grey of its own luminance until no channel is negative, which keeps its hue.
PIXEL_STAGE($stage) {
  const float weights[] = {$luminance};
  UNROLLED(n, 2) {
    floatN *pixel = rgb + 3 * n;
    const floatN luminance = weights[0] * pixel[0] + weights[1] * pixel[1] + weights[2] * pixel[2];
    const floatN grey = raiseTo(luminance, 0);
    const floatN lowest = AT_MOST(AT_MOST(pixel[0], pixel[1]), pixel[2]);
    // Measured from the lowest channel, which then lands on zero exactly: the curve to come would
    // magnify any error there.
    const floatN gain = grey / (grey - lowest);
    UNROLLED(c, 3) pixel[c] = lowest < 0 ? (pixel[c] - lowest) * gain : pixel[c];
  }
}
