const { expect } = require('chai');
const { OpenCLError } = require('nodencl');
const {
  collect,
  device,
  itInEveryMode,
  openContext,
  read,
  refusal,
  rejection,
  sequence,
  skipUnless,
} = require('../support');
const { FOLD, SLOW, slowTurns } = require('../support/kernels');

const owned = (context, owner, size = 16) =>
  context.createBuffer(size, 'readwrite', 'none', undefined, owner);

describe('the pool', () => {
  it('counts references, and hands a released buffer out afresh', async () => {
    const context = await openContext();
    const first = await owned(context, 'one');
    Object.assign(first, { timestamp: 3, loadstamp: 4 });
    first.addRef();
    first.release();
    expect([first.refs, first.reserved]).to.deep.equal([1, true]);
    expect((await owned(context, 'one')).index).to.not.equal(first.index);
    first.release();
    expect([first.refs, first.reserved]).to.deep.equal([0, false]);
    const again = await context.createBuffer(16, 'readwrite', 'none', {}, 'two', 'new id');
    const { index, owner, id, refs, timestamp, loadstamp } = again;
    expect({ index, owner, id, refs, timestamp, loadstamp }).to.deep.equal({
      index: first.index,
      owner: 'two',
      id: 'new id',
      refs: 1,
      timestamp: 0,
      loadstamp: 0,
    });
  });

  it('reuses only for the same size, direction and image, and only for an owner', async () => {
    const context = await openContext();
    const dims = { width: 2, height: 1 };
    const idle = await context.createBuffer(32, 'readonly', 'none', dims, 'owner');
    idle.release();
    for (const args of [
      [48, 'readonly', 'none', dims, 'owner'],
      [32, 'readwrite', 'none', dims, 'owner'],
      [32, 'readonly', 'none', { width: 1, height: 2 }, 'owner'],
      [32, 'readonly', 'none', undefined, 'owner'],
      [32, 'readonly', 'none', dims],
    ]) {
      expect((await context.createBuffer(...args)).index).to.not.equal(idle.index);
    }
    const again = await context.createBuffer(
      Buffer.alloc(33, 7).subarray(1),
      'readonly',
      'none',
      { ...dims },
      'owner',
    );
    expect([again.index, again[31]]).to.deep.equal([idle.index, 7]);
  });

  itInEveryMode(
    'never hands out a buffer that a kernel still writes',
    async ({ context, create, queue }) => {
      const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
      const fold = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const pooled = () => create(4, 'readwrite', undefined, 'owner');
      const busy = await Promise.all(sequence(5, pooled));
      for (const data of busy) {
        slow.run({ data, turns: slowTurns(device) / 20, value: 99 }, queue.process);
        data.release();
      }
      const fresh = [];
      for (let count = 0; count < 5; count++) {
        fresh.push(await pooled());
        fresh.at(-1).writeUInt32LE(1);
      }
      expect(busy).to.include(fresh[0]);
      for (const data of fresh) {
        await fold.run({ data, value: 0 }, queue.process);
        expect(await read(data)).to.deep.equal([31]);
      }
    },
  );

  it('warns of addRef and release on an unreserved buffer', async () => {
    const context = await openContext();
    const buffer = await owned(context, 'owner');
    buffer.release();
    buffer.release();
    buffer.addRef();
    expect([buffer.refs, buffer.reserved]).to.deep.equal([0, false]);
    expect(context.logger.lines.warn.map((line) => line.split(':')[0])).to.deep.equal([
      'release',
      'addRef',
    ]);
  });

  it('lists, logs and frees by owner', async () => {
    const context = await openContext();
    const [a, b, c, loose] = [
      await owned(context, 'one', 10),
      await owned(context, 'one', 20),
      await owned(context, 'two', 40),
      await owned(context, undefined, 80),
    ];
    b.release();
    expect(context.buffers).to.have.ordered.members([a, b, c]);
    context.logBuffers();
    expect(context.logger.lines.log).to.deep.equal([
      `${a.index}: one 10 bytes, refs 1, reserved`,
      `${b.index}: one 20 bytes, refs 0, unreserved`,
      `${c.index}: two 40 bytes, refs 1, reserved`,
    ]);
    expect(context.memoryStats()).to.deep.equal({
      liveBytes: 150,
      reservedBytes: 50,
      idleBytes: 20,
      maxPoolBytes: Math.floor(device.globalMemSize / 2),
      owners: {
        one: { liveBytes: 30, reservedBytes: 10, idleBytes: 20 },
        two: { liveBytes: 40, reservedBytes: 40, idleBytes: 0 },
      },
    });
    context.releaseBuffers('one');
    expect([a, b, c, loose].map(({ length }) => length)).to.deep.equal([0, 0, 40, 80]);
    expect(context.buffers).to.have.members([c]);
    expect(() => context.releaseBuffers()).to.throw(/Invalid owner/);
  });

  it('frees the least recently used to stay within maxPoolBytes', async () => {
    const context = await openContext({ maxPoolBytes: 100 });
    const [a, b, c] = [
      await owned(context, 'o', 30),
      await owned(context, 'o', 31),
      await owned(context, 'o', 32),
    ];
    for (const buffer of [b, a, c]) buffer.release();
    const large = await owned(context, 'o', 33);
    expect(context.buffers).to.have.members([a, c, large]);
    await refusal(b.hostAccess(), 'buffer', 'maxPoolBytes');
    const beyond = await owned(context, 'o', 200);
    expect(context.buffers).to.have.members([large, beyond]);
  });

  it('counts an image that is a second allocation', async function () {
    skipUnless(this, device.imageSupport, 'images');
    const context = await openContext({ memory: 'staged', maxPoolBytes: 100 });
    const create = (dims) => context.createBuffer(64, 'readwrite', 'none', dims, 'owner');
    const image = await create({ width: 2, height: 2 });
    expect(context.memoryStats().reservedBytes).to.equal(128);
    image.release();
    expect(context.buffers).to.deep.equal([]);
    // Padded rows pass through a buffer of their own.
    await create({ width: 1, height: 2, rowPitch: 32 });
    expect(context.memoryStats().reservedBytes).to.equal(64 + 32 + 32);
  });

  it('tells the next index', async () => {
    const context = await openContext();
    for (const size of [1, 2]) {
      const { bufIndex } = context;
      expect((await owned(context, 'owner', size)).index).to.equal(bufIndex);
    }
  });

  it('frees its idle buffers for a task of checkAlloc, which gets two attempts', async () => {
    const context = await openContext();
    const [idle, reserved] = [await owned(context, 'one'), await owned(context, 'two')];
    idle.release();
    let calls = 0;
    const failing = (times, code) => async () => {
      if (calls++ < times) throw new OpenCLError(code, code);
      return 'result';
    };
    expect(await context.checkAlloc(failing(0))).to.equal('result');
    await rejection(context.checkAlloc(failing(9, 'CL_INVALID_VALUE')), 'CL_INVALID_VALUE');
    expect([calls, idle.length]).to.deep.equal([2, 16]);

    const FULL = 'CL_MEM_OBJECT_ALLOCATION_FAILURE';
    expect(await context.checkAlloc(failing(3, FULL))).to.equal('result');
    expect([calls, idle.length, reserved.length]).to.deep.equal([4, 0, 16]);
    await rejection(context.checkAlloc(failing(9, FULL)), FULL);
    expect(calls).to.equal(6);
    await refusal(context.checkAlloc(), 'task');
  });

  it('loses reserved buffers that were dropped, and keeps idle ones', async () => {
    const context = await openContext();
    await (async () => {
      await owned(context, 'dropped', 100);
      await owned(context, undefined, 200);
      (await owned(context, 'idle', 400)).release();
    })();
    await collect();
    expect(context.memoryStats()).to.include({ liveBytes: 400, reservedBytes: 0, idleBytes: 400 });
  });

  it('releases or frees on Symbol.dispose', async () => {
    const context = await openContext();
    const [pooled, loose] = [await owned(context, 'owner'), await owned(context)];
    loose.addRef();
    loose.release();
    for (const buffer of [pooled, loose, pooled, loose]) buffer[Symbol.dispose]();
    expect([pooled.length, pooled.reserved, loose.length]).to.deep.equal([16, false, 0]);
    expect(context.logger.lines.warn).to.deep.equal([]);
  });
});
