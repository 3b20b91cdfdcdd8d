// y4m and raw frames, with no device.
const fs = require('node:fs');
const { join } = require('node:path');
const { PassThrough } = require('node:stream');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { expect } = require('chai');
const fc = require('fast-check');
const { OpenCLError } = require('nodencl');
const { createClip, openClip } = require('nodencl/video');
const { refusal, rejection, sequence, temporaryFolder } = require('../support');
const { y4m } = require('./support');

const logger = { warn() {} };
const folder = temporaryFolder();

/** The clip's facts, and all its frames. */
async function readAll(bytes, name = 'clip.y4m', options = {}) {
  fs.writeFileSync(join(folder, name), bytes);
  const clip = await openClip(join(folder, name), { logger, ...options });
  const frames = [];
  try {
    const frame = Buffer.alloc(clip.frameBytes);
    while (await clip.readInto(frame)) frames.push(Buffer.from(frame));
  } finally {
    await clip.close();
  }
  return { ...clip, ...clip.picture, frames };
}

describe('y4m', () => {
  // 3 by 3, so that chroma is rounded up. One frame starts like a frame's header.
  const FRAMES = [Buffer.from('FRAME\n0123456789a'), Buffer.alloc(17, 10)];

  it('is read as tools write it', async () => {
    for (const [tags, mark, facts] of [
      ['W3 H3', undefined, { chromaLocation: 'center', rate: undefined, frameCount: 2 }],
      [
        'C420mpeg2 Ib A128:117 H3 F30000:1001 W3',
        undefined,
        { chromaLocation: 'left', fieldOrder: 'bff', aspect: [128, 117], rate: [30000, 1001] },
      ],
      [
        'W3  H3 F0:0 I? A0:0 XYSCSS=420PALDV XCOLORRANGE=FULL X Zz ',
        'FRAME Ip XA=1\n',
        { chromaLocation: 'topleft', range: 'full', aspect: undefined },
      ],
      [`W3 H3 F50:2 C420jpeg XNOTE=${'x'.repeat(3000)}\r`, undefined, { rate: [25, 1] }],
    ]) {
      const clip = await readAll(y4m(tags, FRAMES, mark));
      expect(clip, tags).to.deep.include({ format: 'yuv420p', frames: FRAMES, ...facts });
    }
    expect((await readAll(y4m('W2 H1 C422p10', [Buffer.alloc(8)]), 'named.yuv')).format).to.equal(
      'yuv422p10le',
    );
  });

  it('is refused, with the cause, when it is beyond the limits or broken', async () => {
    for (const [bytes, said] of [
      [y4m('W16385 H2', []), 'from 1 to 16384, but received W16385'],
      [y4m('W3 H-3', []), 'H-3'],
      [y4m('W3', []), 'no H tag'],
      [y4m('W3 H3 F25', []), 'F25'],
      [y4m('W3 H3 C\x1b[0m', []), 'C?[0m'],
      [y4m('W16384 H16384 C444p12', FRAMES), 'cut off'],
      [y4m(`W3 H3 X${'x'.repeat(5000)}`, []), 'up to 4096 bytes'],
      [y4m('W3 H3', FRAMES, `FRAME ${'x'.repeat(5000)}\n`), 'up to 4096 bytes'],
      [y4m('W3 H2', FRAMES), 'FRAME after 1 frames of 3x2'],
      [Buffer.from('YUV4MPEG2 W3'), 'cut off'],
      [Buffer.from('something else'), 'a header of YUV4MPEG2'],
      [Buffer.alloc(0), 'nothing'],
      ...[1, 17, 20].map((lost) => [y4m('W3 H3', FRAMES).subarray(0, -lost), 'cut off']),
    ])
      await rejection(readAll(bytes), said);
  });

  it('gives the whole frames of a cut-off file when forced to, as raw frames do', async () => {
    const said = [];
    const options = { force: true, colour: 'bt709', logger: { warn: (line) => said.push(line) } };
    const raw = { ...options, format: 'yuv420p', size: { width: 3, height: 3 } };
    for (const clip of [
      await readAll(y4m('W3 H3', FRAMES).subarray(0, -1), 'cut.y4m', options),
      await readAll(Buffer.concat(FRAMES).subarray(0, -1), 'cut.yuv', raw),
    ])
      expect(clip.frames).to.deep.equal([FRAMES[0]]);
    expect(said.map((line) => /cut off: frame 1 has 16/.test(line))).to.deep.equal([true, true]);
  });

  it('gives whole frames or a clear error, whatever is done to its bytes', async () => {
    const good = y4m('W3 H3 F25:1 It A1:1 C420jpeg XCICP=1,1,1', FRAMES, 'FRAME Ip\n').toString(
      'latin1',
    );
    const pieces = fc.constantFrom(
      '',
      ' ',
      '\n',
      '\0',
      '\xff',
      '9',
      '99999',
      '-',
      ':',
      ',',
      'W',
      'X',
      '=',
      'F0:0 ',
      'FRAME',
    );
    const edits = fc.array(fc.tuple(fc.nat(good.length), fc.nat(4), pieces), {
      minLength: 1,
      maxLength: 3,
    });
    const outcomes = new Set();
    // A colour space that we do not know goes to FFmpeg, which is not what is tested here.
    process.env.FFPROBE_PATH = 'no-such-program';
    const property = fc.asyncProperty(edits, async (list) => {
      const text = list.reduce(
        (all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut),
        good,
      );
      const bytes = Buffer.from(text, 'latin1');
      const clip = await readAll(bytes).catch(
        (error) => void expect(error, error.stack).to.be.instanceOf(OpenCLError),
      );
      outcomes.add(clip ? 'read' : 'refused');
      for (const frame of clip?.frames ?? []) expect(bytes.includes(frame)).to.be.true;
    });
    await fc
      .assert(property, { seed: 1, numRuns: 400 })
      .finally(() => delete process.env.FFPROBE_PATH);
    expect([...outcomes]).to.have.members(['read', 'refused']);
  });

  it('is written with the nearest format that it has, and appears only when closed', async () => {
    const path = join(temporaryFolder(), 'out.y4m');
    const picture = { format: 'v210', width: 2, height: 1, colour: 'bt2100-hlg' };
    const clip = await createClip(path, { picture, rate: 59.94 });
    await clip.write(Buffer.from('12345678'));
    expect(fs.existsSync(path)).to.be.false;
    await clip.close();
    expect(fs.readFileSync(path, 'latin1')).to.equal(
      'YUV4MPEG2 W2 H1 F60000:1001 Ip A0:0 C422p10 XCOLORRANGE=LIMITED XCICP=9,18,9\nFRAME\n12345678',
    );
  });

  it('is read from a time or a frame, whatever its frame headers, as raw frames are', async () => {
    const frames = sequence(5, (at) => Buffer.alloc(17, at));
    const raw = { format: 'yuv420p', size: { width: 3, height: 3 }, rate: 10 };
    for (const [bytes, name, options] of [
      [y4m('W3 H3 F10:1', frames), 'clip.y4m'],
      [y4m('W3 H3 F10:1', frames, 'FRAME Ip\n'), 'clip.y4m'],
      [Buffer.concat(frames), 'clip.yuv', raw],
    ]) {
      const clip = await readAll(bytes, name, { ...options, start: 0.1, firstFrame: 1, end: 0.35 });
      expect(clip).to.deep.include({
        frames: frames.slice(2, 4),
        time: 0.3,
        span: { start: 0.2, end: 0.4 },
      });
    }
    await refusal(
      readAll(y4m('W3 H3', frames), 'clip.y4m', { start: 1 }),
      'rate',
      'to find a time',
    );
  });

  it('gets the usual colour for its size', async () => {
    for (const [size, primaries, matrix] of [
      ['W720 H576', 'bt470bg', 'bt470bg'],
      ['W720 H486', 'smpte170m', 'smpte170m'],
      ['W1280 H720', 'bt709', 'bt709'],
      ['W640 H360', 'bt709', 'smpte170m'],
    ])
      expect((await readAll(y4m(size, []))).colour).to.include({ primaries, matrix });
  });
});

