// Images of one dimension, and arrays of images.
const { expect } = require('chai');
const { device, openContext, read, refusal, sequence, skipUnless } = require('../support');

const X = '(int)get_global_id(0)';
const [Y, Z] = ['get_global_id(1)', 'get_global_id(2)'];

/** The coordinates of a work-item's pixel, the dimensions to test with, and their work size. */
const KINDS = {
  image1d_t: [X, { width: 4 }, [4]],
  image1d_buffer_t: [X, { width: 4 }, [4]],
  image1d_array_t: [`(int2)(${X}, ${Y})`, { width: 2, layers: 3 }, [2, 3]],
  image2d_array_t: [`(int4)(${X}, ${Y}, ${Z}, 0)`, { width: 2, height: 3, layers: 4 }, [2, 3, 4]],
  image2d_t: [`(int2)(${X}, ${Y})`, { width: 4, height: 1 }, [4, 1]],
};

/** Adds each pixel's place in the work size, so that pixels which are mixed up show. */
const sourceFor = (kind) => `
  kernel void shift(read_only ${kind} input, write_only ${kind} output) {
    float place = ${X} + get_global_size(0) * (${Y} + get_global_size(1) * ${Z});
    write_imagef(output, ${KINDS[kind][0]}, read_imagef(input, ${KINDS[kind][0]}) + 100 * place);
  }`;

const floats = (count, value) => Float32Array.from(sequence(count, value));

describe('every kind of image', () => {
  beforeEach(function () {
    skipUnless(this, device.imageSupport, 'images');
  });

  for (const memory of ['unified', 'staged']) {
    for (const [kind, [, dims, globalWorkItems]] of Object.entries(KINDS)) {
      it(`is read and written, with and without padded rows [${kind}, ${memory}]`, async () => {
        const context = await openContext({ memory });
        const program = await context.createProgram(sourceFor(kind), { globalWorkItems });
        const rows = (dims.height ?? 1) * (dims.layers ?? 1);
        for (const padding of [0, 2]) {
          const pitch = dims.width + padding;
          const create = (value) =>
            context.createBuffer(floats(4 * pitch * rows, value), 'readwrite', undefined, {
              ...dims,
              rowPitch: 16 * pitch,
            });
          const [input, output] = [await create(), await create(() => -1)];
          await program.run({ input, output });
          const expected = sequence(4 * pitch * rows, (index) => {
            const [row, column] = [Math.floor(index / 4 / pitch), Math.floor(index / 4) % pitch];
            return column < dims.width ? index + 100 * (row * dims.width + column) : -1;
          });
          expect(await read(output, Float32Array)).to.deep.equal(expected);
        }
      });
    }

    it(`has the same data as the other kinds of its buffer [${memory}]`, async () => {
      const context = await openContext({ memory });
      const create = () =>
        context.createBuffer(floats(16), 'readwrite', undefined, { width: 4, height: 1 });
      let [input, output] = [await create(), await create()];
      const kinds = ['image1d_t', 'image2d_t', 'image1d_buffer_t', 'image1d_t', 'image1d_buffer_t'];
      for (const kind of kinds) {
        const program = await context.createProgram(sourceFor(kind), { globalWorkItems: 4 });
        await program.run({ input, output });
        [input, output] = [output, input];
      }
      expect(await read(input, Float32Array)).to.deep.equal(
        sequence(16, (index) => index + kinds.length * 100 * Math.floor(index / 4)),
      );
    });
  }

  it('may be longer as an image1d_buffer_t than as any other', async function () {
    const width = device.image2DMaxWidth + 1;
    skipUnless(this, device.imageMaxBufferSize >= width, 'buffer images that long');
    const context = await openContext();
    const create = () => context.createBuffer(16 * width, 'readwrite', undefined, { width });
    const [input, output] = [await create(), await create()];
    input.writeFloatLE(3, 16 * (width - 1));
    const sizes = { globalWorkItems: 1, globalOffset: width - 1 };
    const program = await context.createProgram(sourceFor('image1d_buffer_t'));
    await program.run({ input, output }, sizes);
    await output.hostAccess('readonly');
    expect(output.readFloatLE(16 * (width - 1))).to.equal(3 + 100 * (width - 1));
    const other = await context.createProgram(sourceFor('image1d_t'));
    await refusal(other.run({ input, output }, sizes), 'input', 'image2DMaxWidth');
  });

  it('is pooled apart from other numbers of layers', async () => {
    const context = await openContext();
    const create = (layers) =>
      context.createBuffer(64, 'readwrite', undefined, { width: 1, height: 2, layers }, 'owner');
    (await create(2)).release();
    expect((await create(1)).imageDims).to.deep.equal({ width: 1, height: 2, layers: 1 });
  });

  it('is refused where its dimensions do not suit', async () => {
    const context = await openContext();
    const create = (dims) => context.createBuffer(64, 'readwrite', undefined, dims);
    for (const layers of [0, 1.5, device.imageMaxArraySize + 1])
      await refusal(create({ width: 1, height: 1, layers }), 'imageDims.layers');
    await refusal(create({ width: 1, height: 1, depth: 2, layers: 2 }), 'imageDims.layers');
    await refusal(create({ width: 2, height: 2, layers: 2 }), 'imageDims', '2x2x2', '128');
    for (const [kind, dims] of [
      ['image1d_t', { width: 2, height: 2 }],
      ['image1d_buffer_t', { width: 2, layers: 2 }],
      ['image1d_array_t', { width: 1, height: 2, layers: 2 }],
      ['image2d_array_t', { width: 2, height: 2 }],
      ['image2d_t', { width: 4 }],
      ['image2d_t', { width: 2, height: 2, layers: 1 }],
    ]) {
      const program = await context.createProgram(sourceFor(kind), { globalWorkItems: 1 });
      const input = await create(dims);
      await refusal(program.run({ input, output: input }), 'input', kind, 'imageDims');
    }
    const mixed = await context.createProgram(
      'kernel void k(read_only image1d_t line, write_only image2d_t plane) {}',
      { globalWorkItems: 1 },
    );
    const both = await create({ width: 4, height: 1 });
    await refusal(mixed.run({ line: both, plane: both }), 'plane', 'another kind');
  });
});

