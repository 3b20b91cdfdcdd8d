const { expect } = require('chai');
const { buildTestDriver } = require('../../scripts/test-builds');
const { sequence } = require('../support');
const { greyFrame, workspace, y4m } = require('./support');

const flat = (luma, width = 16, height = 8) => greyFrame(width, height, () => luma);
const clipOf = (frames, tags = 'W16 H8 F25:1') => y4m(`${tags} C444 XCICP=1,1,1`, frames);

describe("nodencl video's effects", () => {
  it('deinterlaces to a frame for each field, or for each frame', async () => {
    // The bottom field comes first, and the picture brightens from field to field.
    const frames = sequence(4, (at) => greyFrame(16, 8, (_, y) => 40 + 40 * at + (y % 2 ? 0 : 20)));
    const { converts, read, refuses } = workspace({
      'in.y4m': clipOf(frames, 'W16 H8 F25:1 Ib'),
      'whole.y4m': clipOf(frames),
    });
    for (const [option, rate, lumas] of [
      ['--deinterlace', 50, sequence(8, (field) => 40 + 20 * field)],
      ['--deinterlace frame', 25, [40, 80, 120, 160]],
    ]) {
      await converts(`${option} in.y4m out.y4m --overwrite`);
      const [header, ...made] = read('out.y4m').toString('latin1').split('FRAME\n');
      expect(header).to.include(`F${rate}:1 Ip`);
      const ownRow = (at) => (rate === 50 && at % 2 ? 4 : 3);
      expect(made.map((frame, at) => frame.charCodeAt(16 * ownRow(at)))).to.deep.equal(lumas);
    }
    await refuses('whole.y4m none.y4m --deinterlace', 1, '--field-order');
  });

  it('applies size, LUT, shade and overlay in that order, however they are written', async () => {
    const { converts, read } = workspace({
      'in.y4m': clipOf(sequence(3, () => flat(16 + 19))),
      'logo.y4m': clipOf([flat(20, 2, 2), flat(30, 2, 2)], 'W2 H2'),
      'invert.cube': 'LUT_1D_SIZE 2\n1 1 1\n0 0 0\n',
      'half.cl': 'Pixel f(Pixel p) { p.r /= 2; p.g /= 2; p.b /= 2; return p; }',
    });
    await converts(
      '--overlay logo.y4m --overlay-at -1,2 --shade half.cl --shade-in signal --lut invert.cube --size 8x in.y4m out.yuv',
    );
    const withLogo = (logo) => greyFrame(8, 4, (x, y) => (x < 1 && y >= 2 ? logo : 16 + 100));
    expect(read('out.yuv')).to.deep.equal(Buffer.concat([20, 30, 30].map(withLogo)));
  });

  it("tone-maps the input's peak to white, and keeps its shape on the screen", async () => {
    // 1000 cd/m2 is 75.2% of PQ, which is 181 in eight bits.
    const { converts, read } = workspace({
      'in.y4m': y4m('W16 H8 A1:1 C444 XCICP=9,16,9', [flat(181)]),
    });
    await converts('in.y4m out.y4m --tone-map --size 8x8');
    const [header, frame] = read('out.y4m').toString('latin1').split('FRAME\n');
    expect(header).to.include('A2:1').and.include('XCICP=1,1,1');
    expect(frame.charCodeAt(0)).to.be.closeTo(235, 1);
  });

  it('crops with square pixels still square, and takes the colour that a LUT is said to make', async () => {
    const { converts, read, refuses } = workspace({
      'in.y4m': clipOf([greyFrame(16, 8, (x, y) => 16 + 16 * y + x)], 'W16 H8 F25:1 A1:1'),
      'same.cube': 'LUT_1D_SIZE 2\n0 0 0\n1 1 1\n',
    });
    await converts('in.y4m out.y4m --crop 4x6+3+1 --lut same.cube --lut-colour bt2100-hlg');
    const cropped = greyFrame(4, 6, (x, y) => 16 + 16 * (y + 1) + x + 3);
    expect(read('out.y4m')).to.deep.equal(
      y4m('W4 H6 F25:1 Ip A1:1 C444 XCOLORRANGE=LIMITED XCICP=9,18,9', [cropped]),
    );
    await refuses('in.y4m none.y4m --crop 4x6+13+0', 1, 'Invalid x of --crop');
  });

  it("gives a shade's pointer a list, and refuses numbers that do not fit", async () => {
    const { converts, read, refuses } = workspace({
      'in.y4m': clipOf([flat(16)]),
      'list.cl':
        'Pixel f(Pixel p, global const uchar* t) { p.r = p.g = p.b = t[p.x % 2] / 219.0f; return p; }',
    });
    const args = 'in.y4m out.yuv --shade list.cl --shade-in signal --set';
    await refuses(`${args} t=1,300`, 1, 'Invalid --set t: expected numbers that fit a uchar');
    await refuses(`${args} u=1`, 1, 'a parameter of the shade (t)');
    await converts(`${args} t=10,200`);
    expect(read('out.yuv')).to.deep.equal(greyFrame(16, 8, (x) => (x % 2 ? 216 : 26)));
  });

  it('shares the frames among devices, and loses none when one fails', async () => {
    const frames = sequence(40, (at) => flat(16 + at));
    const { converts, read } = workspace({ 'in.y4m': clipOf(frames) });
    const driver = { NODENCL_LIBRARY: await buildTestDriver(), TEST_DRIVER_STRICT: '1' };
    const env = { ...driver, TEST_DRIVER_DEVICES: '2,2/1' };
    const args = ['in.y4m', 'out.yuv', '--device', '0:0', '--device', 'Timed device 1', '--json'];
    const { devices, notes } = JSON.parse((await converts(args, { env })).stdout);
    expect(devices).to.deep.equal(['Timed device 0', 'Timed device 1']);
    expect(notes).to.have.length(1);
    expect(notes[0]).to.include('Timed device 1 has failed');
    expect(read('out.yuv')).to.deep.equal(Buffer.concat(frames));
  });
});
