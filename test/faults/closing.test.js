// A driver that never returns. Each case has a process of its own, which must be able to end.
const { expect } = require('chai');
const { node, openContext, outputOf, sequence } = require('../support');
const { FOLD } = require('../support/kernels');
const { configure, report } = require('./driver');

const hangingIn = (call, work) => `const { clContext } = require('nodencl');
  const { configure } = require(process.env.NODENCL_LIBRARY);
  const show = (what) => (error) => console.log(what, error?.code);
  (async () => {
    const context = new clContext({ closeTimeout: 300 });
    const program = await context.createProgram(${JSON.stringify(FOLD)}, { globalWorkItems: 1 });
    const data = await context.createBuffer(1 << 20, 'readwrite');
    configure({ hangIn: '${call}' });
    ${work}?.then(show('resolved'), show('work'));
    await context.close().then(show('closed'), show('close'));
  })();`;

describe('close', () => {
  afterEach(() => configure({}));

  for (const [call, work] of [
    ['clReleaseCommandQueue', 'undefined'],
    ['clReleaseMemObject', 'undefined'],
    ['clWaitForEvents', 'program.run({ data, value: 1 })'],
    ['clEnqueueReadBuffer', 'program.run({ data: new Uint32Array(1), value: 1 })'],
    ['clEnqueueNDRangeKernel', 'program.run({ data, value: 1 })'],
    [
      'clFlush',
      '(program.run({ data, value: 1 }).catch(() => {}), data.hostAccess(undefined, Buffer.alloc(1 << 20)))',
    ],
  ]) {
    it(`ends with an error when ${call} never returns, and so does the process`, async () => {
      const output = await outputOf(node(['-e', hangingIn(call, work)], { timeout: 60_000 }));
      expect(output).to.equal(
        `${work === 'undefined' ? '' : 'work ERR_DRIVER_TIMEOUT\n'}close ERR_DRIVER_TIMEOUT\n`,
      );
    });
  }

  it('waits for longer than closeTimeout while commands keep finishing', async () => {
    const context = await openContext({ overlapping: true, closeTimeout: 2000 });
    const data = await context.createBuffer(4, 'readwrite');
    await data.hostAccess('none');
    configure({ delayMs: 100 });
    await Promise.all(sequence(25, (value) => context.fillBuffer(data, value)));
    await context.close();
    expect(report().spans).to.have.length(25);
  });
});
