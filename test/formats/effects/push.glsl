// A push that a texture bends, which reads between pixels and beyond the edges.
uniform sampler2D bend;
uniform ivec2 tiles; // = ivec2(2, 1)

vec4 transition(vec2 uv) {
  vec2 offset = 0.1 * (texture2D(bend, uv * vec2(tiles)).rg - 0.5) * vec2(1.0, ratio);
  return mix(getFromColor(uv + vec2(progress, 0)), getToColor(uv + offset), progress);
}
