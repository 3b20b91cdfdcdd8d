// Looks up a 1D or a 3D table of four floats an entry. Values outside its domain take its edge.

// The entry below a value, and the way from there to the next.
INLINE intN $locate(const Arguments *args, floatN value, int channel, floatN *fraction) {
  const float scales[] = {$scales.s0, $scales.s1, $scales.s2};
  const float offsets[] = {$offsets.s0, $offsets.s1, $offsets.s2};
  floatN position = value * scales[channel] + offsets[channel];
  position = AT_MOST(AT_LEAST(position, (floatN)0), (floatN)($size - 1));
  const intN below = AT_MOST(WIDE(convert_int)(position), (intN)($size - 2));
  *fraction = position - WIDE(convert_float)(below);
  return below;
}

#if $dimensions == 1

PIXEL_STAGE($stage) {
  EACH(i) {
    floatN fraction, low[4], high[4];
    const intN at = 4 * $locate(args, rgb[i], i % 3, &fraction);
    gatherQuads($table, at, low);
    gatherQuads($table + 4, at, high);
    rgb[i] = low[i % 3] + fraction * (high[i % 3] - low[i % 3]);
  }
}

#else

// The tetrahedron's corners lie on the way from the cell's first corner to its last that takes the
// axes in the order of their fractions, the largest first.
PIXEL_STAGE($stage) {
  const int steps[] = {4, 4 * $size, 4 * $size * $size};
  const int diagonal = steps[0] + steps[1] + steps[2];
  UNROLLED(n, 2) {
    floatN *pixel = rgb + 3 * n, f[3];
    intN first = 0;
    UNROLLED(c, 3) first += steps[c] * $locate(args, pixel[c], c, &f[c]);
    const intN redLeads = f[0] > f[1];
    const floatN upper = redLeads ? f[0] : f[1], lower = redLeads ? f[1] : f[0];
    const intN upperStep = redLeads ? (intN)steps[0] : (intN)steps[1];
    const intN second = first + (f[2] > upper ? (intN)steps[2] : upperStep);
    const intN third =
        first + (f[2] > lower ? steps[2] + upperStep : (intN)(steps[0] + steps[1]));
    const floatN largest = AT_LEAST(upper, f[2]), smallest = AT_MOST(lower, f[2]);
    const floatN middle = AT_LEAST(lower, AT_MOST(upper, f[2]));
    const intN corners[] = {first, second, third, first + diagonal};
    const floatN weights[] = {1 - largest, largest - middle, middle - smallest, smallest};
    UNROLLED(c, 3) pixel[c] = -0.0f;
    UNROLLED(k, 4) {
      floatN entry[4];
      gatherQuads($table, corners[k], entry);
      UNROLLED(c, 3) pixel[c] += weights[k] * entry[c];
    }
  }
}

#endif
