// GLSL's features, each as `[declarations, statements]`. The statements make a vec3 `c` from the
// pixel `p` and from `u`, which runs from 0 to 1 along a row.

/** In GLSL ES 1.00 and on the desktop, and so in ES 3.00 too. */
const COMMON = {
  'matrices by columns': [
    '',
    `mat3 m = mat3(0.5, 0.1, 0.0, 0.3, 0.6, 0.2, u, 0.1, 0.4); m[1].z = u;
     c = 0.5 * (m * p + p * (m * m)) + m[2][0] * 0.1;`,
  ],
  'matrices from scalars, vectors and matrices': [
    '',
    `mat2 turn = mat2(cos(u), sin(u), -sin(u), cos(u)); c = p; c.xy *= turn; turn *= mat2(0.5);
     c += 0.2 * (mat3(turn) * p - matrixCompMult(mat3(p, c, p.zyx), mat3(u) + 0.1)[1]);`,
  ],
  'swizzles as targets': [
    '',
    'c = p; c.zx = c.xy; c.gb *= vec2(u, 0.5); c.stp.ts += 0.1; c[1]--; c.y++;',
  ],
  'out and inout': [
    'float split(in float a, out vec2 b, inout float d) { a *= 0.5; b = vec2(a, d); d += a; return a; }',
    'c = p; float kept = u; float made = split(kept, c.zx, c.y); c *= 0.3 + kept - made;',
  ],
  overloads: [
    `float pick(float a) { return 0.5 * a; } float pick(vec2 a) { return a.y; }
     float pick(int a); float pick(int a) { return 0.1 * float(a); }`,
    'c = vec3(pick(u), pick(p.rg), pick(3));',
  ],
  'arrays, with indices that vary': [
    'float total(float a[20]) { a[0] = 0.0; return a[0] + a[19]; }',
    `float a[20]; for (int n = 0; n < 20; n++) a[n] = p.r + 0.01 * float(n);
     a[int(u * 19.0)] = 0.9; c = vec3(total(a), a[0], a[int(p.g * 18.7)]);`,
  ],
  structs: [
    `struct Lamp { vec3 colour; float power; }; struct Rig { Lamp key, fill; };
     Lamp dimmed(Lamp lamp) { lamp.power *= 0.5; return lamp; }`,
    `Rig rig = Rig(Lamp(p, u), Lamp(p.bgr, 0.4)); if (u > 0.5) rig.fill = dimmed(rig.key);
     c = rig.fill.colour * rig.fill.power + (rig.key == rig.fill ? 0.5 : 0.1);`,
  ],
  'global variables': [
    'const float STEP = 0.1 * 2.0; float count = STEP; float next() { return count += STEP; }',
    'c.r = next(); if (u > 0.3) next(); c.g = count; c.b = u < 0.6 && next() > 0.0 ? count : u;',
  ],
  'loops, with break, continue and return': [
    `float climb(float a) { for (int n = 0; n < 99; n++) { a += 0.13; if (a > 1.0) return float(n); } return 0.0; }`,
    `c = vec3(climb(u) / 8.0, 0, 0); int n = 0;
     while (true) { if (float(++n) > 9.0 * u) break; if (n == 2) continue; c.g += 0.1; }
     do c.b += 0.15; while (c.b < u);`,
  ],
  'mod and fract, which follow floor': [
    '',
    'c = vec3(mod(u * 3.0 - 2.0, 0.7), -mod(u, -0.4), fract(-3.0 * u));',
  ],
  'atan of one and of two, and angles': [
    '',
    'c = vec3(atan(u - 0.5, p.r - 0.5) / 7.0 + 0.5, atan(u), sin(radians(90.0 * u)) * acos(u) + degrees(0.001));',
  ],
  'steps, signs and limits': [
    '',
    'c = 0.3 * step(0.51, p) + 0.3 * smoothstep(0.9, 0.1, p) + 0.1 * sign(u - 0.5) + clamp(abs(p - 0.5), 0.1, 0.3);',
  ],
  powers: [
    '',
    'c = vec3(pow(p.r, 2.4), exp(-u) * inversesqrt(1.0 + u), log(1.0 + u) * exp2(-p.b));',
  ],
  geometry: [
    '',
    `vec3 n = normalize(vec3(u, 0.3, 1)), i = normalize(p - 1.5);
     c = 0.5 + 0.1 * (reflect(i, n) + refract(i, n, 0.8) + faceforward(n, i, n) + cross(n, i) * distance(n, i));`,
  ],
  'comparisons of vectors': [
    '',
    `bvec3 dark = lessThan(p, vec3(0.41));
     c = vec3(any(dark), all(not(dark)) ^^ u > 0.5, p.rg != p.gr) * 0.5 + 0.3 * vec3(dark);`,
  ],
  'integer division and constructors': [
    '',
    'ivec3 whole = ivec3(vec4(u * 10.0, 7.9, -2.9, 0)) / 2; c = 0.1 * vec3(whole + 2) + vec3(bool(whole.x), vec2(0.2 * u));',
  ],
  macros: [
    `#define HALF(a) ((a) * 0.5)
     #if defined(HALF) && __VERSION__ >= 100
     #define TONE HALF(p)
     #endif`,
    'c = TONE;',
  ],
  'names that C or OpenCL has taken': [
    'const float M_PI = 0.3; float select(float local) { return local * M_PI; }',
    'float global = u, kernel = 0.2, float3 = p.r; c = vec3(select(global), kernel, float3);',
  ],
};

