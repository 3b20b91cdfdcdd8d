const { expect } = require('chai');
const { createConverter, resolvePicture } = require('nodencl/video');
const { refusal } = require('../support');
const { assertPlanesClose, assertSameBytes } = require('./support/compare');
const { suiteContext } = require('./support/context');
const {
  NARROW,
  WIDE,
  checkAgainstReference,
  conversion,
  convert,
} = require('./support/converting');
const { makePicture, noise, pack, unpack } = require('./support/pictures');
const { withStrides } = require('./support/strides');

describe('video: frames as planes and strides', function () {
  const context = suiteContext();

  for (const [description, width, vectorWidth] of [
    ['yuv420p > nv12', 201, NARROW],
    ['nv12 > p010le', 201, WIDE],
    ['yuv422p10le > v210', 240, WIDE],
    ['v210 > yuv422p10le', 214, WIDE],
    ['yuv420p10le bt709 > yuv420p10le bt2020', 203, WIDE],
  ]) {
    it(`${description} gives the same codes at any stride, and leaves padding alone`, async function () {
      const options = conversion(description, width, 7, { vectorWidth });
      const [from, to] = [options.from, options.to].map((side) => ({ ...options, ...side }));
      const tight = pack(from.format, noise(from.format, width, 7));
      const expected = await convert(context, tight, options);
      const converter = await createConverter(context, options);
      for (const arrangement of [
        {},
        { gap: 64, tail: 4000 },
        { gap: 3, offset: 1 },
        { gap: 1, offset: 7, shared: true },
        { gap: 128, tail: 100, shared: true },
      ]) {
        const output = withStrides(undefined, to, arrangement);
        await converter.run({
          input: withStrides(tight, from, arrangement).frame,
          output: output.frame,
        });
        const { memory } = withStrides(expected, to, arrangement);
        assertSameBytes(Buffer.concat(output.memory), Buffer.concat(memory));
      }
    });
  }

  it('takes planes that are buffers of the context', async function () {
    const options = conversion('v210 > yuv422p10le', 96, 4, { vectorWidth: WIDE });
    const picture = noise('v210', 96, 4);
    const converter = await createConverter(context, options);
    const strides = [200, 100, 128];
    const planes = await Promise.all(
      strides.map((stride) => context.createBuffer(4 * stride, 'readwrite')),
    );
    planes.forEach((plane) => plane.fill(0xa5));
    await converter.run({ input: pack('v210', picture), output: { planes, strides } });
    for (const [c, { width, values }] of picture.entries()) {
      await planes[c].hostAccess('readonly');
      const expected = Buffer.alloc(planes[c].length, 0xa5);
      values.forEach((code, n) =>
        expected.writeUInt16LE(code, Math.floor(n / width) * strides[c] + 2 * (n % width)),
      );
      assertSameBytes(planes[c], expected);
    }
  });

  it('refuses a plane or a stride that is too small, and writes nothing', async function () {
    const options = conversion('yuv420p > nv12', 10, 4, { vectorWidth: NARROW });
    const converter = await createConverter(context, options);
    const output = Buffer.alloc(converter.outputBytes, 1);
    const [y, u, v] = [58, 13, 13].map((length) => Buffer.alloc(length));
    const good = { planes: [y, u, v], strides: [16, 8, 8] };
    for (const [change, parameter, message] of [
      [{ strides: [9, 8, 8] }, 'input.strides[0]', /10.*9/],
      [{ strides: [16, -8, 8] }, 'input.strides[1]', /5.*-8/],
      [{ strides: [16, 8.5, 8] }, 'input.strides[1]', /8\.5/],
      [{ strides: [16, 8] }, 'input.strides[2]', /undefined/],
      [{ strides: [17, 8, 8] }, 'input.planes[0]', /61.*58/],
      [{ planes: [y, u] }, 'input.planes[2]', /13.*undefined/],
      [{ planes: [y, u.subarray(1), v] }, 'input.planes[1]', /13.*12/],
      [{ strides: undefined }, 'input', /planes, strides/],
    ]) {
      await refusal(converter.run({ input: { ...good, ...change }, output }), parameter, message);
    }
    const inPlace = { planes: [y, Buffer.alloc(20)], strides: [16, 10] };
    await refusal(converter.run({ input: good, output: inPlace }), 'output', /overlap/);
    expect(new Set(output)).to.eql(new Set([1]));
    await converter.run({ input: good, output });
    expect(new Set(output)).to.eql(new Set([0]));
  });
});

describe('video: sizes, siting and alpha', function () {
  const context = suiteContext();

  for (const [description, others] of [
    ['yuv420p10le bt709 > yuv420p10le bt2020', { vectorWidth: WIDE }],
    ['rgba srgb > yuv420p bt709', { vectorWidth: NARROW, interlaced: true }],
    ['nv12 bt601-525 full > rgba srgb', { vectorWidth: WIDE, interlaced: true }],
    ['yuv420p10le bt2100-pq > uyvy422 bt709', { vectorWidth: NARROW }],
  ]) {
    it(`${description} at odd sizes, ${JSON.stringify(others)}`, async function () {
      const smallest = others.interlaced ? 3 : 1;
      for (const [width, height] of [
        [1, smallest],
        [3, 5],
        [95, 6],
        [97, 35],
        [191, 37],
      ]) {
        await checkAgainstReference(context, conversion(description, width, height, others));
      }
    });
  }

  for (const [from, to] of [
    [{ format: 'yuv420p12le', chromaLocation: 'center' }, { format: 'yuv444p12le' }],
    [{ format: 'yuv444p10le' }, { format: 'p010le', chromaLocation: 'center' }],
    [
      { format: 'yuv420p', chromaLocation: 'center' },
      { format: 'p210le', chromaLocation: 'left' },
    ],
    [{ format: 'yuva444p12le' }, { format: 'bgra', alpha: 'premultiplied' }],
  ]) {
    it(`${JSON.stringify(from)} to ${JSON.stringify(to)}`, () =>
      checkAgainstReference(context, {
        width: 101,
        height: 37,
        from: { colour: 'bt709', ...from },
        to: { colour: 'bt709', ...to },
      }));
  }
});

