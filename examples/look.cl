// A simple grade, in linear light. `npm run preview` shows it: change anything here, and save.
Pixel look(Pixel p,
           float stops [[range(-3, 3)]] = -0.2,
           float contrast [[range(0.5, 2)]] = 1.15,
           float saturation [[range(0, 2)]] = 0.85,
           float warmth [[range(-1, 1)]] = 0.25) {
  const float grey = 0.18;
  float3 light = (float3)(p.r, p.g, p.b) * exp2(stops);
  light *= (float3)(1 + warmth / 2, 1, 1 - warmth / 2);
  light = grey * pow(max(light, 0.0f) / grey, (float3)(contrast));
  const float luminance = dot(light, (float3)(0.2126, 0.7152, 0.0722));
  light = mix((float3)(luminance), light, saturation);
  p.r = light.x;
  p.g = light.y;
  p.b = light.z;
  return p;
}
