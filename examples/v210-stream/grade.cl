// A white balance and a vignette. Both are gains on light, which is what a shade's pixels hold.
Pixel grade(Pixel p, float4 balance, float vignette, float width, float height) {
  float across = (p.x + 0.5f) / width - 0.5f;
  float down = (p.y + 0.5f) / height - 0.5f;
  float gain = 1.0f - 2.0f * vignette * (across * across + down * down);
  p.r *= gain * balance.x;
  p.g *= gain * balance.y;
  p.b *= gain * balance.z;
  return p;
}
