// What takes Linux's signals, devices and /proc to try.
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const { greyFrame, MAIN, workspace, y4m } = require('./support');

const CLIP = y4m('W16 H8 F25:1 C444 XCICP=1,1,1', [greyFrame(16, 8, () => 100)]);

const childrenOf = (pid) =>
  fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);

function isEncoder(pid) {
  try {
    return fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('pipe:0');
  } catch {
    return false;
  }
}

(process.platform === 'linux' ? describe : describe.skip)('nodencl video on Linux', () => {
  for (const [signal, status] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ]) {
    it(`leaves no child, and the old output, after ${signal}`, async () => {
      const { video, list, read } = workspace({ 'out.mov': 'old' });
      const running = video('- out.mov --overwrite', { input: CLIP, leavesInputOpen: true });
      let encoder;
      while (!(encoder = childrenOf(running.child.pid).find(isEncoder))) await sleep(20);
      running.child.kill(signal);
      expect(await running).to.include({ status });
      expect((await running).stderr).to.include(`Interrupted by ${signal}`);
      expect([isEncoder(encoder), list(), `${read('out.mov')}`]).to.deep.equal([
        false,
        ['out.mov'],
        'old',
      ]);
    });
  }

  it('clears up after Ctrl-C in mid-stream too, when the driver has done all its loading', async () => {
    const { video, list, pathOf } = workspace();
    const running = video('- out.y4m', { input: CLIP, leavesInputOpen: true });
    while (!list().some((name) => fs.statSync(pathOf(name)).size > 0)) await sleep(20);
    running.child.kill('SIGINT');
    expect([(await running).status, list()]).to.deep.equal([130, []]);
  });

  it('reports a full disk, whoever writes', async () => {
    const { refuses, pathOf } = workspace({ 'in.y4m': CLIP });
    for (const name of ['full.y4m', 'full.mkv']) {
      fs.symlinkSync('/dev/full', pathOf(name));
      await refuses(`in.y4m ${name}`, 1, [`ould not write ${name}`, 'o space left on device']);
    }
  });

  it('holds no more memory for ten times the length, between two pipes', async () => {
    const frameBytes = 3 * 640 * 360;
    const report = 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));';
    const { launch, pathOf } = workspace({ 'report.js': report });
    async function peakKilobytes(frames) {
      const command = `"$0" -r "$1" "$2" video - - --input-size 640x360 --input-format yuv444p`;
      const script = `head -c ${frames * frameBytes} /dev/zero | ${command} | wc -c`;
      const { stdout, stderr } = await launch('sh', [
        '-c',
        script,
        process.execPath,
        pathOf('report.js'),
        MAIN,
      ]);
      expect(Number(stdout), stderr).to.equal(frames * frameBytes);
      return Number(stderr.trim().split('\n').at(-1));
    }
    // The first run may compile, which takes more than any clip.
    await peakKilobytes(1);
    const short = await peakKilobytes(100);
    expect(await peakKilobytes(1000)).to.be.below(short + 20_000);
  });
});