const ES_3 = {
  'unsigned integers and bits': [
    '',
    `uint h = uint(u * 70.0) * 2654435761u; h ^= h >> 15u; uvec3 v = uvec3(h, h << 3, ~h) % 200u;
     c = vec3(v) / 255.0 + float(floatBitsToInt(u) >> 23 & 3) * 0.05;`,
  ],
  'switch, falling through': [
    '',
    'c = vec3(0); switch (int(u * 4.0)) { case 0: c.r = u; case 2: c.g = 0.5; break; default: c = p; }',
  ],
  'constructors of arrays, and length': [
    'const vec3[] TONES = vec3[](vec3(0.1, 0.5, 0.9), vec3(0.7), vec3(0, 1, 0));',
    'float[2] a = float[2](u, 0.5), b = a; c = TONES[int(u * float(TONES.length()))] * b[1];',
  ],
  'inverse, transpose and matrices that are not square': [
    '',
    `mat3 m = mat3(2) + outerProduct(p, vec3(u, 0.2, 0.4)); mat2x3 wide = mat2x3(m);
     c = inverse(m) * p + 0.1 * vec3(transpose(wide) * p, determinant(mat4(m)) * 0.2);`,
  ],
  'reads at an offset': [
    '',
    `vec2 uv = gl_FragCoord.xy / iResolution.xy; c.r = textureOffset(iChannel0, uv, ivec2(2, -1)).r;
     c.g = textureLodOffset(iChannel0, uv, 0.0, ivec2(-3, 0)).g;
     c.b = texelFetchOffset(iChannel0, ivec2(gl_FragCoord.xy) / 2, 0, ivec2(1, 2)).b;`,
  ],
  'a struct called Pixel': [
    'struct Pixel { vec3 rgb; }; Pixel turned(Pixel a) { return Pixel(a.rgb.gbr); }',
    'c = turned(Pixel(p)).rgb;',
  ],
  'mix by truths, modf and rounding': [
    '',
    `float whole; c = mix(p, vec3(modf(3.0 * u - 1.0, whole), tanh(u), trunc(u * 3.0) / 3.0), bvec3(true, u > 0.5, true));
     c += 0.1 * (whole + roundEven(floor(u * 6.0) * 0.5));`,
  ],
};

const DESKTOP = {
  'implicit conversions': [
    'float third(float a) { return a / 3; }',
    'float two = 2; vec2 v = ivec2(1, 3); c = vec3(third(1) + 1 / 2, u / two, pow(p.r, 2) * v.y + max(u, 0) * 0.1f);',
  ],
  'global initialisers that are not constant': [
    'float aspect = RENDERSIZE.y / RENDERSIZE.x; vec2 here = isf_FragNormCoord;',
    'c = vec3(aspect, here);',
  ],
  discard: ['void cut(float a) { if (a > 0.4) discard; }', 'cut(u); c = p;'],
};

/** Each feature has a row of the picture, from the bottom. */
function rowsOf(features) {
  const all = Object.values(features);
  const functions = all.map(
    ([declarations, statements], row) =>
      `${declarations}\nvec3 row${row}(vec3 p, float u) { vec3 c;\n${statements}\nreturn c; }`,
  );
  const calls = all.map((_, row) => `if (row == ${row}) return row${row}(p, u);`);
  return `${functions.join('\n')}\nvec3 rows(int row, vec3 p, float u) { ${calls.join('\n')} return p; }`;
}

const LANGUAGES = {
  'GLSL ES 3.00': {
    features: { ...COMMON, ...ES_3 },
    textOf: (features) => `${rowsOf(features)}
      void mainImage(out vec4 colour, vec2 at) {
        colour.rgb = rows(int(at.y), texelFetch(iChannel0, ivec2(at), 0).rgb, at.x / iResolution.x);
      }`,
  },
  'desktop GLSL': {
    features: { ...COMMON, ...DESKTOP },
    textOf: (features) => `/*{ "INPUTS": [{ "NAME": "inputImage", "TYPE": "image" }] }*/
      ${rowsOf(features)}
      void main() {
        gl_FragColor = vec4(rows(int(gl_FragCoord.y), IMG_THIS_PIXEL(inputImage).rgb, isf_FragNormCoord.x), 1);
      }`,
  },
};

module.exports = { LANGUAGES };
