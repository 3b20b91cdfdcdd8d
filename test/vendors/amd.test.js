const { expect } = require('chai');
const { device, openContext, read, sequence } = require('../support');
const { FOLD, fold } = require('../support/kernels');

describe("with AMD's habits", () => {
  it('the device has OpenCL 2.0, both kinds of SVM, and groups of 256', () => {
    expect(device).to.include({ vendorId: 0x1002, version: 'OpenCL 2.0 ', maxWorkGroupSize: 256 });
    expect(device.svmCapabilities).to.have.length(2);
  });

  for (const isAwaited of [true, false]) {
    it(`two queues give one parameter a plain and an SVM buffer ${isAwaited ? 'in turn' : 'at once'}`, async () => {
      const context = await openContext({ overlapping: true });
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const buffers = [
        await context.createBuffer(4, 'readwrite', 'none'),
        await context.createBuffer(4, 'readwrite', 'coarse'),
      ];
      const values = sequence(isAwaited ? 3 : 2000);
      for (const value of values) {
        for (const [queue, data] of buffers.entries()) {
          await program.run({ data, value }, queue);
          if (isAwaited) await context.waitFinish(queue);
        }
      }
      for (const data of buffers) expect(await read(data)).to.deep.equal([values.reduce(fold, 0)]);
    });
  }
});
