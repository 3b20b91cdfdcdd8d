// A filter rings, and alpha must not.
PIXEL_STAGE($stage) { UNROLLED(pixel, 2) alpha[pixel] = lowerTo(raiseTo(alpha[pixel], 0), 1); }
