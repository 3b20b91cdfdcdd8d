const { expect } = require('chai');
const { clContext } = require('nodencl');
const {
  BUFFER_TYPES,
  closeContexts,
  hasType,
  openContext,
  read,
  recordingLogger,
  rejection,
  sequence,
} = require('../support');
const { ADD, FOLD, fold } = require('../support/kernels');
const { configure, handlesLeft, report } = require('./driver');

const KERNEL = 'clEnqueueNDRangeKernel';
const CL_INVALID_OPERATION = -59;

describe('with a driver that fails', () => {
  beforeEach(() => configure({}));
  afterEach(() => configure({}));

  /** A program and buffers that have run once, so that later runs resolve at the call. */
  async function warmUp(params) {
    const context = await openContext(params);
    const program = await context.createProgram(ADD, { globalWorkItems: 1 });
    const [input, middle, output] = await Promise.all(
      sequence(3, () => context.createBuffer(4, 'readwrite')),
    );
    await program.run({ input, output: middle, amount: 0 });
    await program.run({ input: middle, output, amount: 0 });
    await context.waitFinish();
    return { context, program, input, middle, output };
  }

  for (const fault of ['failCall', 'failEvent']) {
    it(`a run names the call, the code and its caller [${fault}]`, async () => {
      const { program, input, output } = await warmUp();
      configure({ [fault]: { call: KERNEL, status: CL_INVALID_OPERATION } });
      async function callerOfRun() {
        await program.run({ input, output, amount: 1 });
      }
      const error = await rejection(callerOfRun(), `${KERNEL} failed with CL_INVALID_OPERATION`);
      expect(error).to.include({ code: 'CL_INVALID_OPERATION', errno: -59, call: KERNEL });
      expect(error.stack).to.include('callerOfRun');
      await program.run({ input, output, amount: 2 });
      expect(await read(output)).to.deep.equal([2]);
    });

    it(`waitFinish rejects, once, with a failure that came after its promise [${fault}]`, async () => {
      const { context, program, input, output } = await warmUp({ overlapping: true });
      configure({ [fault]: { call: KERNEL } });
      await program.run({ input, output, amount: 1 }, 1);
      await context.waitFinish(0);
      await rejection(context.waitFinish(1), KERNEL);
      await context.waitFinish(1);
    });

    it(`a frame made from a failed run is never read in silence [${fault}]`, async () => {
      const { program, input, middle, output } = await warmUp({ overlapping: true });
      configure({ [fault]: { call: KERNEL } });
      await program.run({ input, output: middle, amount: 1 }, 1);
      await program.run({ input: middle, output, amount: 1 }, 1);
      await rejection(output.hostAccess('readonly'), KERNEL);
      await program.run({ input, output, amount: 5 }, 1);
      expect(await read(output)).to.deep.equal([5]);
    });

    it(`a failed transfer loses nothing [${fault}]`, async () => {
      const { program, input, output } = await warmUp({ memory: 'staged' });
      await input.hostAccess('writeonly', Uint32Array.of(7));
      configure({ [fault]: { call: 'clEnqueueWriteBuffer' } });
      await rejection(program.run({ input, output, amount: 1 }), 'clEnqueueWriteBuffer');
      await program.run({ input, output, amount: 1 });
      configure({ [fault]: { call: 'clEnqueueReadBuffer' } });
      await rejection(output.hostAccess('readonly'), 'clEnqueueReadBuffer');
      expect(await read(output)).to.deep.equal([8]);
    });

    it(`a pipeline stops at the frame whose kernel failed [${fault}]`, async () => {
      const { context, program } = await warmUp({ overlapping: true });
      const process = ({ input, output, queue }) =>
        program.run({ input, output, amount: 1 }, queue);
      const pipeline = context.createPipeline({ inputBytes: 4, outputBytes: 4, process });
      configure({ [fault]: { call: KERNEL, skip: 5 } });
      const seen = [];
      const consume = async () => {
        for await (const frame of pipeline.frames(Uint32Array.from(sequence(20))))
          seen.push(frame.readUInt32LE());
      };
      await rejection(consume(), KERNEL);
      expect(seen).to.deep.equal([1, 2, 3, 4, 5]);
      expect(context.memoryStats().reservedBytes).to.equal(0);
    });
  }

  for (const call of [KERNEL, 'clSetKernelArg']) {
    it(`a run that fails in a burst takes none of the others with it [${call}]`, async () => {
      const context = await openContext({ overlapping: true });
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const values = sequence(300, (index) => index + 1);
      for (const failing of [0, 1, 100, 299]) {
        const data = await context.createBuffer(4, 'readwrite', 'none');
        await program.run({ data, value: 0 }, 1);
        await context.waitFinish(1);
        configure({ failCall: { call, skip: failing } });
        await Promise.all(values.map((value) => program.run({ data, value }, 1)));
        await rejection(context.waitFinish(1), call);
        expect(await read(data)).to.deep.equal([values.toSpliced(failing, 1).reduce(fold, 0)]);
      }
    });
  }

  it('runProgram does not run a kernel twice when only the copy back has failed', async () => {
    const { context, program, output } = await warmUp();
    configure({ failCall: { call: 'clEnqueueReadBuffer' } });
    await rejection(
      context.runProgram(program, { input: output, output: new Uint32Array(1), amount: 1 }),
      'CL_OUT_OF_RESOURCES',
    );
    expect(report().calls[KERNEL]).to.equal(1);
  });

  for (const [title, fault] of [
    ['its event fails after it wrote', { failEvent: { call: KERNEL, afterRunning: true } }],
    ['its status cannot be read', { failCall: { call: 'clGetEventInfo', count: 1e6 } }],
  ]) {
    it(`runProgram does not run a kernel twice when ${title}`, async () => {
      const { context, program, output } = await warmUp();
      configure(fault);
      const error = await rejection(
        context.runProgram(program, { input: output, output, amount: 1 }),
        'CL_OUT_OF_RESOURCES',
      );
      expect(error.mayHaveRun).to.equal(true);
      configure({});
      expect(await read(output)).to.deep.equal([1]);
    });
  }

  for (const [fault, call] of [
    ['failCall', KERNEL],
    ['failCall', 'clEnqueueCopyBuffer'],
    ['failEvent', 'clEnqueueWriteBuffer'],
  ]) {
    it(`runProgram tries again when the kernel never started [${fault} ${call}]`, async () => {
      const { context, program, output } = await warmUp();
      const unaligned = (await context.createBuffer(Uint32Array.of(0, 6), 'readonly')).subarray(4);
      configure({ [fault]: { call } });
      await context.runProgram(program, { input: unaligned, output, amount: 1 });
      expect(report().lastFault).to.equal(call);
      expect(await read(output)).to.deep.equal([7]);
    });
  }

  it('close logs a failure that nobody has waited for', async () => {
    const { context, program, input, output } = await warmUp({ overlapping: true });
    configure({ failEvent: { call: KERNEL } });
    await program.run({ input, output, amount: 1 }, 1);
    await context.close();
    expect(context.logger.lines.error.join()).to.include(KERNEL);
  });

  for (const type of BUFFER_TYPES.filter(hasType)) {
    it(`an allocation frees the idle buffers and tries once more [${type}]`, async () => {
      await closeContexts();
      expect(await handlesLeft()).to.deep.equal([]);
      const context = await openContext();
      const create = (size) => context.createBuffer(size, 'readwrite', type, undefined, 'owner');
      configure({ memoryLimit: 10_000 });
      await (async () => (await create(6000)).release())();
      const second = await create(7000);
      expect(context.buffers).to.have.members([second]);
      expect((await rejection(create(7000))).code).to.equal('CL_MEM_OBJECT_ALLOCATION_FAILURE');
      expect(second).to.have.length(7000);
    });
  }

  it('an allocation waits for the memory that a closed context has left', async () => {
    expect(await handlesLeft()).to.deep.equal([]);
    const [closing, context] = [await openContext(), await openContext()];
    configure({ memoryLimit: 10_000, svmFreeDelayMs: 100 });
    const held = [];
    await (async () => held.push(await closing.createBuffer(6000, 'readwrite', 'coarse')))();
    await closing.close();
    held.pop();
    expect(await context.createBuffer(7000, 'readwrite', 'coarse')).to.have.length(7000);
  });

  for (const overlapping of [false, true]) {
    it(`runProgram recovers when memory runs out at first use [overlapping ${overlapping}]`, async () => {
      const context = await openContext({ overlapping });
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const create = (size) => context.createBuffer(size, 'readwrite', 'none', undefined, 'owner');
      configure({ memoryLimit: 10_000, commitAtFirstUse: true });
      const first = await create(6000);
      await context.runProgram(program, { data: first, value: 1 });
      first.release();
      const data = await create(7000);
      await rejection(program.run({ data, value: 2 }), 'CL_MEM_OBJECT_ALLOCATION_FAILURE');
      const params = { data, value: 3 };
      const running = context.runProgram(program, params);
      params.value = 4;
      await running;
      expect((await read(data))[0]).to.equal(3);
    });
  }

  it('a build error says so when there is no log', async () => {
    configure({ emptyBuildLog: true });
    const error = await rejection(
      (await openContext()).createProgram('kernel void k() { x }'),
      'no build log',
    );
    expect(error).to.deep.include({
      code: 'CL_BUILD_PROGRAM_FAILURE',
      buildLog: '',
      diagnostics: [],
    });
  });

  it('initialise can be tried again', async () => {
    const context = new clContext({}, recordingLogger());
    configure({ failCall: { call: 'clCreateContext' } });
    await rejection(context.initialise(), 'clCreateContext');
    await context.initialise();
    await context.close();
  });

  it('a context that is dropped with no close releases everything', async () => {
    await (async () => {
      const context = new clContext({ overlapping: true }, recordingLogger());
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const data = await context.createBuffer(4, 'readwrite', undefined, undefined, 'owner');
      await program.run({ data, value: 1 });
      data.release();
      expect(report().handles).to.include('clCreateContext');
    })();
    expect(await handlesLeft()).to.deep.equal([]);
  });
});
