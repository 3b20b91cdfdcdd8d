const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { filesUnder } = require('../../scripts/files');
const { device, execute, node, outputOf, ROOT, temporaryFolder } = require('../support');

const textOf = (file) => fs.readFileSync(join(ROOT, file), 'utf8');
const ffmpeg = (...args) => outputOf(execute('ffmpeg', ['-v', 'error', ...args]));

const BARS = ['-f', 'lavfi', '-i', 'testsrc2=s=1920x1080:r=50'];

/** With in.mov: four frames at 50 a second, and sound. */
async function folderWithMovie() {
  const folder = temporaryFolder();
  const sound = '-f lavfi -i sine=r=48000 -c:a pcm_s16le';
  const video = '-t 0.08 -vf scale=96:64,setparams=color_trc=bt709 -c:v prores_ks';
  await ffmpeg(...BARS, ...`${sound} ${video}`.split(' '), join(folder, 'in.mov'));
  return folder;
}

async function streamsOf(path) {
  const entries = 'stream=codec_name,color_transfer,r_frame_rate,nb_frames';
  const args = ['-v', 'error', '-of', 'csv=p=0', '-show_entries', entries, path];
  return (await outputOf(execute('ffprobe', args))).trim().split(/\r?\n/);
}

/** An example says what it prints in a comment after each console.log, up to any ": " or ", ". */
async function expectPrintsWhatItSays(source) {
  const expected = [...source.matchAll(/console\.log\(.*\); \/\/ (.*?)(?:[:,] .*)?$/gm)].map(
    ([, text]) => text,
  );
  expect(expected).to.not.be.empty;
  const isModule = /^import /m.test(source);
  const output = await outputOf(
    node([`--input-type=${isModule ? 'module' : 'commonjs'}`, '-e', source]),
  );
  expect(output.trimEnd().split(/\r?\n/)).to.deep.equal(expected);
}

describe('the short examples', () => {
  for (const name of ['saxpy', 'reduction', 'image-filter']) {
    it(`${name} prints what it says`, () => expectPrintsWhatItSays(textOf(`examples/${name}.js`)));
  }
});

describe('the manual', () => {
  const pages = ['README.md', ...filesUnder('docs').filter((file) => file.endsWith('.md'))];

  for (const page of pages) {
    const complete = [
      ...textOf(page).matchAll(/^```js\n((?:import |const .*require\()[^]*?)^```/gm),
    ];
    complete.forEach(([, source], index) => {
      it(`${page}, example ${index + 1}, prints what it says`, () =>
        expectPrintsWhatItSays(source));
    });
  }

  it('links only to files that exist', () => {
    const targets = pages.flatMap((page) =>
      [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) =>
        join(ROOT, page, '..', link),
      ),
    );
    expect(targets).to.not.be.empty;
    expect(targets.filter((target) => !fs.existsSync(target))).to.deep.equal([]);
  });
});

