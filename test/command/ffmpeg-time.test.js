// Every frame keeps its time, and its place against the sound.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { rejection, ROOT, sequence } = require('../support');
const { beep, counting, numbered, studio } = require('./support/clips');

const X264 = '-c:v libx264 -preset veryfast -g 25 -sc_threshold 0';
const PAUSE = ',select=lt(t\\,1)+gte(t\\,3)';
const from = (first, count) => sequence(count, (at) => first + at);

function expectTimes(found, wanted, message) {
  expect(found, message).to.have.length(wanted.length);
  found.forEach((time, at) =>
    expect(time, `${message}, frame ${at}`).to.be.closeTo(wanted[at], 0.001),
  );
}

describe('the times of frames', () => {
  const { ask, converts, copy, ffmpeg, framesOf, launch, open, pathOf, read, refuses, soundOf } =
    studio({
      'clock.cl': 'Pixel f(Pixel p, float time) { p.r = p.g = p.b = 50 * time / 219; return p; }',
      'progress.cl': 'Pixel f(Pixel p, float progress) { p.rgb = 200 * progress / 219; return p; }',
    });

  before(async () => {
    await ffmpeg(
      `${counting(30, 4, PAUSE)} ${beep(3.5, 4)} -vsync passthrough ${X264} -c:a flac pause.mkv`,
    );
    await ffmpeg(
      `${counting(25, 4)} ${beep(2.5, 4)} ${X264} -c:a aac whole.ts ${X264} -c:a aac whole.mp4`,
    );
  });

  /** Counted from the beep. */
  async function againstSound(name) {
    const [{ times, numbers }, sound] = await Promise.all([framesOf(name), soundOf(name)]);
    return { numbers, times: times.map((time) => time - sound.beep) };
  }

  async function expectInStep(input, output, options) {
    const { clip, notes } = await copy(input, output, options);
    const [before, after] = [await againstSound(input), await againstSound(output)];
    expect([after.numbers, notes], input).to.deep.equal([before.numbers, []]);
    expectTimes(after.times, before.times, input);
    return clip;
  }

  it('are kept over a pause, even by a program that writes no times', async () => {
    await expectInStep('pause.mkv', 'out.mp4');
    await expectInStep('pause.mkv', 'out.mkv', { isUntimed: true });
  });

  it("are kept where the clock's rate is not the frames', and where an edit list hides some", async () => {
    await ffmpeg(`${counting(30, 2)} ${beep(1, 2)} ${X264} -c:a aac clock.flv`);
    const flv = read('clock.flv');
    flv.writeDoubleBE(1000, flv.indexOf('framerate') + 'framerate\0'.length);
    fs.writeFileSync(pathOf('clock.flv'), flv);
    expect((await expectInStep('clock.flv', 'out.mp4')).rate).to.deep.equal([30, 1]);
    await ffmpeg('-ss 1.3 -i whole.mp4 -c copy edited.mp4');
    await expectInStep('edited.mp4', 'out.mov');
  });

  it('are kept where a fine clock has them a little off their rate', async () => {
    const jitter = ',settb=1/90000,setpts=N*3000+70*mod(N\\,2)';
    await ffmpeg(
      `${counting(30, 1, jitter)} -vsync passthrough -enc_time_base 1/90000 ${X264} jitter.mp4`,
    );
    await copy('jitter.mp4', 'out.mkv');
    const wanted = sequence(30, (at) => (3000 * at + 70 * (at % 2)) / 90000);
    expectTimes((await framesOf('out.mkv')).times, wanted, 'jitter');
  });

  it('are kept where an edit begins before the first key frame', async () => {
    await ffmpeg('-ss 0.5 -i whole.mp4 -c copy unkeyed.mp4');
    const bytes = read('unkeyed.mp4');
    bytes.writeUInt32BE(22, bytes.lastIndexOf('stss') + 12);
    fs.writeFileSync(pathOf('unkeyed.mp4'), bytes);
    await expectInStep('unkeyed.mp4', 'out.mov');
  });

  it('are kept in a stream that starts between key frames, or stalls for long', async () => {
    await ffmpeg('-i whole.ts -ss 0.5 -c copy -copyinkf between.ts');
    await expectInStep('between.ts', 'out.mp4');
    const stall = counting(5, 14, ',select=not(between(t\\,1\\,12))');
    await ffmpeg(`${stall} ${beep(13, 14)} -vsync vfr ${X264} -bf 0 -c:a mp2 stall.ts`);
    const { times } = await open('stall.ts');
    expect(times[5] - times[4]).to.be.closeTo(11.4, 0.001);
  });

  it('follow pulldown flags, whose true rate is that of the film', async () => {
    await ffmpeg(`${counting('30000/1001', 0.8)} -c:v mpeg2video -q:v 1 -flags +ildct film.m2v`);
    const bytes = read('film.m2v');
    const [topFirst, repeat, progressive] = [0x80, 0x02, 0x80];
    const pattern = [topFirst | repeat, 0, repeat, topFirst];
    for (let at = 0, count = 0; (at = bytes.indexOf('000001b5', at, 'hex') + 1) > 0;) {
      // Extension 8 is a picture's.
      if (bytes[at + 3] >> 4 !== 8) continue;
      bytes[at + 6] = (bytes[at + 6] & ~(topFirst | repeat)) | pattern[count++ % 4];
      bytes[at + 7] |= progressive;
    }
    fs.writeFileSync(pathOf('film.m2v'), bytes);
    await ffmpeg('-fflags +genpts -i film.m2v -c copy film.ts');
    // FFmpeg can only guess the last frame's timestamp.
    const { clip, times } = await open('film.ts', { maxFrames: 23 });
    const fields = sequence(23, (at) => Math.ceil(2.5 * at));
    expectTimes(
      times.map((time) => time - times[0]),
      fields.map((count) => (count * 1001) / 60000),
      'pulldown',
    );
    expect(clip.rate).to.deep.equal([24000, 1001]);
  });

  it('are exact again after a container that rounds them', async () => {
    await ffmpeg(`${counting('60000/1001', 0.5)} -c:v ffv1 rounded.mkv`);
    await copy('rounded.mkv', 'out.mp4');
    const [video] = (await ask('out.mp4', '-show_streams')).streams;
    expect(video).to.include({ r_frame_rate: '60000/1001', avg_frame_rate: '60000/1001' });
  });

  it('become repeats at the true rate in a file that holds none, which is said', async () => {
    const repeated = numbered([...from(0, 30), ...Array(60).fill(29), ...from(90, 30)]);
    const { notes } = await copy('pause.mkv', 'out.y4m');
    expect(notes[0]).to.include('at 30 frames a second, 60 frames were repeated');
    expect((await open('out.y4m')).numbers).to.deep.equal(repeated);
    // Its picture starts late, and AVI can start neither track late.
    await copy('between.ts', 'out.avi');
    const [before, after] = [await againstSound('between.ts'), await againstSound('out.avi')];
    expect(after.numbers.slice(-before.numbers.length)).to.deep.equal(before.numbers);
    expect(after.times.at(-1)).to.be.closeTo(before.times.at(-1), 0.001);
  });

  it('give way to a rate that is given, or are dropped and repeated to reach one', async () => {
    await copy('pause.mkv', 'out.y4m', { rate: 50 });
    expect((await open('out.y4m')).numbers).to.deep.equal(
      numbered([...from(0, 30), ...from(90, 30)]),
    );
    for (const [outputRate, numbers] of [
      [12.5, sequence(50, (at) => 2 * at)],
      [50, sequence(200, (at) => at >> 1)],
    ]) {
      const { notes } = await copy('whole.mp4', 'out.mov', { outputRate });
      const found = await framesOf('out.mov');
      expect([found.numbers, notes]).to.deep.equal([numbered(numbers), []]);
      expectTimes(
        found.times,
        numbers.map((_, at) => at / outputRate),
        `${outputRate}`,
      );
    }
  });

  it('choose the frames and the sound alike, by time or by count', async () => {
    await ffmpeg('-i whole.mp4 -c:v copy -c:a pcm_s16le whole.mkv');
    for (const [input, reading, tolerance] of [
      ['whole.mp4', { start: '0:02.01', end: 3 }, 0.025],
      ['whole.ts', { firstFrame: 51, maxFrames: 24 }, 0.025],
      ['whole.mkv', { start: 2.04, end: '3' }, 0.001],
    ]) {
      await copy(input, 'out.mov', { reading });
      const [{ times, numbers }, sound] = [await framesOf('out.mov'), await soundOf('out.mov')];
      expect(numbers, input).to.deep.equal(numbered(from(51, 24)));
      expect([times[0], sound.beep.toFixed(2)], input).to.deep.equal([0, '0.46']);
      expect(sound.start, input).to.be.closeTo(0, tolerance);
      expect(sound.end, input).to.be.closeTo(0.96, tolerance);
    }
    const paused = await open('pause.mkv', { start: 2, end: 3.05 });
    expect(paused.numbers).to.deep.equal(numbered([29, 90, 91]));
    expectTimes(paused.times, [2, 3, 3.033], 'within a pause');
    await rejection(open('whole.mp4', { start: 2, end: '0:01' }), 'Invalid end');
    await refuses('whole.mp4 none.y4m --start 1:75', 2, 'Invalid --start');
    await refuses('whole.mp4 none.y4m --start 9', 1, 'no frames from --start 9. It lasts 4');
  });

  it('are sought, and not decoded up to', async () => {
    await ffmpeg(`${counting(25, 4)} -c:v ffv1 -level 3 -slicecrc 1 -g 1 sought.mkv`);
    const { packets } = await ask('sought.mkv', '-show_entries packet=pos');
    const bytes = read('sought.mkv');
    bytes[Number(packets[20].pos) + 12] ^= 0xff;
    fs.writeFileSync(pathOf('sought.mkv'), bytes);
    await rejection(open('sought.mkv'), 'damaged');
    for (const reading of [{ firstFrame: 97 }, { start: 3.88 }])
      expect((await open('sought.mkv', reading)).numbers).to.deep.equal(numbered([97, 98, 99]));
  });

  it('are counted over a change of size, which is said', async () => {
    await ffmpeg(`${counting(25, 1)} ${X264} wide.h264 -vf scale=32:64 ${X264} tall.h264`);
    fs.writeFileSync(pathOf('both.h264'), Buffer.concat([read('wide.h264'), read('tall.h264')]));
    const { numbers, times, notes } = await open('both.h264', { firstFrame: 30, maxFrames: 2 });
    expect(numbers).to.deep.equal([5, 6]);
    expectTimes(times, [1.2, 1.24], 'a bare stream');
    expect(notes.join()).to.include('changes size from 64x64 to 32x64');
  });

  it('are kept by `npm start`', async () => {
    const args = [join(ROOT, 'examples', 'v210-stream', 'main.js'), 'pause.mkv', 'graded.mp4'];
    const { status, stderr } = await launch(process.execPath, args, {
      env: { INIT_CWD: pathOf('.') },
    });
    expect(status, stderr).to.equal(0);
    const [before, after] = [await againstSound('pause.mkv'), await againstSound('graded.mp4')];
    expectTimes(after.times, before.times, 'graded');
    expect(after.numbers).to.not.deep.equal(before.numbers);
  });

  it('give a progress that ends with the last frame, however long the sound lasts', async () => {
    await ffmpeg(
      `${counting(5, 1.8, ',select=lt(n\\,2)+gt(n\\,6)')} ${beep(0, 6)} -vsync passthrough ${X264} short.mkv`,
    );
    await ffmpeg(`${counting(5, 1)} ${X264} bare.h264`);
    for (const [input, wanted] of [
      ['short.mkv', [0, 25, 175, 200]],
      ['short.mkv --rate 25 --start 0.05', [0, 200]],
      ['bare.h264', [0, 50, 100, 150, 200]],
    ]) {
      await converts(`${input} progress.mkv --shade progress.cl --shade-in signal --overwrite`);
      const { frames } = await open('progress.mkv');
      expect(
        frames.map((frame) => frame[0] - 16),
        input,
      ).to.deep.equal(wanted);
    }
  });

  it("are a shade's time, and an overlay's", async () => {
    await converts('pause.mkv timed.mkv --shade clock.cl --shade-in signal --start 0.9 --end 3.1');
    const { frames, times } = await open('timed.mkv');
    expectTimes(times, [0, 0.033, 0.067, 2.1, 2.133, 2.167], 'cut');
    expect(frames.map((frame) => frame[0])).to.deep.equal([61, 63, 64, 166, 168, 169]);
    await ffmpeg(`${counting(10, 3.3)} -c:v ffv1 slow.mkv`);
    await converts('pause.mkv over.mkv --overlay slow.mkv --start 0.8 --end 3.4');
    const thrice = [8, 9, 30, 31, 32, 32].flatMap((number) => [number, number, number]);
    expect((await open('over.mkv')).numbers).to.deep.equal(thrice);
  });
});
