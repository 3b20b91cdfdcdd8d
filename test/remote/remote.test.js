const { join } = require('node:path');
const { expect } = require('chai');
const { node, outputOf, sequence } = require('../support');
const { clientOf, startServer } = require('./servers');

describe('over PoCL-Remote', () => {
  let servers;
  beforeEach(async () => {
    servers = [];
    while (servers.length < 2) servers.push(await startServer());
  });
  afterEach(() => Promise.all(servers.map(({ stop }) => stop())));

  async function client(...args) {
    const options = { env: clientOf(servers), timeout: 110_000 };
    return JSON.parse(
      await outputOf(node([join(__dirname, 'fixtures', 'client.js'), ...args], options)),
    );
  }

  const INVERTED = sequence(120, (index) => [4095 - index * 30]);

  it('a region is read and written where it lies', async () => {
    expect(await client('regions')).to.deep.equal([
      [1024, 7],
      [2048, 8],
    ]);
  });

  it('the largest buffer makes the trip, and a larger one is refused', async () => {
    const { refusal, first } = await client('sizes');
    expect(refusal).to.match(/^Invalid size: .* 536870912 bytes/);
    expect(first).to.equal(9);
  });

  it('two servers share the frames of an effect', async () => {
    const { codes, taken, warnings, closes } = await client('stream');
    expect(codes).to.deep.equal(INVERTED);
    expect(Math.min(...taken)).to.be.above(0);
    expect({ warnings, closes }).to.deep.equal({ warnings: [], closes: ['resolved', 'resolved'] });
  });

  it('no frame is lost or repeated when a server is killed in mid-stream', async () => {
    const { codes, taken, warnings, closes } = await client('stream', servers[1].pid);
    expect(codes).to.deep.equal(INVERTED);
    expect(taken[0] + taken[1]).to.be.above(INVERTED.length);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('CL_DEVICE_NOT_AVAILABLE');
    expect(closes).to.deep.equal(['resolved', 'CL_DEVICE_NOT_AVAILABLE']);
  });

  it('every call on a lost device rejects, and the process ends', async () => {
    const [, ...later] = await client('lost', servers[0].pid);
    expect(later).to.deep.equal(Array(3).fill('CL_DEVICE_NOT_AVAILABLE'));
  });
});
