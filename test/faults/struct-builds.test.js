// Finding the layout of a struct takes builds, which only those who need it may pay for.
const { expect } = require('chai');
const { openContext, rejection } = require('../support');
const { configure, report } = require('./driver');

const TYPES = 'typedef struct { int a; } Box; typedef float real;';

describe('the builds for a struct', () => {
  let context;
  beforeEach(async () => (context = await openContext()));
  afterEach(() => configure({}));

  async function buildsIn(task) {
    configure({});
    await task();
    return report().calls.clBuildProgram ?? 0;
  }
  const create = (parameter) => context.createProgram(`${TYPES} kernel void k(${parameter}) {}`);

  it('are not made for a kernel that takes none', async () => {
    expect(await buildsIn(() => create('int value'))).to.equal(1);
    expect(await buildsIn(() => create('real value'))).to.equal(2);
  });

  it('are made for a pointer when it is asked for, and once', async () => {
    let program;
    expect(await buildsIn(async () => (program = await create('global Box* boxes')))).to.equal(1);
    expect(await buildsIn(() => program.struct('Box'))).to.equal(1);
    expect(await buildsIn(() => program.struct('Box'))).to.equal(0);
  });

  it('are made again after the driver failed', async () => {
    const program = await create('global Box* boxes');
    configure({ failCall: { call: 'clBuildProgram', status: -6 } });
    await rejection(program.struct('Box'), 'CL_OUT_OF_HOST_MEMORY');
    configure({});
    expect((await program.struct('Box')).size).to.equal(4);
  });
});
