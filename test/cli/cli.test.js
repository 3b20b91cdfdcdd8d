const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { buildTestDriver, onlyDrivers, runTool } = require('../../scripts/test-builds');
const { bin, version } = require('../../package.json');
const { device, node, outputOf, temporaryFolder } = require('../support');

const nodencl = (args, env) => node([bin.nodencl, ...args], { env });

async function json(args, env) {
  const { status, stdout } = await nodencl([...args, '--json'], env);
  const report = JSON.parse(stdout);
  expect(report.ok).to.equal(status === 0);
  return { status, ...report };
}

function fileWith(contents, name = 'kernel.cl', folder = temporaryFolder()) {
  fs.writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

describe('the nodencl command', () => {
  it('prints help and its version, and refuses bad arguments', async () => {
    expect(await outputOf(nodencl(['--help']))).to.match(/devices[^]*doctor[^]*check[^]*--json/);
    expect(await outputOf(nodencl(['--version']))).to.equal(`${version}\n`);
    for (const args of [
      [],
      ['list'],
      ['check'],
      ['devices', 'x'],
      ['devices', '--fast'],
      ['doctor', '--timeout', 'soon'],
    ]) {
      const { status, stdout, stderr } = await nodencl(args);
      expect([status, stdout], args.join(' ')).to.deep.equal([2, '']);
      expect(stderr).to.include('Usage');
    }
  });

  it('lists devices', async () => {
    expect(await outputOf(nodencl(['devices']))).to.match(
      /^0 +0 +.*Portable Computing Language.* GiB +coarse, fine$/m,
    );
    const { devices } = await json(['devices'], onlyDrivers('pocl', 'rusticl'));
    expect(devices.map(({ svm }) => svm)).to.have.deep.members([['coarse', 'fine'], []]);
    expect(devices.map(({ name }) => name)).to.include(device.name);
  });

  it('says what to install where there is no device', async () => {
    for (const command of ['devices', 'doctor', 'bench']) {
      const { status, stdout } = await nodencl([command], onlyDrivers());
      expect(status).to.equal(1);
      expect(stdout).to.include('pocl-opencl-icd');
    }
  });
});

describe('nodencl doctor', () => {
  it('runs a kernel with each memory type of each device', async () => {
    const report = await json(['doctor'], onlyDrivers('pocl', 'oclgrind', 'rusticl'));
    expect(report).to.include({ status: 0 });
    expect(report.loader).to.include('libOpenCL');
    expect(report.drivers).to.have.length(3);
    const checks = report.devices.flatMap((each) => each.checks);
    expect(checks.map(({ type }) => type)).to.have.members([
      'none',
      'none',
      'none',
      'coarse',
      'fine',
    ]);
    for (const check of checks)
      expect(Math.min(check.latencyMicroseconds, check.bytesPerSecond)).to.be.above(0);
  });

  for (const [how, said] of [
    ['crash', 'crashed (SIGABRT)'],
    ['hang', 'hung for 20 s'],
  ]) {
    it(`reports a device that would ${how}, and tries the next`, async () => {
      const env = {
        POCL_DEVICES: 'pthread pthread',
        NODENCL_LIBRARY: await buildTestDriver(),
        TEST_DRIVER_BREAK: how,
      };
      const { status, stdout } = await nodencl(['doctor', '--timeout', '20'], env);
      expect(status).to.equal(1);
      expect(stdout)
        .to.include(`FAILED: the driver ${said}`)
        .and.match(/Device 0\.1[^]*fine +ok[^]*1 of 2/);
    });
  }

  it('tries the other drivers when one crashes as it loads', async () => {
    const folder = temporaryFolder();
    const source = fileWith(
      '__attribute__((constructor)) void load(void) { __builtin_trap(); }',
      'bad.c',
      folder,
    );
    await runTool('gcc', ['-shared', '-fPIC', source, '-o', join(folder, 'bad.so')]);
    fileWith(join(folder, 'bad.so'), 'bad.icd', folder);
    fs.cpSync(onlyDrivers('pocl').OCL_ICD_VENDORS, folder, { recursive: true });
    const { status, drivers, devices } = await json(['doctor'], { OCL_ICD_VENDORS: folder });
    expect(status).to.equal(1);
    expect(drivers[0].state).to.include('crashed');
    expect(devices.map(({ name, checks }) => [name, checks.length])).to.deep.equal([
      [device.name, 3],
    ]);
  });
});

describe('nodencl check', () => {
  const SOURCE =
    '// größe\n#include "types.h"\nkernel void scale(global real* data, real by) { *data *= by * GAIN; }\n';

  it('prints signatures, however the file was saved', async () => {
    const folder = temporaryFolder('with space ');
    fileWith('typedef float real;', 'types.h', folder);
    const marked = `\uFEFF${SOURCE.replaceAll('\n', '\r\n')}`;
    for (const contents of [
      SOURCE,
      marked,
      Buffer.from(marked, 'utf16le'),
      Buffer.from(SOURCE, 'utf16le'),
      Buffer.from(SOURCE, 'latin1'),
    ]) {
      const output = await outputOf(
        nodencl(['check', fileWith(contents, 'kernel.cl', folder), '-D', 'GAIN=1 + 1']),
      );
      expect(output).to.equal('kernel void scale(global real* data, real by)\n');
    }
  });

  it('prints errors as a compiler does', async () => {
    const file = fileWith('kernel void k() {\n  int a = b;\n}\n');
    const message = "use of undeclared identifier 'b'";
    expect(await nodencl(['check', file])).to.include({
      status: 1,
      stdout: `${file}:2:11: error: ${message}\n    int a = b;\n            ^\n`,
    });
    expect((await json(['check', file])).diagnostics).to.deep.equal([
      { file, line: 2, column: 11, severity: 'error', message },
    ]);
    expect((await json(['check', `${file}.absent`])).error.message).to.include('Invalid file');
  });
});
