const { setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const { clContext, getPlatformInfo } = require('nodencl');
const {
  device,
  itInEveryMode,
  openContext,
  read,
  recordingLogger,
  refusal,
  rejection,
  sequence,
} = require('../support');
const { ADD, FOLD, SLOW, slowTurns } = require('../support/kernels');

const { platformIndex, deviceIndex } = device;

describe('a context', () => {
  it('has methods that work as callbacks', async () => {
    const context = new clContext({ platformIndex, deviceIndex }, recordingLogger());
    const { logBuffers, getPlatformInfo: platformOf, checkContext } = context;
    expect(checkContext).to.throw('initialise()');
    expect(context.bufIndex).to.equal(0);
    (await context.createBuffer(4, 'readwrite', undefined, undefined, 'owner')).release();
    checkContext();
    logBuffers();
    expect(context.logger.lines.log).to.deep.equal(['0: owner 4 bytes, refs 0, unreserved']);
    expect(platformOf().devices[deviceIndex].name).to.equal(device.name);
    await context.close();
    expect(checkContext).to.throw('close()');
  });

  it('has its queues, params and logger from construction', () => {
    const [params, logger] = [{ overlapping: true }, recordingLogger()];
    const context = new clContext(params, logger);
    expect(context.queue).to.deep.equal({ load: 0, process: 1, unload: 2 });
    expect(context).to.include({ params, logger, context: undefined });
    expect(context.buffers).to.deep.equal([]);
    expect(new clContext().queue).to.deep.equal({ load: 0, process: 0, unload: 0 });
    expect(new clContext().logger).to.equal(console);
    expect(new clContext(logger).logger).to.equal(logger);
    for (const name of ['params', 'logger', 'buffers'])
      expect(Reflect.set(context, name, 1)).to.be.false;
  });

  it('initialises once, and then describes itself', async () => {
    const context = await openContext({ overlapping: true });
    const info = context.context;
    await Promise.all([context.initialise(), context.initialise()]);
    expect(context.context)
      .to.equal(info)
      .and.include({ platformIndex, deviceIndex, numQueues: 3 });
    expect(Boolean(info.svmCaps & 1)).to.equal(device.svmCapabilities.length > 0);
    expect(info).to.have.own.property('createProgram');
    expect(info).to.have.own.property('createBuffer');
    expect(await info.createBuffer(8, 'readonly')).to.have.length(8);
    expect(context.getPlatformInfo()).to.deep.equal(getPlatformInfo()[platformIndex]);
  });

  it('initialises on first use, and is silent', async () => {
    const logger = recordingLogger();
    const context = new clContext({ platformIndex, deviceIndex }, logger);
    expect(context.getPlatformInfo().devices[deviceIndex].name).to.equal(device.name);
    const [program, data] = await Promise.all([
      context.createProgram(FOLD, { globalWorkItems: 1 }),
      context.createBuffer(4, 'readwrite'),
      context.waitFinish(),
    ]);
    await context.runProgram(program, { data, value: 7 });
    expect(await read(data)).to.deep.equal([7]);
    await context.close();
    expect(logger.lines).to.deep.equal({ log: [], warn: [], error: [] });
  });

  for (const [params, parameter] of [
    [{ platformIndex }, 'deviceIndex'],
    [{ deviceIndex }, 'platformIndex'],
    [{ platformIndex: 99, deviceIndex }, 'platformIndex'],
    [{ platformIndex, deviceIndex: -1 }, 'deviceIndex'],
    [{ platformIndex, deviceIndex: '0' }, 'deviceIndex'],
    [{ device: 'no such thing' }, 'device'],
    [{ device: '' }, 'device'],
  ]) {
    it(`rejects ${JSON.stringify(params)} with the list of devices`, async () => {
      await refusal(new clContext(params).initialise(), parameter, device.name);
    });
  }

  it('is chosen by part of a name, in any case', async () => {
    const context = new clContext({ device: device.name.slice(1, -1).toUpperCase() });
    expect(context.device.name).to.equal(device.name);
  });

  it('refuses bad options by name', async () => {
    for (const [name, value] of [
      ['memory', 'fast'],
      ['maxPoolBytes', -1],
      ['profiling', 'yes'],
      ['polling', 0],
    ]) {
      await refusal(new clContext({ [name]: value }).initialise(), name);
    }
    await refusal(new clContext('gpu').initialise(), 'params');
    await refusal(
      new clContext({ device: 'gpu', platformIndex, deviceIndex }).initialise(),
      'device',
    );
  });

  it('refuses a bad queue, and stays usable', async () => {
    const [one, three] = [await openContext(), await openContext({ overlapping: true })];
    await refusal(one.waitFinish(1), 'queue', 'not overlapping');
    const program = await three.createProgram(FOLD, { globalWorkItems: 1 });
    const data = await three.createBuffer(4, 'readwrite');
    for (const queue of [3, -1, 0.5, NaN, '1', null]) {
      await refusal(three.waitFinish(queue), 'queue', '0, 1 or 2');
      await refusal(program.run({ data, value: 1 }, queue), 'queue');
      await refusal(data.hostAccess('readonly', queue), 'queue');
    }
    await program.run({ data, value: 5 }, 2);
    expect(await read(data)).to.deep.equal([5]);
  });

  it('works beside others, and refuses their buffers and programs', async () => {
    const all = await Promise.all(
      sequence(3, async (amount) => {
        const context = await openContext();
        const program = await context.createProgram(ADD, { globalWorkItems: 1 });
        const input = await context.createBuffer(Uint32Array.of(10), 'readonly');
        const output = await context.createBuffer(4, 'writeonly');
        await program.run({ input, output, amount });
        return { context, program, input, output };
      }),
    );
    expect(await Promise.all(all.map(({ output }) => read(output)))).to.deep.equal([
      [10],
      [11],
      [12],
    ]);
    const [{ context, program, output }, other] = all;
    await refusal(
      program.run({ input: other.input, output, amount: 1 }),
      'input',
      'another context',
    );
    await refusal(context.runProgram(other.program, {}), 'program');
  });

  it('puts the caller in the stack of an error', async () => {
    const context = await openContext();
    async function callerOfBuild() {
      await context.createProgram('kernel void broken() { x }');
    }
    async function callerOfCreate() {
      await context.createBuffer(0, 'readonly');
    }
    expect((await rejection(callerOfBuild())).stack).to.include('callerOfBuild');
    expect((await rejection(callerOfCreate())).stack).to.include('callerOfCreate');
  });
});

describe('close', () => {
  itInEveryMode(
    'finishes queued work and leaves unowned bytes readable',
    async ({ context, create, queue }) => {
      const program = await context.createProgram(SLOW, { globalWorkItems: 1 });
      const [data, owned] = [await create(4), await create(4, 'readwrite', undefined, 'owner')];
      owned.release();
      const pending = [
        program.run({ data, turns: slowTurns(device) / 10, value: 9 }, queue.process),
        data.hostAccess('readonly', queue.unload),
      ];
      await context.close();
      await Promise.all(pending);
      expect(data.readUInt32LE()).to.equal(9);
      expect(owned).to.have.length(0);
      expect(context.buffers).to.deep.equal([]);
      expect(context.logger.lines.warn).to.deep.equal([]);
    },
  );

  it('calls done with no argument, each time', async () => {
    const context = await openContext();
    const calls = [];
    const done = (...args) => calls.push(args);
    await Promise.all([context.close(done), context.close(done)]);
    await context.close(done);
    await new clContext().close(done);
    expect(calls).to.deep.equal([[], [], [], []]);
  });

  it('settles what is pending, even during initialise', async () => {
    for (const isOpen of [false, true]) {
      const context = new clContext({ platformIndex, deviceIndex });
      if (isOpen) await context.initialise();
      const pending = Promise.allSettled([
        context.initialise(),
        context.createProgram(ADD),
        context.createBuffer(4, 'readonly', 'none', {}, 'o'),
      ]);
      await context.close();
      const outcomes = (await pending).map(({ status, reason }) => reason?.code ?? status);
      expect(outcomes).to.deep.equal(['fulfilled', 'ERR_CONTEXT_CLOSED', 'ERR_CONTEXT_CLOSED']);
    }
  });

  it('refuses every later call', async () => {
    const context = await openContext();
    const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
    const data = await context.createBuffer(4, 'readwrite');
    await context[Symbol.asyncDispose]();
    for (const call of [
      () => context.initialise(),
      () => context.createProgram(FOLD),
      () => context.createBuffer(4, 'readonly'),
      () => context.waitFinish(),
      () => context.fillBuffer(data, 0),
      () => context.runProgram(program, { data, value: 1 }),
      () => program.run({ data, value: 1 }),
      () => program.tune({ data, value: 1 }),
      () => data.hostAccess(),
    ]) {
      expect((await rejection(call(), 'close()')).code).to.equal('ERR_CONTEXT_CLOSED');
    }
    data.freeAllocation();
    expect(data).to.have.length(0);
  });

  it('waits for reserved buffers to be released', async () => {
    const context = await openContext();
    const buffer = await context.createBuffer(4, 'readwrite', undefined, undefined, 'player');
    const closed = context.close();
    await sleep(20);
    expect(buffer).to.have.length(4);
    buffer.release();
    await closed;
    expect(buffer).to.have.length(0);
    expect(context.logger.lines.warn).to.deep.equal([]);
  });

  it('frees buffers that stay reserved, and names their owners', async () => {
    const context = await openContext();
    const create = (owner) => context.createBuffer(4, 'readwrite', undefined, undefined, owner);
    const buffers = [await create('player'), await create('mixer'), await create('tidy')];
    buffers[2].release();
    await context.close();
    expect(context.logger.lines.warn).to.have.length(1);
    expect(context.logger.lines.warn[0]).to.include('player, mixer').and.not.include('tidy');
    await rejection(buffers[0].hostAccess(), 'freed by close()');
  });
});
