// The command with no FFmpeg, shell or signal, so that it runs on Windows too.
const { expect } = require('chai');
const { sequence } = require('../support');
const { greyFrame, workspace, y4m } = require('./support');

const [WIDTH, HEIGHT] = [16, 8];
const TAGS = `W${WIDTH} H${HEIGHT} F50:1 It A4:3 C444`;
const RAW = `--input-size ${WIDTH}x${HEIGHT} --input-format yuv444p --input-colour bt709`;
const NO_FFMPEG = { env: { FFMPEG_PATH: 'no-such-program', FFPROBE_PATH: 'no-such-program' } };

const flat = (luma) => greyFrame(WIDTH, HEIGHT, () => luma);
/** With every byte value, line ends and Ctrl-Z among them. */
const FRAMES = sequence(3, (frame) =>
  Buffer.from(sequence(3 * WIDTH * HEIGHT, (at) => at + frame)),
);
const CLIP = y4m(TAGS, FRAMES);
const COPY = y4m(`${TAGS} XCOLORRANGE=LIMITED XCICP=1,1,1`, FRAMES);

describe('nodencl video', () => {
  it('keeps the frames, rate, aspect and field order, under any name, and reports in JSON', async () => {
    const { converts, read, list } = workspace({ '-é in.y4m': CLIP });
    const args = ['--input-colour', 'bt709', '--json', '--', '-é in.y4m', '-ü out.y4m'];
    const report = JSON.parse((await converts(args, NO_FFMPEG)).stdout);
    expect(read('-ü out.y4m')).to.deep.equal(COPY);
    expect(list()).to.have.length(2);
    expect(report).to.include({ ok: true, frames: 3 });
    expect(report.output).to.deep.include({ format: 'yuv444p', rate: [50, 1], fieldOrder: 'tff' });
  });

  it('passes binary frames between standard streams, with its report on standard error', async () => {
    const { converts } = workspace();
    const input = Buffer.concat(FRAMES);
    const raw = await converts(`- - ${RAW} --json`, { input });
    expect(raw.stdout).to.deep.equal(input);
    expect(JSON.parse(raw.stderr).frames).to.equal(3);
    expect((await converts('- - --input-colour bt709', { input: CLIP })).stdout).to.deep.equal(
      COPY,
    );
  });

  it('says its guess at the colour, and turns SDR white into the 58% of PQ', async () => {
    const { converts, read } = workspace({
      'in.y4m': y4m('W6 H720 C444', [greyFrame(6, 720, () => 235)]),
    });
    const { stderr } = await converts('in.y4m out.v210 --colour bt2100-pq');
    expect(stderr).to.include('in.y4m does not state its colour. Guessing bt709');
    expect(read('out.v210').readUInt32LE()).to.equal(512 | (573 << 10) | (512 << 20));
  });

  it('replaces an output only when told to, and only with a whole one', async () => {
    const files = { 'in.y4m': CLIP, 'cut.y4m': CLIP.subarray(0, -1), 'out.y4m': 'old' };
    const { converts, read, refuses } = workspace(files);
    await refuses('in.y4m out.y4m', 1, '--overwrite');
    await refuses('cut.y4m out.y4m --overwrite', 1, 'cut.y4m is cut off: frame 2');
    await refuses('in.y4m ./in.y4m --overwrite', 1, 'other than the input');
    expect([read('out.y4m').toString(), read('in.y4m')]).to.deep.equal(['old', CLIP]);
    await converts('in.y4m out.y4m --overwrite --input-colour bt709');
    expect(read('out.y4m')).to.deep.equal(COPY);
  });

  it('names what is wrong', async () => {
    const { refuses } = workspace({
      'in.y4m': CLIP,
      'in.v210': Buffer.alloc(100),
      'in.mov': 'moov',
    });
    await refuses('in.y4m', 2, ['an input and an output', 'Usage']);
    await refuses('in.y4m out.y4m --colour pink', 2, ['Invalid --colour', 'bt2100-pq']);
    await refuses('in.v210 out.y4m', 1, 'Invalid --input-size');
    await refuses('in.v210 out.y4m --input-size 48x2', 1, ['256 bytes', '100 bytes']);
    await refuses('absent.y4m out.y4m', 1, 'Could not read absent.y4m');
    await refuses(
      'in.mov out.y4m',
      1,
      ['FFmpeg is needed to read in.mov', 'ffmpeg.org'],
      NO_FFMPEG,
    );
    await refuses('in.y4m out.mov', 1, 'FFmpeg is needed to write out.mov', NO_FFMPEG);
  });

  it('runs a shade with values that are set and values that follow the frame', async () => {
    const { converts, read, refuses } = workspace({
      'in.yuv': Buffer.concat([flat(16), flat(16)]),
      'lift.cl': `Pixel lift(Pixel p, float2 by, int frame, int width) {
        p.r = p.g = p.b = (by.x + by.y * frame + (width - p.x)) / 219;
        return p;
      }`,
      'bad.cl': 'Pixel bad(Pixel p) {\r\n  p.r = nothing;\r\n  return p;\r\n}',
    });
    const args = `in.yuv out.yuv ${RAW} --shade-in signal --shade`;
    await refuses(`${args} bad.cl`, 1, 'bad.cl:2:9');
    await refuses(`${args} lift.cl`, 1, '--set by=<float2>');
    await converts(`${args} lift.cl --set by=50,20`);
    const expected = [66, 86].map((luma) => greyFrame(WIDTH, HEIGHT, (x) => luma + WIDTH - x));
    expect(read('out.yuv')).to.deep.equal(Buffer.concat(expected));
  });
});