describe('npm start', () => {
  const start = (folder, ...args) =>
    node(['examples/v210-stream/main.js', ...args], { env: { INIT_CWD: folder } });

  it('streams colour bars, and writes a picture that FFmpeg can read', async () => {
    const folder = temporaryFolder();
    expect(await outputOf(start(folder)))
      .to.include(device.name)
      .and.match(/100 frames of 1920x1080[^]*load .*process .*unload[^]*Checked/);
    await ffmpeg(
      '-i',
      join(folder, 'before-after.png'),
      '-f',
      'rawvideo',
      '-pix_fmt',
      'rgb24',
      join(folder, 'rgb'),
    );
    const pixels = fs.readFileSync(join(folder, 'rgb'));
    expect(pixels).to.have.length(3 * 3840 * 1080);
    const [before, after] = [100, 2020].map((x) => pixels.subarray(3 * (400 * 3840 + x)));
    expect(before[2]).to.equal(before[0]);
    expect(after[0]).to.be.below(before[0]).and.above(after[2]);
  });

  it('processes a clip that FFmpeg wrote, and refuses bad arguments with nothing lost', async () => {
    const folder = temporaryFolder();
    const [input, output] = ['in.v210', 'out.v210'].map((name) => join(folder, name));
    await ffmpeg(
      '-f',
      'lavfi',
      '-i',
      'testsrc2=s=1280x720',
      '-frames:v',
      '8',
      '-c:v',
      'v210',
      '-f',
      'rawvideo',
      input,
    );
    const { status, stdout, stderr } = await start(folder, 'in.v210', '1280x720', 'out.v210');
    expect(status, stderr).to.equal(0);
    expect(stdout + stderr)
      .to.include('Frame 8 of 8')
      .and.include('Checked');
    for (const [args, said] of [
      [['in.v210', '1920x1080', 'out.v210'], 'Invalid input'],
      [['in.v210', 'large'], 'Invalid size'],
      [['in.v210', '1281x720'], 'Invalid width'],
      [['in.v210', '1280x720', './in.v210'], 'Invalid output'],
      [['absent.v210'], 'absent.v210'],
    ]) {
      const refused = await start(folder, ...args);
      expect(refused.status).to.equal(1);
      expect(refused.stderr).to.include(said);
    }
    expect([input, output].map((file) => fs.statSync(file).size)).to.deep.equal([
      8 * 3456 * 720,
      8 * 3456 * 720,
    ]);
  });

  it('names planar frames, and half the true width, that are given as v210', async () => {
    const folder = temporaryFolder();
    const raw = (name, ...codec) =>
      ffmpeg(...BARS, '-frames:v', '2', ...codec, '-f', 'rawvideo', join(folder, name));
    await raw('whole.v210', '-c:v', 'v210');
    await raw('planar.v210', '-pix_fmt', 'yuv422p10le');
    for (const [args, said] of [
      [['whole.v210', '960x1080'], 'look 1920 pixels wide'],
      [['planar.v210', '1920x1080'], 'yuv422p10le'],
    ]) {
      const { status, stdout, stderr } = await start(folder, ...args);
      expect([status, stdout]).to.deep.equal([1, '']);
      expect(stderr).to.include(said);
    }
  });

  it('grades one movie into another', async () => {
    const folder = await folderWithMovie();
    await outputOf(start(folder, 'in.mov', 'out.mov'));
    expect(await streamsOf(join(folder, 'out.mov'))).to.deep.equal([
      'prores,bt709,50/1,4',
      'pcm_s16le,0/0,3840',
    ]);
  });
});

describe('the example between two FFmpeg processes', () => {
  it('turns SDR white into the 58% of PQ that BT.2408 gives', async () => {
    const output = join(temporaryFolder(), 'out.yuv');
    const command = [
      'ffmpeg -v error -f lavfi -i color=white:s=1280x720 -frames:v 12 -c:v v210 -f rawvideo -',
      `"${process.execPath}" examples/ffmpeg-pipe.js 1280x720`,
      `ffmpeg -v error -f v210 -video_size 1280x720 -i - -f rawvideo -pix_fmt yuv422p10le "${output}"`,
    ].join(' | ');
    await outputOf(execute(command, [], { shell: true }));
    const frames = fs.readFileSync(output);
    const luma = 1280 * 720;
    const frame = Buffer.concat([
      Buffer.from(new Uint16Array(luma).fill(573).buffer),
      Buffer.from(new Uint16Array(luma).fill(512).buffer),
    ]);
    expect(frames.equals(Buffer.concat(Array(12).fill(frame)))).to.be.true;
  });

  it('has a recipe that keeps the rate and the sound, and tags the colour', async () => {
    const recipe = textOf('examples/ffmpeg-pipe.js')
      .match(/(?<=^\/\/ {3}).*/gm)
      .join('\n')
      .replace('node examples', `"${process.execPath}" "${ROOT}"/examples`)
      .replaceAll('1920x1080', '96x64');
    const cwd = await folderWithMovie();
    await outputOf(execute(recipe, [], { shell: true, cwd }));
    expect(await streamsOf(join(cwd, 'out.mov'))).to.deep.equal([
      'prores,smpte2084,50/1,4',
      'pcm_s16le,0/0,3840',
    ]);
  });
});

describe('measureWriteExecRead.js', () => {
  const measure = (...args) => node(['scratch/measureWriteExecRead.js', ...args]);

  it('writes 1,000 rows and a summary', async () => {
    const { status, stdout, stderr } = await measure('1000', 'none');
    expect(status, stderr).to.equal(0);
    expect(stdout).to.match(
      /^dataToKernel,kernelExec,dataFromKernel,totalTime\n(\d+,\d+,\d+,\d+\n){1000}$/,
    );
    expect(stderr).to.include('verified');
  });

  it('prints the usage for bad arguments', async () => {
    for (const args of [[], ['0', 'none'], ['1k', 'none'], ['1000', 'medium']]) {
      const { status, stderr } = await measure(...args);
      expect([status, stderr.slice(0, 6)]).to.deep.equal([2, 'Usage:']);
    }
  });
});