describe('imageDims', () => {
  beforeEach(function () {
    skipUnless(this, device.imageSupport, 'images');
  });

  it('with a depth of 1 make an image of two dimensions or of three', async () => {
    const context = await openContext();
    const program = await context.createProgram(
      `kernel void deep(read_only image3d_t from, write_only image2d_t to) {
        int2 at = (int2)(get_global_id(0), get_global_id(1));
        write_imagef(to, at, read_imagef(from, (int4)(at, 0, 0)) + (float)get_image_depth(from));
      }`,
      { globalWorkItems: [2, 2] },
    );
    const create = (dims) =>
      context.createBuffer(Float32Array.from(sequence(16)), 'readwrite', 'none', dims);
    const dims = { width: 2, height: 2, depth: 1 };
    const [first, second] = [await create(dims), await create(dims)];
    await program.run({ from: first, to: second });
    await program.run({ from: second, to: first });
    expect(await read(first, Float32Array)).to.deep.equal(sequence(16, (index) => index + 2));
    const flat = await create({ width: 2, height: 2 });
    await refusal(program.run({ from: flat, to: first }), 'from', 'a depth');
  });

  it('with an unknown key get one warning for it', async () => {
    const context = await openContext();
    for (const extra of [{ rowPitch: 32 }, { stride: 32 }, { stride: 32, fromat: {} }])
      await context.createBuffer(64, 'readwrite', 'none', { width: 1, height: 2, ...extra });
    const { warn } = context.logger.lines;
    expect(warn).to.have.length(2);
    expect(warn[0]).to.match(/^imageDims: .*'stride' is ignored.*'rowPitch'/);
    expect(warn[1]).to.include("'fromat'");
  });
});
