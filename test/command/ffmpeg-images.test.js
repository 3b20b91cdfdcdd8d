// Images and sequences, and colour in files that have no tags for it.
const fs = require('node:fs');
const { crc32, deflateSync } = require('node:zlib');
const { expect } = require('chai');
const { rejection } = require('../support');
const { greyFrame, y4m } = require('./support');
const { counting, studio } = require('./support/clips');

const greys = (tags, ...lumas) =>
  y4m(
    `W16 H16 F25:1 C444 ${tags}`,
    lumas.map((luma) => greyFrame(16, 16, () => luma)),
  );

/** Of the kind that cameras and editors write: three colorants, and a parametric curve. */
function iccProfile(colorants, curve) {
  const fixed = (numbers) =>
    Buffer.from(Int32Array.from(numbers, (n) => Math.round(n * 65536)).buffer).swap32();
  const tags = [...'rgb'].flatMap((channel, at) => [
    [`${channel}XYZ`, Buffer.concat([Buffer.from('XYZ \0\0\0\0'), fixed(colorants[at])])],
    [
      `${channel}TRC`,
      Buffer.concat([
        Buffer.from(`para\0\0\0\0\0${curve.length > 1 ? '\x03' : '\0'}\0\0`),
        fixed(curve),
      ]),
    ],
  ]);
  const profile = Buffer.alloc(512);
  profile.writeUInt32BE(profile.length);
  profile.write('mntrRGB XYZ ', 12);
  profile.write('acsp', 36);
  profile.writeUInt32BE(tags.length, 128);
  tags.forEach(([name, data], at) => {
    const [entry, offset] = [132 + 12 * at, 256 + 40 * at];
    profile.write(name, entry);
    profile.writeUInt32BE(offset, entry + 4);
    profile.writeUInt32BE(data.length, entry + 8);
    data.copy(profile, offset);
  });
  return profile;
}

describe('images', () => {
  const { converts, copy, decode, ffmpeg, list, open, pathOf, read, refuses } = studio({
    'grey.y4m': greys('XCICP=1,1,1', 31),
    'five.y4m': greys('XCICP=1,1,1', 31, 60, 126, 180, 235),
    'hlg.y4m': greys('XCICP=9,18,9', 126),
  });
  const lumasOf = async (name) => (await open(name)).frames.map((frame) => frame[0]);
  const BACK = 'back.y4m --overwrite --colour bt709 --format yuv444p --range limited';

  it('are read back as they were written, with tags of their own or without', async () => {
    for (const name of ['grey.png', 'grey.tif', 'grey.jpg']) {
      await converts(`grey.y4m ${name}`);
      await converts(`${name} ${BACK}`);
      expect((await lumasOf('back.y4m'))[0], name).to.be.closeTo(31, name === 'grey.png' ? 0 : 1);
    }
    for (const name of ['hlg.avi', 'hlg.nut']) {
      const { clip, output, notes } = await copy('hlg.y4m', name);
      expect([output.isTagged, /the colour tags/.test(notes)]).to.deep.equal([false, true]);
      expect((await open(name)).clip.picture.colour).to.deep.equal(clip.picture.colour);
    }
  });

  it('are written and read as a sequence, from any number, and with no gap', async () => {
    fs.mkdirSync(pathOf('100%'));
    const names = () => fs.readdirSync(pathOf('100%'));
    await converts('five.y4m 100%/shot.%04d.dpx --first-number 998');
    expect(names()).to.deep.equal(
      ['0998', '0999', '1000', '1001', '1002'].map((n) => `shot.${n}.dpx`),
    );
    await converts(`100%/shot.%04d.dpx ${BACK} --rate 25 --start 0.04`);
    expect(await lumasOf('back.y4m')).to.deep.equal([60, 126, 180, 235]);
    await copy('100%/shot.%04d.dpx', 'copy%d.png', { reading: { firstFrame: 3 } });
    expect(list().filter((name) => name.startsWith('copy'))).to.deep.equal([
      'copy1001.png',
      'copy1002.png',
    ]);
    await refuses('five.y4m copy%d.png', 1, 'copy1001.png is there already');
    fs.rmSync(pathOf('100%/shot.1000.dpx'));
    await rejection(open('100%/shot.%04d.dpx'), 'shot.1000.dpx is missing');
  });

  it('hold unclipped linear light in EXR', async function () {
    const light = Float32Array.from({ length: 3 * 256 }, (_, at) => (at % 16 < 8 ? 0.18 : 4));
    fs.writeFileSync(pathOf('light.raw'), light);
    const hasExr = / exr /.test((await ffmpeg('-encoders')).stdout);
    // FFmpeg 4.3 has no encoder for it, and no floats.
    if (!hasExr) this.skip();
    await ffmpeg('-f rawvideo -pix_fmt gbrpf32le -s 16x16 -i light.raw light.exr');
    await copy('light.exr', 'copy.exr');
    expect(await decode('copy.exr', '-f rawvideo')).to.deep.equal(read('light.raw'));
    const row = async (options) => {
      await converts(`light.exr shown.png --overwrite --format rgb24${options}`);
      const pixels = await decode('shown.png', '-f rawvideo');
      return [pixels[0], pixels[3 * 15]];
    };
    expect(await row('')).to.deep.equal([118, 255]);
    // Were it clipped to 1, a tone map would put it far below white.
    expect((await row(' --tone-map --peak 812'))[1]).to.equal(255);
  });

  it('have their ICC profile recognised, or said to be passed over', async () => {
    const P3 = [
      [0.51512, 0.2412, -0.00105],
      [0.29198, 0.69225, 0.04189],
      [0.1571, 0.06657, 0.78407],
    ];
    const SRGB_CURVE = [2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045];
    await ffmpeg(`${counting(25, 1)} -frames:v 1 plain.png -frames:v 1 plain.jpg`);
    for (const [curve, primaries, count] of [
      [SRGB_CURVE, 'smpte432', 0],
      [[2.2], 'bt709', 1],
    ]) {
      const profile = iccProfile(P3, curve);
      const segment = Buffer.concat([
        Buffer.from('\xff\xe2..ICC_PROFILE\0\x01\x01', 'latin1'),
        profile,
      ]);
      segment.writeUInt16BE(segment.length - 2, 2);
      const chunk = Buffer.concat([
        Buffer.from('....iCCPa\0\0'),
        deflateSync(profile),
        Buffer.alloc(4),
      ]);
      chunk.writeUInt32BE(chunk.length - 12);
      chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
      for (const [ending, at, part] of [
        ['jpg', 2, segment],
        ['png', 33, chunk],
      ]) {
        const plain = read(`plain.${ending}`);
        fs.writeFileSync(
          pathOf(`icc.${ending}`),
          Buffer.concat([plain.subarray(0, at), part, plain.subarray(at)]),
        );
        const { clip, notes } = await open(`icc.${ending}`);
        expect(clip.picture.colour.primaries, ending).to.equal(primaries);
        expect(notes.filter((note) => note.includes('ICC profile'))).to.have.length(count);
      }
    }
  });
});
