const fs = require('node:fs');
const { expect } = require('chai');
const { sequence } = require('../support');
const { greyFrame, workspace, y4m } = require('./support');

const flat = (luma, width = 16, height = 8) => greyFrame(width, height, () => luma);
const clipOf = (frames, tags = 'W16 H8 F25:1') => y4m(`${tags} C444 XCICP=1,1,1`, frames);
const FRAME_BYTES = flat(0).length;
const lumasOf = (bytes, x = 0) =>
  sequence(bytes.length / FRAME_BYTES, (at) => bytes[at * FRAME_BYTES + x]);
/** A shade that makes the luma 16 plus that. */
const showing = (parameters, value) =>
  `Pixel f(Pixel p, ${parameters}) { p.rgb = (float3)((${value}) / 219.0f); return p; }`;
const ON_SIGNAL = '--shade-in signal --overwrite';

describe("nodencl video's shades", () => {
  it('wipes to a clip of another size and rate, from its first frame to its last', async () => {
    const { converts, read, refuses } = workspace({
      'a.y4m': clipOf(sequence(5, () => flat(30))),
      'b.y4m': clipOf(
        sequence(8, (at) => flat(100 + at, 4, 4)),
        'W4 H4 F50:1',
      ),
      'wipe.glsl':
        'vec4 transition(vec2 uv) { return uv.x < progress ? getToColor(uv) : getFromColor(uv); }',
    });
    await converts('a.y4m out.yuv --shade wipe.glsl --picture to=b.y4m');
    const wiped = [100, 102, 104, 106, 107].map((to, at) =>
      greyFrame(16, 8, (x) => (x < 4 * at ? to : 30)),
    );
    expect(read('out.yuv')).to.deep.equal(Buffer.concat(wiped));
    const args = 'a.y4m none.yuv --shade wipe.glsl';
    await refuses(args, 1, 'wipe.glsl needs --picture to=<file>');
    await refuses(`${args} --picture to=b.y4m --picture too=b.y4m`, 1, ['--picture', 'reads (to)']);
    await refuses(`${args} --picture b.y4m`, 2, 'name=file');
  });

  it("gives each shade its own pictures, in the input's colour", async () => {
    const { converts, read } = workspace({
      'in.y4m': clipOf(sequence(2, () => flat(16))),
      // 51 of 255 is a fifth, which is 43.8 above black.
      'still.y4m': clipOf([flat(51, 2, 2)], 'W2 H2 XCOLORRANGE=FULL'),
      'moving.y4m': clipOf([flat(17), flat(18)]),
      'first.cl': showing('Picture a', '219 * pixelAt(a, 0, 0).g'),
      'second.cl': showing('Picture b', '219 * (p.g + pixelAt(b, p.x, p.y).g)'),
    });
    await converts(
      `in.y4m out.yuv --shade first.cl --shade second.cl --picture a=still.y4m --picture b=moving.y4m ${ON_SIGNAL}`,
    );
    expect(lumasOf(read('out.yuv'))).to.deep.equal([61, 62]);
  });

  it('has progress run over the part that is made, and says when that has no known end', async () => {
    const input = clipOf(
      sequence(11, () => flat(16)),
      'W16 H8 F10:1 It',
    );
    const { converts, read, refuses } = workspace({
      'in.y4m': input,
      'show.cl': showing('float progress', '210 * progress'),
    });
    const shown = async (args, options) => {
      await converts(`${args} out.yuv --shade show.cl ${ON_SIGNAL}`, options);
      return lumasOf(read('out.yuv')).map((luma) => luma - 16);
    };
    expect(await shown('in.y4m --start 0.25 --end 0.65')).to.deep.equal([0, 70, 140, 210]);
    expect(await shown('in.y4m --deinterlace')).to.deep.equal(sequence(22, (at) => 10 * at));
    expect(await shown('- --end 0.3', { input })).to.deep.equal([0, 105, 210]);
    await refuses('- none.yuv --shade show.cl', 1, 'Pass --end, or --set progress', { input });
  });

  it('packs a table of float3 as the device does', async () => {
    const { converts, read } = workspace({
      'in.y4m': clipOf([flat(16)]),
      'table.cl': showing('global const float3* t', 't[p.x % 3].x + t[p.x % 3].z'),
    });
    await converts(`in.y4m out.yuv --shade table.cl --set t=1,2,3,10,20,30,50,60,70 ${ON_SIGNAL}`);
    expect(read('out.yuv')).to.deep.equal(greyFrame(16, 8, (x) => 16 + [4, 40, 120][x % 3]));
  });

  it('keeps defaults, and sets booleans, vectors, colours and lists', async () => {
    const INPUTS = [
      { NAME: 'inputImage', TYPE: 'image' },
      { NAME: 'width', TYPE: 'float', DEFAULT: 1 },
      { NAME: 'on', TYPE: 'bool', DEFAULT: false },
      { NAME: 'at', TYPE: 'point2D', DEFAULT: [0, 2] },
      { NAME: 'tint', TYPE: 'color', DEFAULT: [0, 0, 0, 0] },
      { NAME: 'mode', TYPE: 'long', VALUES: [0, 64], LABELS: ['Soft', 'Hard edge'], DEFAULT: 0 },
    ];
    const { converts, read, refuses } = workspace({
      'in.y4m': clipOf([flat(16)]),
      'sum.fs': `/*${JSON.stringify({ INPUTS })}*/ void main() {
        float sum = width + (on ? 4. : 0.) + at.y + 16. * (tint.b + tint.a) + float(mode);
        gl_FragColor = vec4(vec3(sum / 219.), 1.);
      }`,
    });
    const args = 'in.y4m out.yuv --shade sum.fs --overwrite'.split(' ');
    const setting = (...pairs) => [...args, ...pairs.flatMap((pair) => ['--set', pair])];
    await converts(args);
    expect(read('out.yuv')[0]).to.equal(16 + 1 + 2);
    await converts(setting('on=true', 'at=0,8', 'tint=0,0,1', 'mode=hard edge'));
    expect(read('out.yuv')[0]).to.equal(16 + 1 + 4 + 8 + 32 + 64);
    await refuses(setting('mode=1'), 1, 'one of 0 (Soft), 64 (Hard edge)');
    await refuses(setting('on=2'), 1, 'true or false');
  });

  it('finds a header beside the shade, and names the file of each warning and error', async () => {
    const { converts, pathOf, read, refuses } = workspace({ 'in.y4m': clipOf([flat(16)]) });
    fs.mkdirSync(pathOf('looks'));
    fs.writeFileSync(
      pathOf('looks/look.cl'),
      '#include "level.h"\nPixel f(Pixel p) { if (p.g = 1) p.rgb = level(); return p; }',
    );
    fs.writeFileSync(pathOf('looks/level.h'), 'float level() { return 100 / 219.0f; }');
    const args = `in.y4m out.yuv --shade looks/look.cl ${ON_SIGNAL}`;
    expect((await converts(args)).stderr).to.match(/^looks\/look.cl:2:\d+: warning/m);
    expect(read('out.yuv')).to.deep.equal(flat(116));
    fs.writeFileSync(pathOf('looks/level.h'), '\n\nfloat level() { return typo; }');
    await refuses(args, 1, 'level.h:3:24: error');
  });

  it('blurs an edge by a Gaussian', async () => {
    const { converts, read, refuses } = workspace({
      'in.y4m': clipOf([greyFrame(16, 8, (x) => (x < 8 ? 20 : 220))]),
    });
    await converts('in.y4m out.yuv --blur 1.5');
    const weights = sequence(41, (at) => Math.exp(-((at - 20) ** 2) / (2 * 1.5 ** 2)));
    const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
    for (let x = 0; x < 16; x++)
      expect(read('out.yuv')[x]).to.be.closeTo(
        20 + (200 * sum(weights.slice(28 - x))) / sum(weights),
        1,
      );
    await refuses('in.y4m none.yuv --blur 2000', 1, 'Invalid --blur');
  });
});
