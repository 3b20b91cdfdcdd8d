// node examples/multiviewer.js a.mov b.mp4 c.mxf d.y4m out.mov
// Shows any number of clips in a grid, whatever their sizes, formats and colours.
const { clContext } = require('nodencl');
const { createClip, openClip, source } = require('nodencl/video');

const SCREEN = { width: 1920, height: 1080 };

async function main(files, outputFile) {
  const clips = await Promise.all(files.map((file) => openClip(file)));
  const across = Math.ceil(Math.sqrt(clips.length));
  const [width, height] = [SCREEN.width, SCREEN.height].map((size) => Math.floor(size / across));

  const [first, ...others] = clips.map(({ picture }, n) =>
    source(`clip${n}`, picture).scale({ width, height }),
  );
  const grid = others.reduce(
    (screen, tile, n) =>
      screen.overlay(tile, {
        x: ((n + 1) % across) * width,
        y: Math.floor((n + 1) / across) * height,
      }),
    first.pad(SCREEN),
  );

  const target = await createClip(outputFile, { like: clips[0], picture: grid.picture });
  const context = new clContext({ overlapping: true });
  const effect = await grid.compile(context, target.picture);

  const byName = (values) => Object.fromEntries(values.map((value, n) => [`clip${n}`, value]));
  const pipeline = context.createPipeline({
    inputBytes: byName(clips.map((clip) => clip.frameBytes)),
    outputBytes: effect.outputBytes,
    process: ({ inputs, output, queue }) => effect.run({ ...inputs, output }, queue),
  });
  await pipeline.run(byName(clips), target);
  await context.close();
}

main(process.argv.slice(2, -1), process.argv.at(-1));
