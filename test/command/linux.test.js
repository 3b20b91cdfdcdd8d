// What takes Linux's signals, devices and /proc to try.
const { spawn } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const { createClip } = require('nodencl/video');
const { sequence } = require('../support');
const { greyFrame, MAIN, workspace, y4m } = require('./support');

const CLIP = y4m('W16 H8 F25:1 C444 XCICP=1,1,1', [greyFrame(16, 8, () => 100)]);

const STEPPING = `Pixel f(Pixel p, float step) {
  for (float t = 0; t < 1; t += step) p.r = p.r / 2 + t;
  return p;
}`;

/** In hundredths of a second. */
const processorTicksOf = (pid) =>
  Number(fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')[11]);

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

  it('clears up after Ctrl-C although a kernel never ends', async () => {
    const { video, converts, list, pathOf } = workspace({ 'in.y4m': CLIP, 'loop.cl': STEPPING });
    const job = 'in.y4m out.y4m --shade loop.cl --json --set';
    await converts(`${job} step=0.5`);
    fs.rmSync(pathOf('out.y4m'));
    const running = video(`${job} step=0`);
    // The kernel is in the driver's cache, so only its loop can take this long.
    while (processorTicksOf(running.child.pid) < 300) await sleep(50);
    running.child.kill('SIGINT');
    const { status, stdout } = await running;
    expect([status, JSON.parse(stdout).error.code]).to.deep.equal([130, 'ERR_INTERRUPTED']);
    expect(list()).to.deep.equal(['in.y4m', 'loop.cl']);
  });

  it('reports a full disk, whoever writes', async () => {
    const { refuses, pathOf } = workspace({ 'in.y4m': CLIP });
    for (const name of ['full.y4m', 'full.mkv']) {
      fs.symlinkSync('/dev/full', pathOf(name));
      await refuses(`in.y4m ${name}`, 1, [`ould not write ${name}`, 'o space left on device']);
    }
  });

  it('clears up its partial file when the disk fills, and keeps the old one', async () => {
    const noisy = sequence(8, () => randomBytes(3 * 512 * 512));
    const files = { 'in.y4m': y4m('W512 H512 C444', noisy), 'out.y4m': 'old', 'out.mkv': 'old' };
    const { launch, list, read } = workspace(files);
    // With the signal ignored, a write fails as it does on a full disk.
    const FFMPEG_PATH = workspace({ ffmpeg: '#!/bin/sh\ntrap "" XFSZ; exec ffmpeg "$@"' }).pathOf(
      'ffmpeg',
    );
    fs.chmodSync(FFMPEG_PATH, 0o755);
    for (const name of ['out.y4m', 'out.mkv']) {
      // 4 MB, which leaves room for the driver's own files.
      const limited = 'trap "" XFSZ; ulimit -f 8000; exec "$@"';
      const command = [process.execPath, MAIN, 'video', 'in.y4m', name, '--overwrite'];
      const { status, stderr } = await launch('sh', ['-c', limited, 'sh', ...command], {
        env: { FFMPEG_PATH },
      });
      expect([status, list(), `${read(name)}`], stderr).to.deep.equal([
        1,
        Object.keys(files).sort(),
        'old',
      ]);
      expect(stderr).to.match(new RegExp(`ould not write ${name}[^]*ile too large`));
    }
  });

  it('shows a partial file to nobody new, keeps the owner, and writes through a dangling link', async () => {
    const { list, pathOf, read } = workspace({ 'out.yuv': 'old' });
    // Only root may give a file away.
    const owner = process.getuid() === 0 ? [1234, 5678] : [process.getuid(), process.getgid()];
    fs.chownSync(pathOf('out.yuv'), ...owner);
    fs.chmodSync(pathOf('out.yuv'), 0o640);
    fs.symlinkSync('target.yuv', pathOf('link.yuv'));
    const picture = { format: 'rgb24', width: 1, height: 1, colour: 'srgb' };
    for (const name of ['out.yuv', 'link.yuv']) {
      const clip = await createClip(pathOf(name), { picture, overwrite: name === 'out.yuv' });
      await clip.write(Buffer.from('new'));
      if (name === 'out.yuv') expect(fs.statSync(pathOf(list()[0])).mode & 0o777).to.equal(0o600);
      await clip.close();
    }
    const { uid, gid, mode } = fs.statSync(pathOf('out.yuv'));
    expect([uid, gid, mode & 0o777]).to.deep.equal([...owner, 0o640]);
    expect([fs.readlinkSync(pathOf('link.yuv')), `${read('target.yuv')}`]).to.deep.equal([
      'target.yuv',
      'new',
    ]);
  });

  it('goes on when nobody reads its standard error', async () => {
    const { pathOf, list } = workspace({
      'in.y4m': y4m('W16 H8 C444', [greyFrame(16, 8, () => 100)]),
    });
    const child = spawn(process.execPath, [MAIN, 'video', 'in.y4m', 'out.y4m'], {
      cwd: pathOf(''),
    });
    child.stderr.destroy();
    expect([(await once(child, 'exit'))[0], list()]).to.deep.equal([0, ['in.y4m', 'out.y4m']]);
  });

  it('reads no LUT or shade that is too large, and does not wait for a frame to fault a shade', async () => {
    const { refuses, pathOf } = workspace({
      'in.y4m': CLIP,
      'huge.cube': '',
      'bad.cl': 'Pixel f(Pixel p) { p.r = nothing; return p; }',
    });
    fs.truncateSync(pathOf('huge.cube'), 2 ** 32);
    await refuses(
      'in.y4m out.y4m --lut huge.cube',
      1,
      'Invalid --lut: expected a file of at most 500 MB',
    );
    await refuses(
      'in.y4m out.y4m --shade /dev/zero',
      1,
      'Invalid --shade: expected a file of at most 16 MB',
    );
    const stalled = {
      input: 'YUV4MPEG2 W16 H8 F25:1 C444\n'.padEnd(40, 'FRAME\n'),
      leavesInputOpen: true,
    };
    await refuses('- out.y4m --shade bad.cl', 1, 'bad.cl:1:', stalled);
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
