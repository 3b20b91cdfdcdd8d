// What only Windows has. This runs under Wine, with the OpenCL.dll of ./wine-opencl.
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { expect } = require('chai');
const { bin } = require('../../package.json');
const { execute, node, outputOf, ROOT, temporaryFolder } = require('../support');

const SAXPY = join('examples', 'saxpy.js');

describe('on Windows', () => {
  it('runs the prebuilt binary', () => {
    const loaded = process.report
      .getReport()
      .sharedObjects.filter((path) => path.endsWith('.node'));
    expect(loaded).to.have.length(1);
    expect(loaded[0]).to.include(join(ROOT, 'prebuilds', 'win32-x64'));
  });

  it(`loads in Node 20 under another name, and holds the caller's memory there`, async () => {
    const host = join(dirname(process.execPath), 'other-host.exe');
    const mocha = [require.resolve('mocha/bin/mocha.js'), '--fail-zero'];
    const files = ['callers-memory', 'buffers'].map((name) => `test/functional/${name}.test.js`);
    await outputOf(
      execute(host, [...mocha, ...files, '-g', "the caller's memory|shares aligned memory"]),
    );
  });

  it('loads from a folder whose name is not ASCII', async () => {
    const cwd = temporaryFolder('Zoë 映像 ');
    // Node 22's cpSync garbles such names on Windows.
    for (const path of ['package.json', 'dist', 'prebuilds', SAXPY])
      await fs.promises.cp(join(ROOT, path), join(cwd, path), { recursive: true });
    expect(await outputOf(node([SAXPY], { cwd }))).to.equal(await outputOf(node([SAXPY])));
  });

  it('has doctor name the exception with which a driver crashes', async () => {
    const { status, stdout } = await node([bin.nodencl, 'doctor'], {
      env: { TEST_DRIVER_BREAK: 'crash' },
    });
    expect(status).to.equal(1);
    expect(stdout).to.include('the driver crashed (0xC0000005, access violation)');
  });
});
