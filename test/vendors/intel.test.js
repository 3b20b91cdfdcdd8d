const { expect } = require('chai');
const { device, openContext, read } = require('../support');
const { FOLD } = require('../support/kernels');
const { configure, report } = require('../faults/driver');

describe("with the habits of Intel's integrated GPUs", () => {
  it('the device has coarse SVM and no double', () => {
    expect(device).to.deep.include({ vendorId: 0x8086, doubleFPConfig: [] });
    expect(device.svmCapabilities).to.deep.equal(['CL_DEVICE_SVM_COARSE_GRAIN_BUFFER']);
  });

  it('a buffer of any size is memory that the driver shares, with no transfer', async () => {
    const context = await openContext();
    const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
    configure({});
    const data = await context.createBuffer(12, 'readwrite');
    await program.run({ data, value: 5 });
    expect(await read(data)).to.deep.equal([5, 0, 0]);
    expect(report().calls).to.not.have.any.keys('clEnqueueReadBuffer', 'clEnqueueWriteBuffer');
    expect(report().violations).to.deep.equal([]);
  });

  it("the caller's memory is shared only in whole pages, and sizes that divide by 64", async () => {
    const context = await openContext();
    // WebAssembly's memory starts on a page.
    const { buffer } = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
    const isShared = async (offset, size) =>
      (await context.createBuffer(new Uint8Array(buffer, offset, size), 'readwrite')).shared;
    expect([
      await isShared(0, 64),
      await isShared(4096, 68),
      await isShared(8320, 64),
    ]).to.deep.equal([true, false, false]);
  });
});
