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

  it('loads in a host of another name', async () => {
    const folder = temporaryFolder();
    const host = join(folder, 'My Editor.exe');
    fs.copyFileSync(process.execPath, host);
    fs.copyFileSync(join(dirname(process.execPath), 'OpenCL.dll'), join(folder, 'OpenCL.dll'));
    expect(await outputOf(execute(host, [SAXPY]))).to.equal(await outputOf(node([SAXPY])));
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
