// npx nodencl video in.mov out.mov --shade examples/sharpen.cl --shade-in signal --set amount=1.5
// A sharpen takes each pixel further from the mean of the nine around it.
Pixel sharpen(Pixel p, Picture input, [[range(0, 4)]] float amount = 1) {
  float3 sum = 0;
  for (int y = -1; y <= 1; y++)
    for (int x = -1; x <= 1; x++) sum += pixelAt(input, p.x + x, p.y + y).rgb;
  p.rgb += amount * (p.rgb - sum / 9);
  return p;
}
