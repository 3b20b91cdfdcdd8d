// A buffer as the source of another's bytes is read in its turn, like any other argument.
const { expect } = require('chai');
const { device, itInEveryMode, openContext, read, sequence } = require('../support');
const { ADD, SLOW, slowTurns } = require('../support/kernels');

const turns = slowTurns(device) / 16;
/** One that would be copied at the call, and one that would not. */
const SIZES = [8, 2 ** 17];

describe('a buffer as a source', () => {
  itInEveryMode('is read between the commands around it', async ({ context, create, queue }) => {
    const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
    const other = await openContext({ memory: 'staged', overlapping: true });
    for (const size of SIZES) {
      const [source, near] = [await create(size), await create(size)];
      const far = await other.createBuffer(size, 'readwrite');
      const farther = await other.createBuffer(size, 'readwrite');
      await Promise.all([
        slow.run({ data: source, turns, value: 42 }, queue.process),
        near.hostAccess('writeonly', source),
        far.hostAccess('writeonly', source),
        other.copyBuffer(far, farther, 1),
        slow.run({ data: source, turns: 0, value: 7 }, queue.process),
      ]);
      const firsts = await Promise.all([near, far, farther, source].map((each) => read(each)));
      expect(firsts.map(([first]) => first)).to.deep.equal([42, 42, 42, 7]);
    }
  });

  it('may go to and fro between contexts with no await, as a region too', async () => {
    const contexts = [await openContext({ memory: 'staged' }), await openContext()];
    const adds = await Promise.all(
      contexts.map((context) => context.createProgram(ADD, { globalWorkItems: 2 })),
    );
    const buffers = await Promise.all(contexts.map((each) => each.createBuffer(8, 'readwrite')));
    await Promise.all(
      sequence(20, (round) => round % 2).flatMap((from) => [
        adds[from].run({ input: buffers[from], output: buffers[from], amount: 1 }),
        buffers[1 - from].hostAccess('writeonly', buffers[from]),
      ]),
    );
    expect(await read(buffers[0])).to.deep.equal([20, 20]);
    void contexts[0].fillBuffer(buffers[0].subarray(4), 1);
    await buffers[1].hostAccess('writeonly', buffers[0].subarray(4));
    expect(await read(buffers[1])).to.deep.equal([0x01010101, 20]);
    void contexts[0].fillBuffer(buffers[0].subarray(4), 2);
    await buffers[0].hostAccess('writeonly', buffers[0].subarray(4));
    expect(await read(buffers[0])).to.deep.equal([0x02020202, 0x02020202]);
  });

  it('gives its newest bytes to createBuffer and to a pipeline', async () => {
    const context = await openContext({ memory: 'staged', overlapping: true });
    const source = await context.createBuffer(4, 'readwrite');
    (await context.createBuffer(4, 'readwrite', 'none', {}, 'pool')).release();
    for (const [value, owner] of [[1], [2, 'pool']]) {
      void context.fillBuffer(source, value, 1);
      const copy = context.createBuffer(source, 'readwrite', 'none', {}, owner);
      void context.fillBuffer(source, 3, 1);
      expect([...(await copy)]).to.deep.equal([value, value, value, value]);
    }
    const process = ({ input, output, queue }) => context.copyBuffer(input, output, queue);
    const pipeline = context.createPipeline({ inputBytes: 4, outputBytes: 4, process });
    const seen = [];
    for await (const frame of pipeline.frames(source)) seen.push(...frame);
    expect(seen).to.deep.equal([3, 3, 3, 3]);
  });

  it('is copied at the call if it is small and the host has it, or after its close', async () => {
    const [context, other] = [await openContext(), await openContext()];
    const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
    const data = await context.createBuffer(4, 'readwrite');
    const source = await other.createBuffer(Uint32Array.of(5), 'readwrite');
    void slow.run({ data, turns, value: 1 });
    const copied = data.hostAccess('writeonly', source);
    source[0] = 6;
    await copied;
    expect(await read(data)).to.deep.equal([5]);
    await other.close();
    await data.hostAccess('writeonly', source);
    expect(await read(data)).to.deep.equal([6]);
  });
});
