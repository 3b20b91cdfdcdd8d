const { expect } = require('chai');
const { device, itInEveryMode, openContext, read } = require('../support');
const { ADD, SLOW, slowTurns } = require('../support/kernels');

describe('discard', () => {
  itInEveryMode('leaves the bytes to earlier commands', async ({ context, create, queue }) => {
    const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
    const add = await context.createProgram(ADD, { globalWorkItems: 1 });
    const [data, output] = [await create(Uint32Array.of(5)), await create(4)];
    slow.run({ data: output, turns: slowTurns(device) / 4, value: 0 }, queue.load);
    add.run({ input: data, output, amount: 1 }, queue.process);
    expect(data.discard()).to.be.undefined;
    slow.run({ data, turns: 0, value: 9 }, queue.unload);
    expect([await read(output), await read(data)]).to.deep.equal([[6], [9]]);
  });

  itInEveryMode('keeps what the host writes afterwards', async ({ context, create }) => {
    const add = await context.createProgram(ADD, { globalWorkItems: 1 });
    const output = await create(4);
    for (const regain of [
      (input) => input.hostAccess('writeonly').then(() => input),
      (input) => (input.release(), create(4, 'readwrite', undefined, 'owner')),
    ]) {
      const first = await create(4, 'readwrite', undefined, 'owner');
      first.discard();
      const input = await regain(first);
      expect(input).to.equal(first);
      input.writeUInt32LE(40 + input.index);
      await add.run({ input, output, amount: 1 });
      expect(await read(output)).to.deep.equal([41 + input.index]);
    }
  });

  it('does not reach past a run that repeats the one before', async () => {
    const context = await openContext({ overlapping: true, memory: 'staged' });
    const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
    const data = await context.createBuffer(4, 'readwrite');
    await slow.run({ data, turns: 0, value: 0 }, 1);
    slow.run({ data, turns: slowTurns(device), value: 1 }, 0);
    slow.run({ data, turns: 0, value: 2 }, 1);
    data.discard();
    slow.run({ data, turns: 0, value: 3 }, 1);
    expect(await read(data)).to.deep.equal([3]);
  });

  it('is refused for a freed buffer, and after close', async () => {
    const context = await openContext();
    const [freed, kept] = await Promise.all([4, 4].map((n) => context.createBuffer(n, 'readonly')));
    freed.freeAllocation();
    expect(() => freed.discard()).to.throw('freed by freeAllocation()');
    await context.close();
    expect(() => kept.discard()).to.throw('closed');
  });
});
