// Shadertoy's inputs, and its ways to read a channel.
void mainImage(out vec4 colour, in vec2 place) {
  vec2 uv = place / iResolution.xy;
  float wave = sin(0.2 * distance(place, iMouse.xy) - iTime);
  colour = texture(iChannel0, uv + 0.02 * wave);
  colour.g = texelFetch(iChannel1, ivec2(place) % textureSize(iChannel1, 0), 0).g;
  colour.b = 0.5 * textureLod(iChannel1, uv, 0.0).b + float(iFrame) / iChannelResolution[1].x;
  colour.a = 0.25;
}
