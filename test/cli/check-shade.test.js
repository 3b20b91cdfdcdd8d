const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { node, temporaryFolder } = require('../support');

const WARM =
  '// A kernel it is not.\nPixel warm(Pixel p, float amount) {\n  p.r *= amount;\n  return p;\n}\n';

describe('nodencl check, given a shade function', () => {
  const file = join(temporaryFolder(), 'warm.cl');
  const check = (text, ...args) => {
    fs.writeFileSync(file, text);
    return node(['dist/cli/main.js', 'check', file, ...args]);
  };

  it('prints its values', async () => {
    const stdout = 'A shade function, with float amount\n';
    expect(await check(WARM)).to.include({ status: 0, stdout });
    expect((await check(WARM, '-D', 'A')).stderr).to.include('-I or -D');
  });

  it('places an error in the file', async () => {
    const { status, stdout } = await check(WARM.replace('*= amount', '*= amuont'));
    expect(status).to.equal(1);
    expect(stdout).to.include(`${file}:3:10: error: use of undeclared identifier 'amuont'`);
  });
});
