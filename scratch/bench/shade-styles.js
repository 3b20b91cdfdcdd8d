// Functions as people write them, each with its plainest form: scalars, `if`, and constant bounds.
const shade = (body, values = '') => `Pixel f(Pixel p${values}) { ${body} return p; }`;
const each = (line) => [...'rgb'].map((c) => line(`p.${c}`, c)).join(' ');
const curve = (body) => `float curve(float v, int n) { ${body} }\n`;
const CURVED = shade(
  each((v) => `${v} = curve(${v}, n);`),
  ', int n',
);

const TO_LMS = [0.4122, 0.5363, 0.0514, 0.2119, 0.6807, 0.1074, 0.0883, 0.2817, 0.63];
const TO_LAB = [0.2105, 0.7936, -0.0041, 1.978, -2.4286, 0.4506, 0.0259, 0.7828, -0.8087];
const FROM_LAB = [1, 0.3963, 0.2158, 1, -0.1056, -0.0639, 1, -0.0895, -1.2915];
const FROM_LMS = [4.0767, -3.3077, 0.231, -1.2684, 2.6098, -0.3413, -0.0042, -0.7034, 1.7076];
const rowsOf = (matrix) => [0, 3, 6].map((at) => matrix.slice(at, at + 3));
const byVectors = (matrix) =>
  `c = (float3)(${rowsOf(matrix).map((row) => `dot(c, (float3)(${row}))`)});`;
const byScalars = (matrix) =>
  `{ float r = p.r, g = p.g, b = p.b; ${rowsOf(matrix)
    .map(([r, g, b], n) => `p.${'rgb'[n]} = ${r} * r + ${g} * g + ${b} * b;`)
    .join(' ')} }`;

const POWERS = shade(each((v) => `${v} = pow(${v}, 1.2f);`));
const ROUND = 'v = v * (1.1f - 0.1f * v);';

const STYLES = {
  macro: {
    work: '`#define _powf pow`',
    text: `#define _powf pow\n${POWERS.replaceAll('pow', '_powf')}`,
    plain: POWERS,
  },
  header: {
    work: '`pow` in a header',
    header: 'float bend(float v, float by) { return pow(v, by); }',
    text: `#include "look.h"\n${POWERS.replaceAll('pow', 'bend')}`,
    plain: POWERS,
  },
  oklab: {
    work: 'Oklab in `float3`',
    text: shade(
      `float3 c = p.rgb; ${byVectors(TO_LMS)} c = cbrt(c); ${byVectors(TO_LAB)} c.yz *= 1.2f;
      ${byVectors(FROM_LAB)} c = c * c * c; ${byVectors(FROM_LMS)} p.rgb = c;`,
    ),
    plain: shade(
      `${byScalars(TO_LMS)} ${each((v) => `${v} = cbrt(${v});`)} ${byScalars(TO_LAB)} p.g *= 1.2f; p.b *= 1.2f;
      ${byScalars(FROM_LAB)} ${each((v) => `${v} = ${v} * ${v} * ${v};`)} ${byScalars(FROM_LMS)}`,
    ),
  },
  cdl: {
    work: 'a CDL in `float3`',
    text: shade(
      `float3 c = pow(max(p.rgb * slope + 0.01f, 0.0f), slope);
      p.rgb = mix((float3)dot(c, (float3)(0.2126f, 0.7152f, 0.0722f)), c, 1.2f);`,
      ', float3 slope',
    ),
    plain: shade(
      `${each((v, c) => `${v} = pow(max(${v} * slope.${c} + 0.01f, 0.0f), slope.${c});`)}
      float luma = 0.2126f * p.r + 0.7152f * p.g + 0.0722f * p.b;
      ${each((v) => `${v} = mix(luma, ${v}, 1.2f);`)}`,
      ', float3 slope',
    ),
    values: { slope: [1.1, 1, 0.9] },
  },
  loop: {
    work: 'a loop with a variable bound',
    text: shade(
      `for (int k = 0; k < n; k++) { ${each((v) => ROUND.replaceAll('v', v))} }`,
      ', int n',
    ),
    plain: shade(
      `for (int k = 0; k < 4; k++) { ${each((v) => ROUND.replaceAll('v', v))} }`,
      ', int n',
    ),
    values: { n: 4 },
  },
  select: {
    work: '`select`',
    text: shade('p.rgb = select(p.rgb * 2, p.rgb * 0.5f + 0.3f, p.rgb > 0.2f);'),
    plain: shade(each((v) => `${v} = ${v} > 0.2f ? ${v} * 0.5f + 0.3f : ${v} * 2;`)),
  },
  fract: {
    work: '`fract`',
    text: curve('float whole; return fract(v * n, &whole);') + CURVED,
    plain: curve('return v * n - floor(v * n);') + CURVED,
    values: { n: 3 },
  },
  switch: {
    work: '`switch`',
    text:
      curve(`switch ((int)(v * n)) {
        case 0: v *= 1.5f; break;
        case 1: v = v * 0.5f + 0.25f; break;
        default: v = v * v;
      } return v;`) + CURVED,
    plain:
      curve(`int band = v * n;
        if (band == 0) v *= 1.5f;
        else if (band == 1) v = v * 0.5f + 0.25f;
        else v = v * v;
        return v;`) + CURVED,
    values: { n: 4 },
  },
  distance: {
    work: '`distance`',
    text: shade('p.rgb *= 1 - distance((float2)(p.x, p.y), (float2)(960, 540)) * 0.0005f;'),
    plain: shade(
      `float x = p.x - 960.0f, y = p.y - 540.0f, gain = 1 - sqrt(x * x + y * y) * 0.0005f;
      ${each((v) => `${v} *= gain;`)}`,
    ),
  },
};

module.exports = { STYLES };
