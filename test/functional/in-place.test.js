// Plain memory that a device may use where it lies: `{ unaligned }` arguments, and lent frames.
const { setImmediate: nextTurn } = require('node:timers/promises');
const { expect } = require('chai');
const { device, openContext, rejection, sequence, skipUnless } = require('../support');
const { ADD } = require('../support/kernels');

const WHERE = `kernel void where(global const uint* data, global ulong* at) { *at = (size_t)data; }`;

/** PoCL on this machine's processor, and not behind the simulated GPU. */
const worksInPlace = (context) =>
  context.getPlatformInfo().name === 'Portable Computing Language' &&
  !device.type.includes('CL_DEVICE_TYPE_GPU') &&
  !process.env.NODENCL_LIBRARY;

describe('an unaligned argument', () => {
  it('gives the same results at any address, and keeps the rules of overlap', async () => {
    const program = await (await openContext()).createProgram(ADD, { globalWorkItems: 3 });
    for (const start of [0, 1, 2, 4, 12]) {
      const bytes = Buffer.alloc(64);
      sequence(4).forEach((index) => bytes.writeUInt32LE(10 * index, start + 4 * index));
      const words = (first) => ({ unaligned: bytes.subarray(start + 4 * first).subarray(0, 12) });
      await program.run({ input: words(0), output: words(0), amount: 1 });
      await program.run({ input: words(0), output: words(1), amount: 100 });
      await program.run({ input: words(1), output: words(5), amount: 0 });
      const found = sequence(9, (index) => bytes.readUInt32LE(start + 4 * index));
      expect(found).to.deep.equal([1, 101, 111, 121, 0, 101, 111, 121, 0]);
    }
  });

  it('is not copied on a CPU, where any other array keeps the alignment of the device', async function () {
    const context = await openContext({ checks: false });
    skipUnless(this, worksInPlace(context), "direct use of the host's memory");
    const program = await context.createProgram(WHERE, { globalWorkItems: 1 });
    const bytes = new Uint8Array(new SharedArrayBuffer(2 ** 17));
    async function addressOf(data) {
      const at = new BigUint64Array(1);
      await program.run({ data, at });
      return Number(at[0]);
    }
    const base = await addressOf({ unaligned: bytes });
    expect(await addressOf({ unaligned: bytes.subarray(20) })).to.equal(base + 20);
    for (const data of [{ unaligned: bytes.subarray(2) }, bytes.subarray(20)])
      expect((await addressOf(data)) % (device.memBaseAddrAlign / 8)).to.equal(0);
  });
});

describe('a decoded frame that is lent', () => {
  async function setUp(params, options) {
    const context = await openContext({ overlapping: true, checks: false, ...params });
    const program = await context.createProgram(ADD, { globalWorkItems: 1 });
    const [lent, returned, inputs] = [[], [], []];
    function* decoder() {
      for (const index of sequence(8)) {
        const plane = Uint32Array.of(index);
        lent.push(plane.buffer);
        yield {
          planes: [plane],
          strides: [4],
          giveBack: () => returned.push(plane.fill(99) && index),
        };
      }
    }
    const pipeline = context.createPipeline({
      inputBytes: 4,
      outputBytes: 4,
      async process({ input, previous = input, output, index, queue }) {
        inputs.push(input.planes[0].buffer);
        await nextTurn();
        await program.run(
          { input: previous.planes[0], output, amount: index === options?.failsAt ? -1 : 0 },
          queue,
        );
      },
      neighbours: options?.neighbours,
    });
    async function pass(count = Infinity) {
      const seen = [];
      for await (const frame of pipeline.frames(decoder())) {
        if (seen.push(frame.readUInt32LE()) === count) break;
      }
      return seen;
    }
    async function expectAllBack() {
      while (returned.length < lent.length) await nextTurn();
      await context.close();
      expect(returned).to.have.members(sequence(lent.length));
    }
    return { context, lent, inputs, pass, expectAllBack };
  }

  for (const memory of ['unified', 'staged']) {
    it(`goes back once, after its last use [${memory}]`, async () => {
      const { context, lent, inputs, pass, expectAllBack } = await setUp(
        { memory },
        { neighbours: true },
      );
      expect(await pass()).to.deep.equal([0, ...sequence(7)]);
      await expectAllBack();
      const isInPlace = memory === 'unified' && worksInPlace(context);
      expect(inputs.map((each, index) => each === lent[index])).to.deep.equal(
        Array(8).fill(isInPlace),
      );
    });
  }

  it('goes back after a break or an error', async () => {
    const broken = await setUp();
    expect(await broken.pass(2)).to.deep.equal([0, 1]);
    await broken.expectAllBack();
    const failed = await setUp({}, { failsAt: 3 });
    await rejection(failed.pass(), 'Invalid amount');
    await failed.expectAllBack();
  });
});
