// Sits between two FFmpeg processes, and turns BT.709 v210 into BT.2100 PQ. Raw frames carry no
// rate, colour or sound, so the second FFmpeg is told them; `nodencl video` does all that for you.
//
//   rate=$(ffprobe -v error -select_streams V:0 -show_entries stream=r_frame_rate -of default=nw=1:nk=1 in.mov)
//   ffmpeg -i in.mov -s 1920x1080 -c:v v210 -f rawvideo - |
//     node examples/ffmpeg-pipe.js 1920x1080 |
//     ffmpeg -f v210 -video_size 1920x1080 -framerate "$rate" -i - -i in.mov -map 0:v -map '1:a?' \
//       -vf setparams=range=tv:color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc \
//       -color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc \
//       -c:v prores_ks -c:a copy out.mov
const { clContext } = require('nodencl');
const { createConverter } = require('nodencl/video');

async function main(size = '1920x1080') {
  const [width, height] = size.split('x').map(Number);
  const context = new clContext({ overlapping: true });
  const converter = await createConverter(context, {
    width,
    height,
    from: { format: 'v210', colour: 'bt709' },
    to: { format: 'v210', colour: 'bt2100-pq' },
  });
  const pipeline = context.createPipeline({
    inputBytes: converter.inputBytes,
    outputBytes: converter.outputBytes,
    process: ({ input, output, queue }) => converter.run({ input, output }, queue),
  });
  // Frames are read straight into the device's buffers, and written straight out of them.
  await pipeline.run(process.stdin, process.stdout);
  await context.close();
}

main(process.argv[2]).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
