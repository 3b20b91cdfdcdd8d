// A soft wipe with a coloured edge, which reads both clips only at the pixel that it makes.
uniform vec2 direction; // = vec2(1.0, 0.5)
uniform float softness; // = 0.2
uniform vec3 edgeColor /* = vec3(0.9, 0.4, .1) */;
uniform bool hasEdge; // = true

vec4 transition(vec2 uv) {
  float along = dot(uv, direction) / dot(vec2(1), direction);
  float amount = smoothstep(along, along + softness, progress * (1.0 + softness));
  vec4 colour = mix(getFromColor(uv), getToColor(uv), amount);
  if (hasEdge) colour.rgb = mix(colour.rgb, edgeColor, 2.0 * amount * (1.0 - amount));
  return colour;
}
