// node examples/node-av-frames.js in.mov out.v210
// Takes frames as node-av decodes them, and writes BT.709 v210. It needs `npm install node-av`, which
// needs Node 22.
const { open } = require('node:fs/promises');
const { clContext } = require('nodencl');
const { source } = require('nodencl/video');

const UNSPECIFIED = 2;

/** The tags are H.273's numbers. Where a clip has none, this takes it for BT.709, which is 1. */
const known = (tag) => (tag === UNSPECIFIED ? 1 : tag);

async function main(inputFile, outputFile) {
  const av = await import('node-av');
  const describe = (frame) => ({
    format: av.avGetPixFmtName(frame.format),
    width: frame.width,
    height: frame.height,
    colour: {
      primaries: known(frame.colorPrimaries),
      transfer: known(frame.colorTrc),
      matrix: known(frame.colorSpace),
    },
    range: frame.colorRange === av.AVCOL_RANGE_JPEG ? 'full' : undefined,
  });

  const demuxer = await av.Demuxer.open(inputFile);
  const decoder = await av.Decoder.create(demuxer.video());
  const file = await open(outputFile, 'wx');
  const context = new clContext();
  let effect, output;

  for await (const frame of decoder.frames(demuxer.packets(demuxer.video().index))) {
    if (!frame) break;
    effect ??= await source('clip', describe(frame)).compile(context, {
      format: 'v210',
      colour: 'bt709',
      range: 'limited',
    });
    output ??= Buffer.alloc(effect.outputBytes);
    await effect.run({ clip: { planes: frame.data, strides: frame.linesize }, output });
    frame.free();
    await file.writeFile(output);
  }

  decoder.close();
  await Promise.all([demuxer.close(), file.close(), context.close()]);
}

main(...process.argv.slice(2));
