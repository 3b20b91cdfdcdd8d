// What an ISF shader is given, besides its inputs.

#define vv_FragNormCoord isf_FragNormCoord
#define vv_vertShaderInit isf_vertShaderInit

const vec2 RENDERSIZE = __size;
const float TIME, TIMEDELTA;
const int PASSINDEX, FRAMEINDEX;
const vec4 DATE;
vec2 isf_FragNormCoord = __uv;
vec4 gl_FragColor, gl_Position;

vec4 ftransform() { return vec4(2.0 * isf_FragNormCoord - 1.0, 0, 1); }
void isf_vertShaderInit() { gl_Position = ftransform(); }

vec2 IMG_SIZE(sampler2D image) { return vec2(image.width, image.height); }
vec4 IMG_NORM_PIXEL(sampler2D image, vec2 uv) { return texture(image, uv); }
vec4 IMG_PIXEL(sampler2D image, vec2 at) { return texture(image, at / IMG_SIZE(image)); }
vec4 IMG_THIS_NORM_PIXEL(sampler2D image) { return texture(image, isf_FragNormCoord); }
vec4 IMG_THIS_PIXEL(sampler2D image) { return texture(image, isf_FragNormCoord); }

vec4 __clipped(vec4 colour) { return clamp(colour, 0.0, 1.0); }

// Each corner's share of this pixel, in a triangle seen in perspective. One is negative outside it.
vec3 __sharesIn(vec4 a, vec4 b, vec4 c) {
  const vec3 shares = inverse(mat3(a.xyw, b.xyw, c.xyw)) * vec3(2.0 * __uv - 1.0, 1);
  const bool isSeen = abs(dot(shares, vec3(a.z, b.z, c.z))) <= 1.000001;
  return isSeen ? shares / abs(dot(shares, vec3(1))) : vec3(-1);
}

// The same for the four corners of the picture, wherever a vertex shader has put them.
vec4 __sharesOf(vec4 a, vec4 b, vec4 c, vec4 d) {
  const vec3 upper = __sharesIn(b, c, d);
  return all(greaterThan(upper, vec3(-1e-6))) ? vec4(0, upper) : vec4(__sharesIn(a, b, c), 0);
}

vec4 __shares = vec4(1.0 - __uv.x, __uv.x, 1.0 - __uv.x, __uv.x) * vec4(1.0 - __uv.yy, __uv.yy);
float __between(float a, float b, float c, float d) { return dot(__shares, vec4(a, b, c, d)); }
