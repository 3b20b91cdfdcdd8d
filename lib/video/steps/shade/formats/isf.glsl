// What an ISF shader is given, besides its inputs.

#define vv_FragNormCoord isf_FragNormCoord
#define vv_vertShaderInit isf_vertShaderInit

const vec2 RENDERSIZE = __size;
const float TIME, TIMEDELTA;
const int PASSINDEX, FRAMEINDEX;
const vec4 DATE;
vec2 isf_FragNormCoord = __uv;
vec4 gl_FragColor;

void isf_vertShaderInit() {}

vec2 IMG_SIZE(sampler2D image) { return vec2(image.width, image.height); }
vec4 IMG_NORM_PIXEL(sampler2D image, vec2 uv) { return texture(image, uv); }
vec4 IMG_PIXEL(sampler2D image, vec2 at) { return texture(image, at / IMG_SIZE(image)); }
vec4 IMG_THIS_NORM_PIXEL(sampler2D image) { return texture(image, __uv); }
vec4 IMG_THIS_PIXEL(sampler2D image) { return texture(image, __uv); }

vec4 __clipped(vec4 colour) { return clamp(colour, 0.0, 1.0); }

// What lies here, between values at the four corners.
float __between(float a, float b, float c, float d) { return mix(mix(a, b, __uv.x), mix(c, d, __uv.x), __uv.y); }
