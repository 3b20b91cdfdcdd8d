const { join } = require('node:path');
const { expect } = require('chai');
const { greyFrame, MAIN, workspace, y4m } = require('../command/support');
const { ROOT } = require('../support');
const { TRANSFERS } = require('../video/support/colorimetry');
const { makePicture, pack } = require('../video/support/pictures');

const [WIDTH, HEIGHT] = [64, 40];
const PQ = '--input-colour bt2100-pq';
const nitsOf = (code) => TRANSFERS.smpte2084.toLight([(code - 64) / 876])[0];

/** Grey, between bars of 5 rows and 8, with one pixel of its own. */
function letterboxed(level, pixel) {
  const lumaAt = (x, y) => (y < 5 || y >= 32 ? 64 : x === 9 && y === 20 ? pixel : level);
  const codeAt = (c, x, y) => (c === 0 ? lumaAt(x, y) : 512);
  return pack('yuv420p10le', makePicture('yuv420p10le', WIDTH, HEIGHT, codeAt));
}

describe('measuring a clip', () => {
  const frames = [letterboxed(300, 800), letterboxed(600, 600), letterboxed(64, 60)];
  const clip = y4m(`W${WIDTH} H${HEIGHT} F25:1 C420p10`, frames);
  const space = workspace({ 'in.y4m': clip, 'empty.y4m': y4m('W2 H2 F25:1 C444', []) });
  const run = (args, options) =>
    space.launch(process.execPath, [MAIN, ...args.split(' ')], options);

  async function jsonOf(args, options) {
    const { status, stdout } = await run(`${args} --json`, options);
    expect(status, String(stdout)).to.equal(0);
    return JSON.parse(stdout);
  }

  it('gives MaxCLL, MaxFALL over the active picture, levels and bars', async () => {
    const found = await jsonOf(`measure - ${PQ}`, { input: clip });
    expect(found).to.deep.include({
      frames: 3,
      maxCLL: Math.round(nitsOf(800)),
      maxFALL: Math.round(nitsOf(600)),
      maxFALLWithBars: Math.round((nitsOf(600) * (HEIGHT - 13)) / HEIGHT),
      maxCLLFrame: 0,
      maxFALLFrame: 1,
      bars: { top: 5, bottom: 8, left: 0, right: 0 },
      crop: { width: 64, height: 26, x: 0, y: 6 },
    });
    const samples = 3 * WIDTH * HEIGHT;
    expect(found.levels[0]).to.include({ min: 60, max: 800, below: 1, outside: 1 / samples });
    const text = String((await run(`measure in.y4m ${PQ}`)).stdout);
    expect(text).to.include(`${found.maxCLL} cd/m2, in frame 0`).and.include('--crop 64x26+0+6');
  });

  it('adds up the scopes over a part of it', async () => {
    const found = await jsonOf(
      `measure in.y4m ${PQ} --start 0.04 --histogram --waveform --vectorscope`,
    );
    expect(found.histogram[0][600]).to.equal(27 * WIDTH);
    expect(found.waveform).to.include({ columns: WIDTH, levels: 256 });
    expect(found.waveform.counts[0][15 * WIDTH + 9]).to.equal(1);
    expect(found.vectorscope.counts[128 * 256 + 128]).to.equal((2 * WIDTH * HEIGHT) / 4);
  });

  it('makes --crop auto and --peak measure the numbers that it finds', async () => {
    const peak = Math.round(nitsOf(800));
    const common = `video in.y4m ${PQ} --tone-map`;
    const { notes } = await jsonOf(`${common} --crop auto --peak measure measured.y4m`);
    await jsonOf(`${common} --crop 64x26+0+6 --peak ${peak} given.y4m`);
    expect(space.read('measured.y4m')).to.deep.equal(space.read('given.y4m'));
    expect(notes.join()).to.include('--crop 64x26+0+6').and.include(`--peak ${peak}`);
    await space.refuses('- out.y4m --crop auto', 1, 'reads it twice', { input: clip });
  });

  it('refuses what it cannot measure', async () => {
    for (const [args, status, said] of [
      ['measure', 2, 'one clip'],
      ['measure in.y4m --histogram', 2, 'without --json'],
      ['measure missing.y4m', 1, 'missing.y4m'],
      ['measure empty.y4m', 1, 'no frames'],
    ]) {
      const result = await run(args);
      expect(result.status, result.stderr).to.equal(status);
      expect(result.stderr).to.include(said);
    }
  });

  it('brings a dark clip to mid grey in the example, and eases into a bright one', async () => {
    const levels = [80, ...Array(60).fill(200)];
    const dark = y4m(
      'W8 H2 F25:1 C444',
      levels.map((level) => greyFrame(8, 2, () => level)),
    );
    const { launch, read } = workspace({ 'in.y4m': dark });
    const example = join(ROOT, 'examples', 'auto-exposure.js');
    const { status, stderr } = await launch(process.execPath, [example, 'in.y4m', 'out.y4m']);
    expect(status, stderr).to.equal(0);
    const made = read('out.y4m').toString('latin1').split('FRAME\n').slice(1);
    const grey = 16 + 219 * 0.18 ** (1 / 2.4);
    expect(made[0].charCodeAt(0)).to.be.closeTo(grey, 1);
    expect(made[1].charCodeAt(0)).to.be.above(200);
    expect(made[60].charCodeAt(0)).to.be.closeTo(grey, 2);
  });
});
