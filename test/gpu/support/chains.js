// The chains by which effects are judged for GPUs. Each is made for an output of a given size.
const { frameLayout, source } = require('nodencl/video');
const { cubeText } = require('../../video/support/recipes');
const { GAIN, GRADE, look } = require('../../video/support/shades');

const SHARPEN = `
  Pixel sharpen(Pixel p, Picture input) {
    const float3 around = pixelAt(input, p.x - 1, p.y).rgb + pixelAt(input, p.x + 1, p.y).rgb +
                          sampleAt(input, p.x + 0.5f, p.y - 1.5f).rgb;
    p.rgb += 0.5f * (3 * p.rgb - around);
    return p;
  }`;

const RIPPLE = `
  uniform float depth; // = 0.03
  vec4 transition(vec2 uv) {
    vec2 away = uv - 0.5;
    vec2 shift = away * depth * sin(40.0 * length(away) - 20.0 * progress);
    return mix(getFromColor(uv + shift), getToColor(uv), smoothstep(0.2, 1.0, progress));
  }`;

const clip = (format, size, others, name = 'clip') =>
  source(name, { format, colour: 'bt709', ...size, ...others });

const twice = ({ width, height }) => ({ width: 2 * width, height: 2 * height });

const hdr = (size) =>
  clip('p010le', twice(size), { colour: 'bt2100-pq' }).scale(size).toneMap({ to: 'bt709' });

const withLogo = (chain) => {
  const { width, height } = chain.picture;
  const logo = clip('rgba', { width: width / 4, height: height / 2 }, { colour: 'srgb' }, 'logo');
  return chain.overlay(logo, { x: 'x', y: 4 });
};

function deinterlaced(format, size) {
  const [current, previous, next] = ['current', 'previous', 'next'].map((name) =>
    clip(format, size, { interlaced: true }, name),
  );
  return current.deinterlace({ previous, next, order: 'tff', field: 'field' });
}

const inBoth = (title, make) => ({
  [`${title}, v210`]: { make: (size) => make('v210', size) },
  [`${title}, nv12`]: { make: (size) => make('nv12', size) },
});

/** `most` is the target, in operations for each output pixel. */
const CHAINS = {
  'a repack, v210 to yuv422p10le': {
    make: (size) => clip('v210', size),
    output: { format: 'yuv422p10le' },
  },
  'a one-line shade, v210': { make: (size) => clip('v210', size).shade(GAIN.text), most: 250 },
  'a one-line shade, nv12': { make: (size) => clip('nv12', size).shade(GAIN.text), most: 300 },
  'scale 2:1, yuv420p': { make: (size) => clip('yuv420p', twice(size)).scale(size), most: 400 },
  'p010le PQ, scaled 2:1 and tone-mapped to nv12': {
    make: hdr,
    output: { format: 'nv12' },
    most: 1100,
  },
  'the same, with a longer shade and a logo': {
    make: (size) => withLogo(hdr(size).shade(GRADE.text)),
    output: { format: 'nv12' },
  },
  ...inBoth('a 3D LUT', (format, size) =>
    clip(format, size).lut(cubeText({ cube: { size: 17, at: look } })),
  ),
  ...inBoth('a logo', (format, size) => withLogo(clip(format, size))),
  ...inBoth('deinterlacing', deinterlaced),
  ...inBoth('a blur of sigma 2', (format, size) => clip(format, size).blur({ sigma: 2 })),
  ...inBoth('a shade that samples', (format, size) => clip(format, size).shade(SHARPEN)),
  ...inBoth('a GLSL transition', (format, size) =>
    clip(format, size).shade(RIPPLE, { pictures: { to: clip(format, size, {}, 'to') } }),
  ),
};

const VALUES = { gain: 0.9, x: 21, field: 0, progress: 0.5 };

/** Builds a chain in the GPU's shape, and makes one frame from mid-grey sources. */
async function runOnce(context, title, size) {
  const { make, output } = CHAINS[title];
  const effect = await make(size).compile(context, { ...output, vectorWidth: 1 });
  const values = { output: Buffer.alloc(effect.outputBytes) };
  for (const [name, { format, width, height }] of Object.entries(effect.sources))
    values[name] = Buffer.alloc(frameLayout(format, width, height).bytes, 0x60);
  for (const { name } of effect.parameters) if (name in VALUES) values[name] = VALUES[name];
  await effect.run(values);
  effect.dispose();
}

module.exports = { CHAINS, RIPPLE, runOnce, SHARPEN };
