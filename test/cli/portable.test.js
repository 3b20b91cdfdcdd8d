// The commands on any system and device, Windows included.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { bin } = require('../../package.json');
const { device, node, outputOf, ROOT, temporaryFolder } = require('../support');

const nodencl = (args, options) => node([join(ROOT, bin.nodencl), ...args], options);

describe('the nodencl command, on any system', () => {
  it('lists and examines the device', async () => {
    expect(await outputOf(nodencl(['devices']))).to.include(device.name);
    const { loader, devices } = JSON.parse(await outputOf(nodencl(['doctor', '--json'])));
    expect(loader).to.match(/OpenCL/i);
    expect(devices.find(({ name }) => name === device.name).checks[0].bytesPerSecond).to.be.above(
      0,
    );
  });

  it('checks a file with CRLF line ends, and names a header by its own path', async () => {
    const folder = temporaryFolder('größe (x86) ');
    const header = join(folder, 'my headers', 'types.h');
    fs.mkdirSync(join(folder, 'my headers'));
    fs.writeFileSync(join(folder, 'k.cl'), '#include "types.h"\r\nkernel void k(real by) {}\r\n');
    const check = () => nodencl(['check', 'k.cl', '-I', 'my headers'], { cwd: folder });

    fs.writeFileSync(header, '#define REAL \\\r\n  float\r\ntypedef REAL real;\r\n');
    expect(await outputOf(check())).to.equal('kernel void k(real by)\n');

    fs.writeFileSync(header, '\r\ntypedef floot real;\r\n');
    const { status, stdout } = await check();
    expect(status).to.equal(1);
    expect(stdout)
      .to.include(`${join('my headers', 'types.h')}:2:9: error:`)
      .and.not.include('\r');
  });

  it('says what to do where there is no loader', async () => {
    const env = { NODENCL_LIBRARY: join(temporaryFolder(), 'absent') };
    const { status, stdout } = await nodencl(['devices'], { env });
    expect(status).to.equal(1);
    expect(stdout).to.include(env.NODENCL_LIBRARY);
  });
});
