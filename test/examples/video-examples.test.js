const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { execute, node, outputOf, ROOT, temporaryFolder } = require('../support');
const { rawVideo } = require('../video/support/ffmpeg');
const { unpack } = require('../video/support/pictures');

const [RED, GREY, GREEN, TAN] = [
  [192, 48, 48],
  [128, 128, 128],
  [32, 192, 48],
  [208, 160, 128],
];
const hex = (rgb) => `0x${Buffer.from(rgb).toString('hex')}`;

describe('the video examples', function () {
  const folder = temporaryFolder();

  /** A BT.709 clip of one colour, with any further filter. */
  async function makeClip(name, rgb, size, frames, filter = 'null') {
    const graph = `color=${hex(rgb)}:s=${size},format=rgb24,${filter},scale=out_color_matrix=bt709,format=yuv422p10le`;
    const tags = 'setparams=color_primaries=bt709:color_trc=bt709:colorspace=bt709:range=tv';
    const args = [
      '-f',
      'lavfi',
      '-i',
      graph,
      '-vf',
      tags,
      '-frames:v',
      `${frames}`,
      '-c:v',
      'prores_ks',
    ];
    await outputOf(execute('ffmpeg', ['-v', 'error', ...args, name], { cwd: folder }));
    return name;
  }

  const run = (example, args, flags = []) =>
    outputOf(node([...flags, join(ROOT, 'examples', `${example}.js`), ...args], { cwd: folder }));

  const rgbOf = (file) =>
    rawVideo(
      ['-i', file, '-vf', 'scale=flags=accurate_rnd+full_chroma_int,format=rgb24'],
      undefined,
      folder,
    );

  /** A function that checks one pixel of one frame of a clip. */
  function inspect(file, width, height, frames) {
    const pixels = rgbOf(file);
    expect(pixels).to.have.length(3 * width * height * frames);
    return (frame, x, y, rgb) => {
      const found = pixels.subarray(3 * ((frame * height + y) * width + x));
      rgb.forEach((code, c) =>
        expect(found[c], `frame ${frame} at ${x}, ${y}`).to.be.closeTo(code, 3),
      );
    };
  }

  it('slides a lower third in over a dissolve', async function () {
    const clips = [
      await makeClip('red.mov', RED, '320x176', 25),
      await makeClip('grey.mov', GREY, '160x88', 25),
    ];
    await run('lower-third', [...clips, 'third.mov']);
    const expectPixel = inspect('third.mov', 320, 176, 25);
    expectPixel(0, 20, 140, RED);
    expectPixel(
      6,
      100,
      140,
      RED.map((code, c) => code + (5 / 32) * (GREY[c] - code)),
    );
    expectPixel(12, 20, 20, [160, 88, 88]);
    expectPixel(24, 20, 20, GREY);
    // The strap's sRGB 20, 60, 160, as the same light under BT.1886.
    expectPixel(24, 100, 140, [32, 70, 165]);
  });

  it('keys out green, and keeps what stands before it', async function () {
    const front = await makeClip(
      'front.mov',
      GREEN,
      '320x176',
      2,
      `drawbox=100:40:80:100:${hex(TAN)}:fill`,
    );
    await run('chroma-key', [front, await makeClip('back.mov', RED, '320x176', 2), 'keyed.mov']);
    const expectPixel = inspect('keyed.mov', 320, 176, 2);
    expectPixel(1, 20, 20, RED);
    expectPixel(1, 140, 90, TAN);
  });

  it('shows three clips of different sizes in a grid', async function () {
    const colours = [RED, GREEN, TAN];
    const clips = await Promise.all(
      colours.map((rgb, n) => makeClip(`${n}.mov`, rgb, `${320 + 64 * n}x176`, 2)),
    );
    await run('multiviewer', [...clips, 'grid.mov']);
    const expectPixel = inspect('grid.mov', 1920, 1080, 2);
    [...colours, [0, 0, 0]].forEach((rgb, n) =>
      expectPixel(1, 940 + 40 * (n % 2), 520 + 40 * (n >> 1), rgb),
    );
  });

  it('sharpens an edge, and leaves what is flat', async function () {
    const edge = await makeClip('edge.mov', GREY, '64x16', 1, 'drawbox=32:0:32:16:0x505050:fill');
    const shade = ['--shade', join(ROOT, 'examples', 'sharpen.cl'), '--shade-in', 'signal'];
    const command = [join(ROOT, require('../../package.json').bin.nodencl), 'video'];
    await outputOf(node([...command, edge, 'sharp.mov', ...shade], { cwd: folder }));
    const expectPixel = inspect('sharp.mov', 64, 16, 1);
    // Three of the nine pixels lie across the edge, which is 48 codes high.
    [128, 144, 64, 80].forEach((code, n) => expectPixel(0, 30 + n, 8, [code, code, code]));
  });

  it('turns a picture within a picture', async function () {
    const inset = await makeClip(
      'flag.mov',
      RED,
      '320x80',
      26,
      `drawbox=160:0:160:80:${hex(GREEN)}:fill`,
    );
    await run('turning-inset', [
      await makeClip('wall.mov', GREY, '320x176', 26),
      inset,
      'turn.mov',
    ]);
    const expectPixel = inspect('turn.mov', 320, 176, 26);
    // It lies flat around 240, 88, and after a second has made a quarter turn clockwise.
    [RED, GREEN].forEach((rgb, n) => {
      expectPixel(0, 205 + 70 * n, 88, rgb);
      expectPixel(0, 240, 53 + 70 * n, GREY);
      expectPixel(25, 205 + 70 * n, 88, GREY);
      expectPixel(25, 240, 53 + 70 * n, rgb);
    });
  });

  it('spreads the light of a highlight, and of nothing else', async function () {
    const lamp = await makeClip('lamp.mov', GREY, '320x176', 1, 'drawbox=160:0:160:176:white:fill');
    await run('glow', [lamp, 'glow.mov']);
    const expectPixel = inspect('glow.mov', 320, 176, 1);
    expectPixel(0, 100, 88, GREY);
    // Pixel 155 is 1.125 sigmas from the edge, beyond which lies 13% of a Gaussian.
    const code = 255 * ((128 / 255) ** 2.4 + 0.8 * 0.5 * 0.13) ** (1 / 2.4);
    expectPixel(0, 155, 88, [code, code, code]);
  });

  it('converts the frames that node-av decodes', async function () {
    const flags = ['--require', require.resolve('../video/support/with-resolvers')];
    await run(
      'node-av-frames',
      [await makeClip('white.mov', [255, 255, 255], '720x32', 3), 'white.v210'],
      flags,
    );
    const frames = readFileSync(join(folder, 'white.v210'));
    expect(frames).to.have.length(3 * 32 * 1920);
    const planes = unpack('v210', frames, 720, 3 * 32);
    expect(planes.map(({ values }) => [...new Set(values)])).to.eql([[940], [512], [512]]);
  });

  it("makes the manual's picture", async function () {
    await run('contact-sheet', ['sheet.png']);
    const [made, shown] = ['sheet.png', join(ROOT, 'docs', 'effects.png')].map(rgbOf);
    expect(made).to.have.length(shown.length);
    expect(made.findIndex((code, n) => Math.abs(code - shown[n]) > 2)).to.equal(-1);
  });
});
