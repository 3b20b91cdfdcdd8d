const { expect } = require('chai');
const { clContext } = require('nodencl');
const { createConverter } = require('nodencl/video');
const { node, outputOf, rejection, skipUnless } = require('../support');
const { suiteContext } = require('./support/context');
const { assertMatchesReference, assertPlanesClose, assertSameBytes } = require('./support/compare');
const { WIDE, conversion, convert } = require('./support/converting');
const { makePicture, noise, pack, unpack } = require('./support/pictures');

const [width, height] = [100, 4];
const wide = (description) => conversion(description, width, height, { vectorWidth: WIDE });
const unpacking = wide('v210 > yuv422p10le');

describe('video: a converter', function () {
  const context = suiteContext({ overlapping: true });

  async function bufferOf(bytes, imageDims) {
    const buffer = await context.createBuffer(bytes.length, 'readwrite', undefined, imageDims);
    bytes.copy(buffer);
    return buffer;
  }

  it('is not loaded by the main entry', async function () {
    const script = `require('nodencl'); require.resolve('nodencl/video') in require.cache`;
    const printed = await outputOf(node(['-p', script]));
    expect(printed.trim()).to.equal('false');
  });

  it('converts between unaligned regions of one buffer, and writes nothing round them', async function () {
    const converter = await createConverter(context, unpacking);
    const picture = noise('v210', width, height);
    const [frame, guard] = [pack('v210', picture), Buffer.alloc(257, 0xa5)];
    const laidOut = (middle) => Buffer.concat([frame, guard, middle, guard]);
    const buffer = await bufferOf(laidOut(Buffer.alloc(converter.outputBytes)));
    const input = buffer.subarray(0, converter.inputBytes);
    const output = buffer.subarray(frame.length + guard.length, -guard.length);
    await converter.run({ input, output }, context.queue.process);
    await buffer.hostAccess('readonly');
    assertSameBytes(buffer, laidOut(pack('yuv422p10le', picture)));
  });

  it("packs the rgbaf32 image that the user's kernel wrote from one it unpacked", async function () {
    skipUnless(this, context.device.imageSupport, 'images');
    const [unpackOptions, packOptions] = [
      wide('uyvy422 bt601 > rgbaf32 bt2020'),
      wide('rgbaf32 > v210'),
    ];
    const unpacker = await createConverter(context, unpackOptions);
    const packer = await createConverter(context, packOptions);
    const dim = await context.createProgram(
      `kernel void dim(read_only image2d_t input, write_only image2d_t output) {
        const int2 at = (int2)(get_global_id(0), get_global_id(1));
        write_imagef(output, at, 0.5f * read_imagef(input, at));
      }`,
      { globalWorkItems: [width, height] },
    );
    const picture = noise('uyvy422', width, height);
    const source = await bufferOf(pack('uyvy422', picture));
    const light = await bufferOf(Buffer.alloc(unpacker.outputBytes), { width, height });
    const dimmed = await bufferOf(Buffer.alloc(packer.inputBytes), { width, height });
    const packed = await bufferOf(Buffer.alloc(packer.outputBytes));

    await unpacker.run({ input: source, output: light }, context.queue.process);
    await dim.run({ input: light, output: dimmed }, context.queue.process);
    await packer.run({ input: dimmed, output: packed }, context.queue.process);
    await Promise.all([light, packed].map((buffer) => buffer.hostAccess('readonly')));

    assertMatchesReference(light, picture, unpackOptions);
    const halved = unpack('rgbaf32', light, width, height).map((plane) => ({
      ...plane,
      values: plane.values.map((value) => value / 2),
    }));
    assertMatchesReference(packed, halved, packOptions);
  });

  it('packs NaN and negative light as black, and infinite light as the highest signal', async function () {
    const light = [NaN, -Infinity, -1, Infinity];
    const luma = [64, 64, 64, 1019];
    const picture = makePicture('rgbaf32', width, height, (c, x, y) => light[y]);
    const output = await convert(context, pack('rgbaf32', picture), wide('rgbaf32 > v210'));
    const expected = makePicture('v210', width, height, (c, x, y) => (c === 0 ? luma[y] : 512));
    assertPlanesClose(unpack('v210', output, width, height), expected, 0);
  });

  const { from, to } = unpacking;
  for (const [change, message] of [
    [{ width: 719 }, /width.*even.*719/],
    [{ height: undefined }, /height.*undefined/],
    [{ from: 'v210' }, /from.*format, colour, range.*v210/],
    [{ from: { ...from, format: 'V210' } }, /from\.format.*one of v210, .*V210/],
    [{ to: { ...to, colour: 'rec709' } }, /to\.colour.*bt709.*rec709/],
    [{ to: { format: 'v210', color: 'bt709' } }, /key of to.*colour.*color/],
    [{ to: { ...to, range: 'video' } }, /to\.range.*limited, full.*video/],
    [{ to: { ...to, format: 'rgbaf32', range: 'limited' } }, /to\.range.*full.*limited/],
    [{ interlaced: 'tff' }, /interlaced.*true, false.*tff/],
    [{ vectorWidth: 3 }, /vectorWidth.*1, 2, 4, 8, 16.*3/],
  ]) {
    it(`refuses ${JSON.stringify(change)}`, () =>
      rejection(createConverter(context, { ...unpacking, ...change }), message));
  }

  it('refuses a missing context or missing options', async function () {
    await rejection(createConverter(unpacking), /context.*clContext/);
    await rejection(createConverter(context), /options.*width, height.*undefined/);
  });

  it('refuses frames that are missing, of the wrong size or overlapping', async function () {
    const converter = await createConverter(context, unpacking);
    const memory = Buffer.alloc(4000);
    const [input, output] = [memory.subarray(0, 1536), memory.subarray(1536, 1536 + 1600)];
    for (const [frames, message] of [
      [undefined, /frames.*input, output.*undefined/],
      [{ input }, /output.*1600 bytes.*undefined/],
      [{ input: input.subarray(1), output }, /input.*1536.*1535/],
      [{ input, output: Buffer.alloc(1601) }, /output.*1600.*1601/],
      [{ input, output: memory.subarray(1532, 1532 + 1600) }, /output.*overlap/],
      [{ input: memory.subarray(1540, 1540 + 1536), output }, /output.*overlap/],
    ]) {
      await rejection(converter.run(frames), message);
    }
  });

  it('refuses work sizes in place of a queue', async function () {
    const converter = await createConverter(context, unpacking);
    const frames = { input: Buffer.alloc(1536), output: Buffer.alloc(1600) };
    await rejection(converter.run(frames, { globalWorkItems: [1, 8] }), /queue.*globalWorkItems/);
  });
});

describe('video: the shape of work-items', function () {
  /** The program that a converter asks of a device that is not here. */
  async function programFor(type, nativeVectorWidthFloat) {
    let asked;
    const device = {
      type: [`CL_DEVICE_TYPE_${type}`],
      nativeVectorWidthFloat,
      maxWorkGroupSize: 256,
    };
    const context = Object.create(clContext.prototype, {
      device: { value: device },
      initialise: { value: async () => {} },
      createProgram: { value: async (source, options) => (asked = options) },
    });
    await createConverter(context, conversion('v210 > v210 bt2020', 1920, 1080));
    return [asked.defines.LANES, asked.globalWorkItems];
  }

  it("is a whole row, in vectors of a CPU's own width", async function () {
    expect(await programFor('CPU', 8)).to.eql([8, [1, 1080]]);
    expect(await programFor('CPU', 32)).to.eql([16, [1, 1080]]);
  });

  it('is six pixels on a GPU, whatever width it reports', async function () {
    expect(await programFor('GPU', 4)).to.eql([1, [320, 1080]]);
  });
});
