const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { buildTestDriver } = require('../../scripts/test-builds');
const { drawPattern, Samples, worstError } = require('../../dist/cli/bench/pattern');
const { bin } = require('../../package.json');
const { device, node, ROOT, temporaryFolder } = require('../support');
const { makePicture, pack } = require('../video/support/pictures');

const bench = (args, env) => node([bin.nodencl, 'bench', ...args], { env });

describe('nodencl bench', () => {
  it('checks and times each chain', async () => {
    const { status, stdout, stderr } = await bench(['--json', '--timeout', '300']);
    expect([status, stderr], stdout).to.deep.equal([0, '']);
    const [{ name, size, transfers, chains, leftOut }] = JSON.parse(stdout).devices;
    expect([name, chains.length, leftOut]).to.deep.equal([device.name, 4, []]);
    expect(transfers).to.have.keys('uploadBytes', 'downloadBytes', 'copyBytes');
    for (const rate of Object.values(transfers)) expect(rate).to.be.above(0);
    for (const chain of chains) {
      expect(chain.worstError, chain.name).to.be.below(0.6);
      expect(Math.min(chain.frames, chain.streamedFrames, chain.buildSeconds)).to.be.above(0);
    }
    const nv12Bytes = 1.5 * size.width * size.height;
    const share = (2 * nv12Bytes * chains[1].frames) / transfers.copyBytes;
    expect(chains[1].shareOfCopy).to.be.closeTo(share, 1e-9);
  });

  it('reports a wrong result, and keeps it when the next chain brings the driver down', async () => {
    const preload = join(temporaryFolder(), 'bad-driver.js');
    fs.writeFileSync(
      preload,
      `const { prototype } = require(${JSON.stringify(ROOT)}).clContext;
      const { createProgram } = prototype;
      let builds = 0;
      prototype.createProgram = function (source, options) {
        if (++builds > 2) process.kill(process.pid, 'SIGKILL');
        return createProgram.call(this, source.replaceAll('get_global_id(1)', '0'), options);
      };`,
    );
    const { status, stdout } = await bench([], { NODE_OPTIONS: `--require="${preload}"` });
    expect(status).to.equal(1);
    expect(stdout).to.match(
      /GB\/s[^]*FAILED: shade, v210: a code is [\d.]+ from[^]*FAILED: the driver crashed[^]*0 of 1/,
    );
  });

  it('goes on to the next device after one that is lost, or takes the one that is named', async () => {
    const env = { NODENCL_LIBRARY: await buildTestDriver(), TEST_DRIVER_BREAK: 'crash' };
    const two = { ...env, POCL_DEVICES: 'pthread basic' };
    const { status, stdout } = await bench(['--json'], two);
    const [lost, next] = JSON.parse(stdout).devices;
    expect([status, lost.leftOut.length]).to.deep.equal([1, 4]);
    expect(lost.problem).to.include('crashed');
    expect(next.chains[0].worstError).to.be.below(0.6);
    const named = await bench(['--json', '--device', lost.name], two);
    expect(JSON.parse(named.stdout).devices.map(({ name }) => name)).to.deep.equal([lost.name]);
    expect((await bench(['--device', 'abacus'])).stderr).to.include('Invalid --device');
  });

  for (const format of ['v210', 'nv12', 'p010le', 'yuv420p']) {
    it(`packs its pattern as ${format}, and finds one sample or a shift that is wrong`, () => {
      const size = { width: 96, height: 46 };
      const [drawn, shifted] = [new Samples(format, size), new Samples(format, size)];
      drawPattern(drawn, 1, 12);
      const packed = (codeAt) => pack(format, makePicture(format, size.width, size.height, codeAt));
      expect(drawn.bytes.equals(packed((c, x, y) => drawn.get(c, x, y)))).to.equal(true);
      const errorOf = (codeAt) => {
        packed(codeAt).copy(shifted.bytes);
        return worstError(shifted, 12, (signal) => signal);
      };
      const at = (c, x, y) => drawn.get(c, x, y);
      expect(errorOf(at)).to.be.closeTo(0, 1e-9);
      expect(errorOf((c, x, y) => at(c, c ? x : Math.max(x - 1, 0), y))).to.be.above(0.99);
      for (const wrong of [0, 1, 2]) {
        const isIt = (c, x, y) => c === wrong && x === 15 && y === 15;
        expect(errorOf((...place) => at(...place) + isIt(...place))).to.be.closeTo(1, 1e-9);
      }
    });
  }
});
