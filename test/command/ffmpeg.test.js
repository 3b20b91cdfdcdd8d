// The command with the clips that FFmpeg makes, judged by FFmpeg.
const fs = require('node:fs');
const { expect } = require('chai');
const { workspace } = require('./support');

const TAGGED = '-color_primaries bt709 -color_trc bt709 -colorspace bt709';
const bars = (rate, frames, size = '96x64') =>
  `-f lavfi -i testsrc2=s=${size}:r=${rate},trim=end_frame=${frames}`;
const TONE = '-f lavfi -i sine=d=0.5:r=48000';

describe('nodencl video with FFmpeg', () => {
  const { converts, ffmpeg, pathOf, probe, refuses } = workspace();
  const decoded = async (name, options = '-map 0:v') =>
    (await ffmpeg(['-i', pathOf(name), ...options.split(' '), '-f', 'rawvideo', '-'])).stdout;

  it('keeps the rate, count, depth, aspect, field order and sound of ProRes, and tags its colour', async () => {
    const input = '-a: é.mov';
    await ffmpeg(
      `${bars(50, 25)} ${TONE} -vf setfield=bff,setsar=4/3 -c:v prores_ks -flags:v +ildct -c:a pcm_s16le in.mov`,
    );
    fs.renameSync(pathOf('in.mov'), pathOf(input));
    await converts(['--colour', 'bt2100-pq', '--', input, '-b: ü.mov']);
    const [[before], [video, sound]] = [await probe(input), await probe('-b: ü.mov')];
    expect(video).to.include({
      codec_name: 'prores',
      pix_fmt: 'yuv422p10le',
      r_frame_rate: '50/1',
      nb_read_packets: '25',
      sample_aspect_ratio: '4:3',
      field_order: before.field_order,
      color_primaries: 'bt2020',
      color_transfer: 'smpte2084',
      color_space: 'bt2020nc',
    });
    expect([before.field_order[0], sound.duration]).to.deep.equal(['b', '0.500000']);
    const samples = async (name) => (await ffmpeg(['-i', pathOf(name), '-f', 's16le', '-'])).stdout;
    expect((await samples('-b: ü.mov')).equals(await samples(input))).to.be.true;
  });

  it('keeps a rotation as a tag where it can, and otherwise turns the frames as FFmpeg does', async () => {
    await ffmpeg(`${bars('30000/1001', 6)} ${TAGGED} flat.mp4`);
    for (const angle of [90, 270]) {
      // Later releases have only the first option, and earlier ones only the second.
      await ffmpeg(`-display_rotation ${angle} -i flat.mp4 -c copy turned.mp4`).catch(() =>
        ffmpeg(`-i flat.mp4 -c copy -metadata:s:v rotate=${angle} turned.mp4`),
      );
      await converts('turned.mp4 tagged.mp4 --overwrite');
      const [[before], [after]] = [await probe('turned.mp4'), await probe('tagged.mp4')];
      expect(after).to.include({ width: 96, r_frame_rate: '30000/1001', nb_read_packets: '6' });
      expect(after.side_data_list[0].rotation).to.equal(before.side_data_list[0].rotation);
      await converts('turned.mp4 upright.y4m --overwrite');
      expect((await decoded('upright.y4m')).equals(await decoded('turned.mp4'))).to.be.true;
    }
  });

  it('passes deep, full-range and odd-sized frames through a lossless file unchanged', async () => {
    await ffmpeg(
      `${bars(25, 3)} -vf scale=95:63:out_range=pc -pix_fmt yuv420p12le -color_range pc ${TAGGED} -c:v ffv1 deep.mkv`,
    );
    await converts('deep.mkv deep-copy.mkv');
    expect((await probe('deep-copy.mkv'))[0]).to.include({
      pix_fmt: 'yuv420p12le',
      color_range: 'pc',
    });
    expect((await decoded('deep-copy.mkv')).equals(await decoded('deep.mkv'))).to.be.true;
  });

  it("keeps ten bits in MP4, keeps late sound late, and takes the user's encoder", async () => {
    await ffmpeg(
      `${bars(25, 20)} -itsoffset 0.3 ${TONE} -pix_fmt yuv420p10le ${TAGGED} -c:v libx264 -c:a mp2 late.ts`,
    );
    await converts('late.ts late.mp4');
    const lag = ([video, sound]) => sound.start_time - video.start_time;
    const streams = await probe('late.mp4');
    expect(streams[0]).to.include({ pix_fmt: 'yuv420p10le', nb_read_packets: '20' });
    expect(lag(streams)).to.be.closeTo(lag(await probe('late.ts')), 0.03);
    await converts([
      'late.ts',
      'own.mov',
      '--encoder-options',
      '-c:v libx264 -metadata:s:v "handler_name=a b" -an',
    ]);
    const [video, ...others] = await probe('own.mov');
    expect([video.codec_name, video.tags.handler_name, others]).to.deep.equal(['h264', 'a b', []]);
  });

  it('keeps alpha in ProRes 4444, and writes MXF', async () => {
    await ffmpeg(
      `${bars(25, 2)} ${TONE} -vf format=yuva444p10le,geq=lum=500:a=700 ${TAGGED} -c:v prores_ks alpha.mov`,
    );
    for (const name of ['alpha-copy.mov', 'alpha-copy.mxf']) {
      await converts(['alpha.mov', name]);
      expect((await probe(name))[0]).to.include({ codec_name: 'prores', nb_read_packets: '2' });
      const alpha = await decoded(name, '-map 0:v -vf extractplanes=a');
      expect(alpha.readUInt16LE()).to.be.closeTo(4 * 700, 8);
    }
  });

  it('makes an image of the chosen frame, with an image laid over it', async () => {
    await ffmpeg(
      `-f lavfi -i color=s=32x16:r=5:d=1,geq=16+N*50:128:128,setparams=colorspace=bt709 ${TAGGED} -c:v ffv1 steps.mkv`,
    );
    await ffmpeg('-f lavfi -i color=white:s=4x4,format=rgba -frames:v 1 -update 1 logo%d.png');
    await converts('steps.mkv look%d.png --frame 3 --overlay logo%d.png');
    fs.renameSync(pathOf('look%d.png'), pathOf('look.png'));
    const pixels = await decoded('look.png', '-pix_fmt rgb24');
    expect(pixels).to.have.length(3 * 32 * 16);
    expect([pixels[0], pixels.at(-1)]).to.deep.equal([255, Math.round((255 * 150) / 219)]);
    await refuses('steps.mkv none.png --frame 5', 1, 'Invalid --frame: expected one from 0 to 4');
  });

  it('fails for a cut-off input or a failed encoder, and leaves nothing', async () => {
    for (const name of ['cut.mov', 'cut.mkv']) {
      await ffmpeg(`${bars(25, 20)} -c:v prores_ks -movflags +faststart ${name}`);
      fs.truncateSync(pathOf(name), fs.statSync(pathOf(name)).size >> 1);
      await refuses(`${name} none.y4m`, 1, `${name} is cut off or damaged`);
    }
    expect((await converts('cut.mkv some.y4m --force')).stderr).to.include('cut off');
    await refuses(['some.y4m', 'none.mov', '--encoder-options', '-c:v nonesuch'], 1, [
      'FFmpeg could not write none.mov',
      'nonesuch',
    ]);
    await ffmpeg(`${TONE} tone.wav`);
    await refuses('tone.wav none.mov', 1, 'tone.wav, which has none');
  });
});
