const fs = require('node:fs');
const { dirname, join } = require('node:path');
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

  it('prints pictures, defaults, ranges and warnings', async () => {
    const text = `Pixel f(Pixel p, Picture input, Picture other, [[range(0, 40)]] float by = 8) {
      if (p.g = 1) return pixelAt(input, 0, 0);
      return sampleAt(other, by, 0);
    }`;
    const { status, stdout } = await check(text);
    expect(status).to.equal(0);
    expect(stdout).to.include(`${file}:2:15: warning: this assigns`);
    expect(stdout).to.include('A shade function, with Picture other, float by = 8 (0 to 40)\n');
  });

  it('says why a function runs a pixel at a time, with its line', async () => {
    const { status, stdout } = await check('Pixel f(Pixel p) {\n  goto end;\n  end: return p;\n}');
    expect(status).to.equal(0);
    expect(stdout).to.include(`It runs a pixel at a time, for goto at ${file}:2`);
  });

  it('finds a header beside the file, and blames that for its own errors', async () => {
    const header = join(dirname(file), 'beside.h');
    fs.writeFileSync(header, '\nfloat twice(float v) { return 2 * w; }\n');
    const { status, stdout } = await check(`#include "beside.h"\n${WARM}`);
    expect(status).to.equal(1);
    expect(stdout).to.include(`${header}:2:35: error: use of undeclared identifier 'w'`);
  });

  it("takes a file whose header has a Pixel of its own as kernels' source", async () => {
    const header = 'typedef float4 Pixel;\nkernel void clear(global Pixel* all) { all[0] = 0; }\n';
    fs.writeFileSync(join(dirname(file), 'own.h'), header);
    const { stdout } = await check('#include "own.h"\nPixel same(Pixel p) { return p; }\n');
    expect(stdout).to.include('kernel void clear(');
  });
});
