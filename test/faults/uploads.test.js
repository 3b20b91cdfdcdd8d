// Bytes that nobody wants are not moved, as the driver sees it.
const { expect } = require('chai');
const { openContext, read } = require('../support');
const { ADD } = require('../support/kernels');
const { configure, report } = require('./driver');

const transfers = () => {
  const { clEnqueueWriteBuffer: up = 0, clEnqueueReadBuffer: down = 0 } = report().calls;
  return { up, down };
};

describe('a staged buffer', () => {
  let context;
  const create = (...rest) => context.createBuffer(16, 'readwrite', 'none', ...rest);

  beforeEach(async () => {
    context = await openContext({ memory: 'staged' });
    configure({});
  });

  it('is not uploaded before a fill or a copy over the whole of it', async () => {
    const [first, second] = [await create(), await create()];
    await context.fillBuffer(first, Uint32Array.of(7));
    await context.copyBuffer(first, second);
    expect(transfers()).to.deep.equal({ up: 0, down: 0 });
    expect(await read(second)).to.deep.equal([7, 7, 7, 7]);
  });

  it('is uploaded before a fill or a copy over a part of it', async () => {
    const [first, second] = [(await create()).fill(1), (await create()).fill(2)];
    await context.fillBuffer(first.subarray(4), 0);
    await context.copyBuffer(first.subarray(0, 8), second);
    expect(await read(second)).to.deep.equal([0x01010101, 0, 0x02020202, 0x02020202]);
  });

  it('is not uploaded after discard, each time that it comes from the pool', async () => {
    const program = await context.createProgram(ADD, { globalWorkItems: 4 });
    const input = await create();
    await context.fillBuffer(input, 0);
    for (const amount of [1, 2, 3]) {
      const output = await create(undefined, 'owner');
      output.discard();
      await program.run({ input, output, amount });
      expect(await read(output)).to.deep.equal([amount, amount, amount, amount]);
      output.release();
    }
    expect(transfers()).to.deep.equal({ up: 0, down: 3 });
  });

  it('is not downloaded after discard', async () => {
    const data = await create();
    await context.fillBuffer(data, 1);
    data.discard();
    await data.hostAccess('writeonly');
    expect(transfers()).to.deep.equal({ up: 0, down: 0 });
  });

  it('is neither uploaded nor copied into its image after discard', async () => {
    const program = await context.createProgram(
      'kernel void k(write_only image2d_t image) { write_imagef(image, (int2)(0), (float4)(5)); }',
      { globalWorkItems: 1 },
    );
    const image = await create({ width: 1, height: 1 });
    image.discard();
    await program.run({ image });
    expect(await read(image, Float32Array)).to.deep.equal([5, 5, 5, 5]);
    expect(transfers()).to.deep.equal({ up: 0, down: 1 });
    expect(report().calls).to.not.have.property('clEnqueueCopyBufferToImage');
  });
});