describe('video: primaries, transfer and matrix, chosen apart', function () {
  const context = suiteContext();

  async function expectFlat(from, codes, to, expected) {
    const flat = (format, values) => makePicture(format, 8, 4, (c) => values[c]);
    const layout = from.format.replace('yuvj', 'yuv');
    const output = await convert(context, pack(layout, flat(layout, codes)), {
      width: 8,
      height: 4,
      from,
      to,
    });
    assertPlanesClose(unpack(to.format, output, 8, 4), flat(to.format, expected), 1);
  }

  it("keeps 75% blue at Y = 111 from SD's matrix to HD's", function () {
    const colour = { primaries: 'bt709', transfer: 'bt709', matrix: 'bt470bg' };
    const hd = { format: 'v210', colour: 'bt709' };
    return expectFlat({ format: 'v210', colour }, [139, 848, 457], hd, [111, 848, 481]);
  });

  it('gives the colour of a JPEG', function () {
    // By JFIF's equations, RGB 35, 191, 66 is Y'CbCr 130.1, 91.8, 60.2.
    const colour = { primaries: 'bt709', transfer: 'iec61966-2-1', matrix: 'bt470bg' };
    const jpeg = { format: 'yuvj420p', colour, chromaLocation: 'center' };
    return expectFlat(jpeg, [130, 92, 60], { format: 'rgb24', colour: 'srgb' }, [35, 191, 66]);
  });

  it("puts sRGB's red where CSS Color 4 does in Display P3", function () {
    const colour = { primaries: 'smpte432', transfer: 'iec61966-2-1', matrix: 'rgb' };
    const red = [0.9175, 0.2003, 0.1386].map((signal) => 1023 * signal);
    return expectFlat(
      { format: 'rgb24', colour: 'srgb' },
      [255, 0, 0],
      { format: 'r210', colour },
      red,
    );
  });

  const resolved = (keys) =>
    resolvePicture({ format: 'yuv420p', width: 2, height: 2, colour: 'bt709', ...keys });
  const tags = ([primaries, transfer, matrix]) => ({ colour: { primaries, transfer, matrix } });

  it("takes FFmpeg's names, WebCodecs' names and H.273's numbers alike", function () {
    for (const [first, ...others] of [
      [
        ['bt709', 'bt709', 'bt709'],
        [1, 1, 1],
      ],
      [
        ['bt2020', 'smpte2084', 'bt2020nc'],
        ['bt2020', 'pq', 'bt2020-ncl'],
        [9, 16, 9],
      ],
      [
        ['bt2020', 'arib-std-b67', 'bt2020nc'],
        ['bt2020', 'hlg', 'bt2020-ncl'],
        [9, 18, 9],
      ],
      [
        ['smpte432', 'iec61966-2-1', 'smpte170m'],
        [12, 13, 6],
      ],
      [
        ['bt470bg', 'linear', 'bt470bg'],
        [5, 8, 5],
      ],
      [
        ['smpte170m', 'gamma22', 'bt709'],
        [6, 4, 1],
      ],
    ]) {
      for (const names of [first, ...others])
        expect(resolved(tags(names)).colour).to.eql(tags(first).colour);
    }
  });

  it('takes tv, pc and the yuvj formats', function () {
    expect(resolved({ range: 'tv' }).range).to.equal('limited');
    expect(resolved({ range: 'pc' }).range).to.equal('full');
    for (const sampling of ['420', '422', '444']) {
      expect(resolved({ format: `yuvj${sampling}p` })).to.include({
        format: `yuv${sampling}p`,
        range: 'full',
      });
    }
  });

  for (const [keys, message] of [
    [tags([2, 1, 1]), /colour\.primaries.*bt709.*2/],
    [tags([1, 'unknown', 1]), /colour\.transfer.*bt709.*unknown/],
    [tags([1, 1, null]), /colour\.matrix.*bt709.*null/],
    [tags([1, 1, 0]), /colour\.matrix.*bt709/],
    [tags([1, 1, 'bt2020c']), /colour\.matrix.*bt2020nc.*bt2020c/],
    [{ colour: undefined }, /colour.*bt709.*undefined/],
    [{ chromaLocation: 'centre' }, /chromaLocation.*center.*centre/],
    [{ alpha: true }, /alpha.*straight, premultiplied.*true/],
    [{ format: 'yuvj420p', range: 'tv' }, /range.*full.*tv/],
    [{ format: 'v210', width: 3 }, /width.*even.*3/],
  ]) {
    it(`refuses ${JSON.stringify(keys)}, and says what to pass`, function () {
      expect(() => resolved(keys)).to.throw(message);
    });
  }
});
