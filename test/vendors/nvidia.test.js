const { expect } = require('chai');
const { device, openContext, read, rejection } = require('../support');
const { ADD, FOLD } = require('../support/kernels');
const { configure, report } = require('../faults/driver');

describe("with NVIDIA's habits", () => {
  beforeEach(() => configure({}));
  afterEach(() => configure({}));

  it('the device is discrete, with coarse SVM and regions at 512 bytes', () => {
    expect(device).to.include({ vendorId: 0x10de, memBaseAddrAlign: 4096, localMemSize: 49152 });
    expect(device.svmCapabilities).to.deep.equal(['CL_DEVICE_SVM_COARSE_GRAIN_BUFFER']);
  });

  it('tune tries other sizes for a kernel that reports one byte of local memory', async () => {
    const context = await openContext();
    const program = await context.createProgram(ADD, { globalWorkItems: 4 });
    const [input, output] = [new Uint32Array(4), new Uint32Array(4)];
    const table = await program.tune({ input, output, amount: 1 });
    expect(table.map((row) => row.workItemsPerGroup)).to.have.deep.members([0, [1], [2], [4]]);
  });

  it('source that only OpenCL C 1.2 takes is built as that', async () => {
    const source = `
      uint second(const uint pair[2]) { return pair[1]; }
      uint forward(const uint* pair) { return second(pair); }
      kernel void k(global uint* out) { uint pair[2] = { 3, 4 }; *out = forward(pair); }`;
    const context = await openContext();
    const out = new Uint32Array(1);
    await (await context.createProgram(source, { globalWorkItems: 1 })).run({ out });
    expect(out[0]).to.equal(4);
    await rejection(context.createProgram(source, { buildOptions: '-cl-std=CL3.0' }), '__generic');
  });

  for (const overlapping of [false, true]) {
    it(`no thread spins while a kernel or a transfer takes long [overlapping ${overlapping}]`, async () => {
      const context = await openContext({ overlapping });
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const data = await context.createBuffer(4, 'readwrite');
      configure({ delayMs: 100 });
      const began = performance.now();
      await program.run({ data, value: 7 }, context.queue.process);
      expect(await read(data)).to.deep.equal([7]);
      const { spunMs, calls } = report();
      expect(spunMs).to.equal(0);
      // A thread that spun on the status would ask thousands of times a millisecond.
      expect(calls.clGetEventInfo).to.be.within(3, 3 * (performance.now() - began));
    });
  }

  it('a wait that naps still reports a failed kernel', async () => {
    const context = await openContext();
    const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
    const data = await context.createBuffer(4, 'readwrite');
    configure({ delayMs: 5, failEvent: { call: 'clEnqueueNDRangeKernel' } });
    await rejection(program.run({ data, value: 1 }), 'CL_OUT_OF_RESOURCES');
  });
});
