const { expect } = require('chai');
const { device, openContext, refusal, rejection } = require('../support');
const { ADD } = require('../support/kernels');

describe("with Apple's habits", () => {
  it('the device has OpenCL 1.2, and none of the later properties', async () => {
    expect(device).to.deep.include({ version: 'OpenCL 1.2 ', svmCapabilities: [] });
    expect(device).to.not.have.property('maxPipeArgs');
    const context = await openContext();
    await refusal(context.createBuffer(4, 'readwrite', 'coarse'), 'type', "'none'");
    await rejection(
      context.createProgram(ADD, { buildOptions: '-cl-std=CL2.0' }),
      'CL_INVALID_BUILD_OPTIONS',
    );
  });

  it('types that are spelled out get their usual names', async () => {
    const { parameters } = await (await openContext()).createProgram(ADD);
    expect(parameters.map(({ type }) => type)).to.deep.equal(['uint*', 'uint*', 'uint']);
  });
});
