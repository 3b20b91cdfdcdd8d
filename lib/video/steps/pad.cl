// Sets a picture in opaque black.

STAGE($stage) {
  x -= $left;
  y -= $top;
  const bool touches = (uint)y < (uint)$size.y && x > -SPAN && x < $size.x;
  EACH_CHANNEL(part, c) span[part].even[c] = span[part].odd[c] = 0;
  if (touches) PULL($input, x, y, span);
  const int width = touches ? $size.x : 0;
  EACH_CHANNEL(part, c) {
    const floatN black = c >= ALPHA ? 1.0f : 0.0f;
    const intN column = columns(x, part);
    span[part].even[c] = isWithin(column, width) ? span[part].even[c] : black;
    span[part].odd[c] = isWithin(column + 1, width) ? span[part].odd[c] : black;
  }
}
