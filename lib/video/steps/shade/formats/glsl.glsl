// What a fragment shader is given, in all its formats. Its origin is at the bottom left, and a
// pixel's centre is at a half.

const vec2 __size = vec2(__frame.width, __frame.height);
const vec4 gl_FragCoord = vec4(float(__pixel.x) + 0.5, float(__frame.height - __pixel.y) - 0.5, 0.5, 1.0);
const vec2 __uv = gl_FragCoord.xy / __size;

vec4 texture(sampler2D picture, vec2 uv) {
  if (__isSame(picture.width, __frame.width) && __isSame(uv.x, __uv.x) && __isSame(uv.y, __uv.y))
    return __readPixel(picture.__index, __pixel.x, __pixel.y);
  const vec2 size = vec2(picture.width, picture.height);
  return __readBetween(picture.__index, uv.x * size.x - 0.5, size.y - 0.5 - uv.y * size.y);
}

// A picture has one level of detail.
vec4 texture(sampler2D picture, vec2 uv, float bias) { return texture(picture, uv); }
vec4 texture2D(sampler2D picture, vec2 uv) { return texture(picture, uv); }
vec4 texture2D(sampler2D picture, vec2 uv, float bias) { return texture(picture, uv); }
vec4 textureLod(sampler2D picture, vec2 uv, float level) { return texture(picture, uv); }
vec4 textureGrad(sampler2D picture, vec2 uv, vec2 dx, vec2 dy) { return texture(picture, uv); }
ivec2 textureSize(sampler2D picture, int level) { return ivec2(picture.width, picture.height); }
vec4 texelFetch(sampler2D picture, ivec2 at, int level) {
  return __readPixel(picture.__index, at.x, picture.height - 1 - at.y);
}
vec4 textureOffset(sampler2D picture, vec2 uv, ivec2 by) { return texture(picture, uv + vec2(by) / vec2(textureSize(picture, 0))); }
vec4 textureLodOffset(sampler2D picture, vec2 uv, float level, ivec2 by) { return textureOffset(picture, uv, by); }
vec4 texelFetchOffset(sampler2D picture, ivec2 at, int level, ivec2 by) { return texelFetch(picture, at + by, level); }

// As on a GPU, these are differences within squares of four pixels.
float dFdx(float value) {
  const int way = 1 - 2 * (__pixel.x & 1);
  return (__elsewhere(value, __pixel.x + way, __pixel.y) - value) * float(way);
}
float dFdy(float value) {
  const int way = 2 * (__frame.height - __pixel.y & 1) - 1;
  return (__elsewhere(value, __pixel.x, __pixel.y - way) - value) * float(way);
}
float fwidth(float value) { return abs(dFdx(value)) + abs(dFdy(value)); }

// Shaders count on a frame buffer to clip what they make. But video goes beyond black and white, so
// the result may go as far as the chain, or another picture, does at that pixel.
Pixel __shown(vec4 colour, vec4 other) {
  if (__isSignal)
    colour.rgb = clamp(colour.rgb, min(min(__pixel.rgb, other.rgb), 0.0), max(max(__pixel.rgb, other.rgb), 1.0));
  return __pixelOf(colour, __pixel.x, __pixel.y);
}

// Transitions are written for opaque clips, and some leave any alpha, which their hosts do not show.
Pixel __crossed(vec4 colour, vec4 to) {
  if (__isSame(__pixel.a, 1.0) && __isSame(to.a, 1.0)) colour.a = 1.0;
  return __shown(colour, to);
}
