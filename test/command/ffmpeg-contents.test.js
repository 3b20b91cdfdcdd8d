// What a file holds besides its frames is carried over, or named; and damage is found.
const fs = require('node:fs');
const { expect } = require('chai');
const { rejection } = require('../support');
const { beep, counting, studio, TAGGED } = require('./support/clips');

const PQ = '-color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc';
const CHAPTERS = ['One', 'Two'].map(
  (title, at) => `[CHAPTER]\nTIMEBASE=1/1\nSTART=${at}\nEND=${at + 1}\ntitle=${title}\n`,
);
const TAGS = { creation_time: '2020-02-03T04:05:06.000000Z', location: '+51.5000-000.1250/' };

describe("a clip's other contents", () => {
  const { ask, converts, copy, decode, ffmpeg, open, pathOf, probe, read, refuses } = studio({
    'words.srt':
      '1\n00:00:00,200 --> 00:00:00,400\nEarly\n\n2\n00:00:01,500 --> 00:00:01,800\nLate\n',
    'chapters.txt': `;FFMETADATA1\n${CHAPTERS.join('')}`,
  });
  const codecsOf = async (name) => (await probe(name)).map((stream) => stream.codec_name);
  const edit = (name, change) => fs.writeFileSync(pathOf(name), change(read(name)));

  it('are carried over, and cut with the picture, or named in one note', async () => {
    const tags = Object.entries(TAGS).map((tag) => `-metadata ${tag.join('=')}`);
    await ffmpeg(
      `${counting('30000/1001', 2)} ${beep(0, 2)} -i words.srt -i chapters.txt -map 0 -map 1 -map 1 -map 2 -map_chapters 3 ` +
        `${tags.join(' ')} -metadata timecode=00:00:59;15 ${TAGGED} -c:v ffv1 -c:a:0 ac3 -c:a:1 flac full.mkv`,
    );
    const { notes } = await copy('full.mkv', 'out.mov', { reading: { start: 1.001 } });
    const { format, streams, chapters } = await ask(
      'out.mov',
      '-show_format -show_streams -show_chapters',
    );
    expect(notes).to.deep.equal([]);
    expect(streams.slice(0, 4).map((stream) => stream.codec_name)).to.deep.equal([
      'h264',
      'ac3',
      'pcm_s24le',
      'mov_text',
    ]);
    expect(format.tags).to.include(TAGS);
    // Thirty frames later, over a minute that has no frames 0 and 1.
    expect(streams[0].tags.timecode).to.equal('00:01:00;17');
    expect(
      chapters.map(({ tags, start_time: start }) => [tags.title, Number(start)]),
    ).to.deep.equal([['Two', 0]]);
    expect(`${await decode('out.mov', '-copyts -f srt')}`).to.match(
      /^1\n00:00:00,(49|50)\d --> .*\n.*Late/,
    );

    const [note, ...others] = (await copy('full.mkv', 'out.avi')).notes;
    for (const part of ['a subtitle track (ass)', '2 chapters', 'location', 'the colour tags'])
      expect(note).to.include(part);
    expect(others).to.deep.equal([]);
    expect(await codecsOf('out.avi')).to.have.length(3);
  });

  it('are decided for each sound track apart', async () => {
    await ffmpeg(
      `${counting(25, 1)} ${beep(0, 1)} -map 0 -map 1 -map 1 -c:v libx264 -c:a:0 aac -c:a:1 alac unknown.mov`,
    );
    edit('unknown.mov', (bytes) =>
      Buffer.from(bytes.toString('latin1').replaceAll('alac', 'zzzz'), 'latin1'),
    );
    expect((await copy('unknown.mov', 'out.mp4')).notes.join()).to.include(
      'zzzz, which FFmpeg cannot decode',
    );
    expect(await codecsOf('out.mp4')).to.deep.equal(['h264', 'aac']);

    await ffmpeg(`${counting(25, 1)} ${beep(0, 1)} -c:v libx264 -c:a aac empty.ts`);
    // Each packet of the second stream becomes padding.
    edit('empty.ts', (bytes) => {
      for (let at = 0; at < bytes.length; at += 188)
        if ((bytes.readUInt16BE(at + 1) & 0x1fff) === 0x101) bytes.writeUInt16BE(0x1fff, at + 1);
      return bytes;
    });
    expect((await copy('empty.ts', 'out.mp4')).notes.join()).to.include('(aac, empty)');

    await ffmpeg(
      `${counting(25, 0.2)} -f lavfi -i anullsrc=cl=5.1(side):r=48000 -t 0.2 -c:v ffv1 -c:a ac3 surround.mkv`,
    );
    await copy('surround.mkv', 'out.webm');
    expect((await probe('out.webm'))[1]).to.include({ codec_name: 'opus', channels: 6 });
  });

  it("include HDR10's metadata while the output is HDR, and the peak for a tone map", async () => {
    const hdr10 =
      'master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50):max-cll=400,100';
    // 400 cd/m2 is 65.3% of PQ, which is 636 in ten bits.
    const peak =
      '-f lavfi -i color=s=64x64:d=0.08,format=yuv420p10le,geq=636:512:512,setparams=colorspace=bt2020nc:color_primaries=bt2020:color_trc=smpte2084';
    await ffmpeg(
      `${peak} ${PQ} -c:v libx265 -x265-params log-level=error:lossless=1:${hdr10} hdr.mp4`,
    );
    for (const name of ['out.mp4', 'out.mkv']) {
      expect((await copy('hdr.mp4', name)).notes).to.deep.equal([]);
      const { frames, streams } = await ask(name, '-show_frames -show_streams');
      const data = Object.assign(
        {},
        ...[streams[0], frames[0]].flatMap((holder) => holder.side_data_list ?? []),
      );
      const numbers = ['red_x', 'green_y', 'max_luminance'].map((key) =>
        data[key].split('/').reduce((a, b) => a / b),
      );
      expect([...numbers, data.max_content, data.max_average], name).to.deep.equal([
        0.68, 0.69, 1000, 400, 100,
      ]);
    }
    expect((await converts('hdr.mp4 sdr.mkv --tone-map')).stderr).to.include('a peak of 400 cd/m2');
    const { clip, frames } = await open('sdr.mkv');
    expect(clip.hdr).to.be.undefined;
    expect(frames[0].readUInt16LE()).to.be.closeTo(940, 2);
  });

  it('include Dolby Vision, which is left out, and whose profile 5 is said to be misread', async () => {
    await ffmpeg(`${counting(25, 0.04)} -vf setsar=2 -c:v libx264 dolby.mp4`);
    // The box of the aspect becomes that of Dolby Vision: version 1.0, profile 5, level 1.
    edit('dolby.mp4', (bytes) => {
      bytes.write('dvcC\x01\0\x0a\x0d\0\0\0\0', bytes.lastIndexOf('pasp'), 'latin1');
      return bytes;
    });
    const { notes } = await copy('dolby.mp4', 'out.mkv');
    expect(notes.join()).to.match(/profile 5, whose colours[^]*Left out.*Dolby Vision/);
  });

  it('include primaries with another white, which are converted as zscale does', async function () {
    // Debian builds FFmpeg 4.3 without it.
    if (!/ zscale /.test((await ffmpeg('-filters')).stdout)) this.skip();
    const tags = '-color_primaries bt470m -color_trc gamma22 -colorspace fcc';
    await ffmpeg(
      `-f lavfi -i color=s=16x16:d=0.04,format=yuv444p,geq=120:110:140,setparams=colorspace=fcc:color_primaries=bt470m:color_trc=bt470m ${tags} -c:v ffv1 1953.mkv`,
    );
    await converts('1953.mkv 709.yuv --colour bt709');
    const theirs = await decode('1953.mkv', '-vf zscale=p=709:t=709:m=709:r=tv -f rawvideo');
    for (const at of [0, 256, 512]) expect(read('709.yuv')[at]).to.be.closeTo(theirs[at], 1);
  });

  it('include the alpha of WebM, and the range of grey', async () => {
    await ffmpeg('-f lavfi -i color=red@0:32x32:d=0.08,format=yuva420p -c:v libvpx-vp9 clear.webm');
    const { clip, frames } = await open('clear.webm');
    expect([clip.picture.format, frames[0].readUInt16LE(clip.frameBytes - 2)]).to.deep.equal([
      'yuva444p10le',
      0,
    ]);
    fs.writeFileSync(
      pathOf('grey.y4m'),
      'YUV4MPEG2 W2 H2 F25:1 Cmono XCOLORRANGE=LIMITED\nFRAME\n\x10\x10\x10\x10',
    );
    const grey = await open('grey.y4m');
    expect([grey.clip.picture.range, grey.frames[0][0], grey.frames[0][4]]).to.deep.equal([
      'limited',
      16,
      128,
    ]);
  });

  it('are not taken for whole when a picture is cut, a checksum fails or a file is missing', async () => {
    await ffmpeg(
      '-f lavfi -i testsrc2=s=128x96:d=0.2 -c:v ffv1 -level 3 -slicecrc 1 sum.mkv -frames:v 1 cut.jpg',
    );
    fs.writeFileSync(
      pathOf('list.ffconcat'),
      'ffconcat version 1.0\nfile part.mkv\nfile absent.mkv\n',
    );
    fs.copyFileSync(pathOf('sum.mkv'), pathOf('part.mkv'));
    edit('cut.jpg', (bytes) => bytes.subarray(0, bytes.length >> 1));
    edit('sum.mkv', (bytes) => bytes.fill(0x55, bytes.length - 500, bytes.length - 496));
    for (const name of ['cut.jpg', 'sum.mkv', 'list.ffconcat']) {
      await rejection(
        open(name, { maxFrames: name === 'cut.jpg' ? 1 : 100 }),
        `${name} is cut off or damaged`,
      );
      const { frames, notes } = await open(name, { force: true });
      expect([frames.length > 0, /damaged/.test(notes)], name).to.deep.equal([true, true]);
    }
  });

  it('make an MP4 that plays anywhere, unless a format is chosen, which is honoured or refused', async () => {
    const red =
      '-f lavfi -i color=s=64x64:d=0.4,format=yuv444p,geq=63:102:240,setparams=colorspace=bt709';
    await ffmpeg(`${red} ${TAGGED} -vf setsar=4/3 -c:v ffv1 red.mkv`);
    for (const [options, facts] of [
      [[], { pix_fmt: 'yuv420p', codec_tag_string: 'avc1' }],
      [['--format', 'yuv422p'], { pix_fmt: 'yuv422p' }],
      [['--encoder-options', '-c:v libx265'], { pix_fmt: 'yuv420p', codec_tag_string: 'hvc1' }],
      [
        ['--encoder-options', '-vf format=rgb24,scale=32:64'],
        { pix_fmt: 'yuv420p', sample_aspect_ratio: '8:3' },
      ],
    ]) {
      await converts(['red.mkv', 'out.mp4', '--overwrite', ...options]);
      const [video] = await probe('out.mp4');
      expect(video, `${options}`).to.include({ ...facts, color_space: 'bt709' });
      expect(read('out.mp4').indexOf('moov')).to.be.below(read('out.mp4').indexOf('mdat'));
      const planes = await decode('out.mp4', '-frames:v 1 -f rawvideo');
      const codes = [planes[0], planes[video.width * video.height], planes.at(-1)];
      [63, 102, 240].forEach((code, at) => expect(codes[at], `${options}`).to.be.closeTo(code, 1));
    }
    await refuses(
      'red.mkv none.mp4 --format rgba',
      1,
      'Invalid --format: expected one that none.mp4 can hold',
    );
    await refuses(
      ['red.mkv', 'none.mov', '--format', 'yuv420p', '--encoder-options', '-c:v prores_ks'],
      1,
      'Invalid --format',
    );
  });

  it('keep their colour through every lossy encoder that is chosen by default', async () => {
    // BT.709's 75% yellow, which a wrong matrix or range would move by 5 codes or more.
    const codes = [168, 44, 136];
    const yellow = `-f lavfi -i color=s=64x64:d=0.4,format=yuv444p,geq=${codes.join(':')},setparams=colorspace=bt709`;
    const vp9 = await ffmpeg('-h encoder=libvpx-vp9');
    for (const [given, names] of [
      ['yuv420p', ['out.mov', 'out.ts', 'out.webm']],
      ['yuv422p10le', ['out.mov', 'out.ts', 'out.webm', 'out.mxf']],
    ]) {
      await ffmpeg(`${yellow} ${TAGGED} -pix_fmt ${given} -c:v ffv1 yellow.mkv`);
      for (const name of names) {
        // Some builds of VP9 have only 8 bits, which must then be said.
        const isShallow = name === 'out.webm' && !vp9.stdout.includes(given);
        const format = isShallow ? 'yuv422p' : given;
        const scale = format.endsWith('10le') ? 4 : 1;
        const { stderr } = await converts(`yellow.mkv ${name} --overwrite`);
        expect(stderr.includes('loses 2 of its 10 bits'), name).to.equal(isShallow);
        const [video] = await probe(name);
        expect(video, name).to.include({ pix_fmt: format, color_space: 'bt709' });
        const bytes = await decode(name, '-frames:v 1 -f rawvideo');
        const samples = scale === 1 ? bytes : new Uint16Array(new Uint8Array(bytes).buffer);
        [samples[0], samples[64 * 64], samples.at(-1)].forEach((found, at) =>
          expect(found / scale, `${format} in ${name}`).to.be.closeTo(codes[at], 1),
        );
      }
    }
  });

  it('keep where their chroma lies', async () => {
    for (const space of ['420jpeg', '420paldv']) {
      fs.writeFileSync(
        pathOf('sited.y4m'),
        `YUV4MPEG2 W16 H16 F25:1 C${space}\nFRAME\n${'x'.repeat(384)}`,
      );
      const { clip } = await copy('sited.y4m', 'out.mp4');
      expect((await probe('out.mp4'))[0].chroma_location).to.equal(clip.picture.chromaLocation);
    }
  });
});
