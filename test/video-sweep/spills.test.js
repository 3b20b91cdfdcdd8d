// What Clang makes of the kernels for a GPU that is not here.
const { execFileSync } = require('node:child_process');
const { readdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { source } = require('nodencl/video');
const { execute, openContext, outputOf, temporaryFolder } = require('../support');
const { cubeText } = require('../video/support/recipes');
const { GRADE, look } = require('../video/support/shades');

const hd = (name, format, others) =>
  source(name, { format, width: 1920, height: 1080, colour: 'bt709', ...others });
const [v210, logo] = [hd('a', 'v210'), hd('logo', 'rgba', { colour: 'srgb' })];
const fields = (format) => {
  const [current, previous, next] = ['a', 'b', 'c'].map((name) =>
    hd(name, format, { interlaced: true }),
  );
  return current.deinterlace({ previous, next, order: 'tff', field: 'field' });
};
const small = { width: 1280, height: 720 };

/** The text of each kernel that a chain asks for. Nothing is built. */
async function kernelsOf(chain, output) {
  const context = await openContext();
  const texts = [];
  context.createProgram = async (text, { defines }) => {
    texts.push(
      [...Object.entries(defines).map(([name, value]) => `#define ${name} ${value}`), text].join(
        '\n',
      ),
    );
  };
  (await chain.compile(context, output)).dispose();
  expect(texts).to.have.length(chain.plan(output).length);
  return texts;
}

/** With AMD's own built-in functions, which only a Clang as new as theirs can read. */
function assemblyOf(text) {
  const file = join(temporaryFolder(), 'kernel.cl');
  writeFileSync(file, text);
  const clang = readdirSync('/usr/bin')
    .filter((name) => /^clang-\d\d$/.test(name))
    .sort()
    .at(-1);
  const libraries = execFileSync('dpkg', ['-L', 'rocm-device-libs'], { encoding: 'utf8' });
  const folder = /^(.*)\/opencl\.bc$/m.exec(libraries)[1];
  const target = [
    '-target',
    'amdgcn-amd-amdhsa',
    '-mcpu=gfx1030',
    `--rocm-device-lib-path=${folder}`,
  ];
  return outputOf(execute(clang, [...target, '-cl-std=CL1.2', '-O3', '-S', '-o', '-', file]));
}

describe("video: at one lane, no kernel spills on AMD's gfx1030", function () {
  for (const [title, chain, output] of [
    ['a repack', v210, { format: 'yuv422p10le' }],
    ['to PQ', v210, { colour: 'bt2100-pq' }],
    ['to 4:2:0', v210, { format: 'p010le', colour: 'bt2100-hlg', dither: true }],
    [
      'interlaced 4:2:0 to 4:2:0',
      hd('a', 'yuv420p', { interlaced: true, chromaLocation: 'center' }),
      { colour: 'bt2020' },
    ],
    ['to floats', hd('a', 'nv12'), { format: 'rgbaf32' }],
    [
      'a shade and a LUT',
      v210
        .shade(GRADE.text)
        .lut(cubeText({ shaper: { size: 2, at: look }, cube: { size: 3, at: look } })),
      {},
    ],
    ['a scale with alpha', logo.scale({ ...small, filter: 'lanczos' }), {}],
    ['a scale of 4:2:0', hd('a', 'yuv420p10le').scale(small), {}],
    [
      'a crop, a pad and a mix',
      v210
        .crop({ ...small, x: 'x', y: 1 })
        .pad({ width: 1920, height: 1080, x: 3, y: 3 })
        .mix(hd('b', 'nv12'), { amount: 't' }),
      {},
    ],
    ['deinterlacing v210', fields('v210'), {}],
    ['deinterlacing 4:2:0', fields('yuv420p'), {}],
    [
      'PQ to smaller SDR with a logo',
      hd('a', 'v210', { colour: 'bt2100-pq' })
        .scale(small)
        .toneMap({ to: 'bt709' })
        .shade(GRADE.text)
        .overlay(logo, { x: 'x', y: 60 }),
      { format: 'yuv420p' },
    ],
  ]) {
    it(title, async function () {
      for (const text of await kernelsOf(chain, { ...output, vectorWidth: 1 })) {
        const [, bytes] = /\.private_segment_fixed_size: +(\d+)/.exec(await assemblyOf(text));
        expect(Number(bytes), 'bytes of scratch memory a work-item').to.equal(0);
      }
    });
  }
});