describe('raw frames', () => {
  const [WIDTH, HEIGHT] = [1920, 48];
  const lumaAt = (x, y) => 100 + 100 * Math.floor(x / 240) + y;
  function v210(luma) {
    const words = sequence((WIDTH / 6) * 4 * HEIGHT, (at) => {
      const code = luma((at % 1280) * 1.5, Math.floor(at / 1280));
      return at % 2 ? code | (512 << 10) | (code << 20) : 512 | (code << 10) | (512 << 20);
    });
    return Buffer.from(Uint32Array.from(words).buffer);
  }
  const read = (bytes, width, height, options) =>
    readAll(bytes, options?.format ? 'clip.raw' : 'clip.v210', {
      size: { width, height },
      ...options,
    });

  it('are named when they are of another width or format, unless forced', async () => {
    const planar = Buffer.from(
      Uint16Array.from(sequence(2560 * HEIGHT, (at) => 64 + (at % 800))).buffer,
    );
    for (const [bytes, width, height, said, options] of [
      [v210(lumaAt), WIDTH / 2, 2 * HEIGHT, 'look 1920 pixels wide'],
      [v210(lumaAt), 1440, 64, 'look 1920 pixels wide'],
      [planar, WIDTH, HEIGHT, 'as in yuv422p10le'],
      [Buffer.alloc(planar.length, 128), WIDTH, HEIGHT, 'as in 8-bit'],
      [v210(lumaAt), 1280, HEIGHT, 'more than 10 bits', { format: 'yuv422p10le' }],
    ]) {
      await refusal(read(bytes, width, height, options), 'input', said);
      expect((await read(bytes, width, height, { ...options, force: true })).frames).to.have.length(
        1,
      );
    }
    await refusal(read(Buffer.from('\0\0\0\x14ftypqt  '), 2, 2), 'input', 'a container');
  });

  it('are taken when they are right, even as noise, as zeros or as fields that differ', async () => {
    let seed = 1;
    const noise = () => 64 + ((seed = (seed * 48271) % 2147483647) % 877);
    for (const bytes of [v210(lumaAt), v210(noise), Buffer.alloc(5120 * HEIGHT)])
      expect((await read(bytes, WIDTH, HEIGHT)).frames[0].equals(bytes)).to.be.true;
    const fields = v210((x, y) => (y % 2 ? 900 : 100));
    expect((await read(fields, WIDTH, HEIGHT, { fieldOrder: 'tff' })).interlaced).to.be.true;
  });
});

describe("a child's output with no descriptor, as on Windows", () => {
  it('is read whole, even when the child has exited before the first read', async () => {
    const { readOutput } = require('../../dist/video/io/ffmpeg/output');
    const stream = new PassThrough();
    const reader = await readOutput(stream);
    for (const chunk of ['abc', 'de', 'fgh']) stream.write(chunk);
    // Node does this at a child's exit.
    stream.end().resume();
    await nextTurn();
    const [frame, seen] = [Buffer.alloc(3), []];
    for (let count; (count = await reader.readInto(frame));)
      seen.push(frame.toString('latin1', 0, count));
    expect(seen).to.deep.equal(['abc', 'def', 'gh']);
  });
});
