const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { expect } = require('chai');
const { source } = require('nodencl/video');
const { temporaryFolder } = require('../support');
const { assertMatchesReference } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { planesOf, unpack } = require('./support/pictures');
require('./support/with-resolvers');

const TAGS = 'setparams=color_primaries=bt709:color_trc=bt709:colorspace=bt709';

describe('video: frames as node-av decodes them', function () {
  const context = suiteContext();

  for (const [name, format, width, encoder] of [
    ['H.264', 'yuv420p', 1080, 'libx264 -preset ultrafast'],
    ['ProRes 422', 'yuv422p10le', 720, 'prores_ks'],
    ['ProRes 4444', 'yuva444p12le', 722, 'prores_ks -profile:v 4444'],
    ['MPEG-2 4:2:2', 'yuv422p', 720, 'mpeg2video'],
  ]) {
    it(`${name} goes in as delivered`, async function () {
      const { Decoder, Demuxer, avGetPixFmtName } = await import('node-av');
      const [file, height] = [join(temporaryFolder(), 'clip.mov'), 36];
      const making = `-v error -f lavfi -i testsrc2=s=${width}x${height}:alpha=128,format=rgba -frames:v 2`;
      const encoding = `-vf format=${format.replace('12', '10')},${TAGS} -c:v ${encoder}`;
      execFileSync('ffmpeg', [...`${making} ${encoding}`.split(' '), file]);

      const demuxer = await Demuxer.open(file);
      const decoder = await Decoder.create(demuxer.video());
      let count = 0;
      for await (const frame of decoder.frames(demuxer.packets(demuxer.video().index))) {
        if (!frame) continue;
        const effect = await source('clip', {
          format: avGetPixFmtName(frame.format),
          width: frame.width,
          height: frame.height,
          colour: {
            primaries: frame.colorPrimaries,
            transfer: frame.colorTrc,
            matrix: frame.colorSpace,
          },
        }).compile(context, { format: 'v210' });
        const output = Buffer.alloc(effect.outputBytes);
        await effect.run({ clip: { planes: frame.data, strides: frame.linesize }, output });

        const layout = planesOf(format, width, height);
        expect(frame.linesize[0], 'rows are padded').to.be.above(layout[0].stride);
        const rows = layout.flatMap(({ stride, rows: length }, plane) =>
          Array.from({ length }, (_, row) =>
            frame.data[plane].subarray(row * frame.linesize[plane]).subarray(0, stride),
          ),
        );
        const [from, to] = [format, 'v210'].map((each) => ({ format: each, colour: 'bt709' }));
        assertMatchesReference(output, unpack(format, Buffer.concat(rows), width, height), {
          width,
          height,
          from,
          to,
        });
        frame.free();
        count++;
      }
      decoder.close();
      await demuxer.close();
      expect(count).to.equal(2);
    });
  }
});
