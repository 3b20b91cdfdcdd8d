const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { delimiter } = require('node:path');
const { buffer } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const { quoted } = require('../../dist/cli/preview/command');
const { halved } = require('../../dist/cli/preview/halve');
const { Reel } = require('../../dist/cli/preview/reel');
const { Turns } = require('../../dist/cli/preview/turns');
const { MAIN, workspace } = require('../command/support');
const { unpack } = require('../video/support/pictures');
const { startPreview } = require('./support/browser');
const { barsClip, FRAMES, HEIGHT, WIDTH } = require('./support/clip');

const CLIP = `-$HOME "it's".y4m`;
const SHADE = `Pixel f(Pixel p, float time, float3 tint) {
  p.r = tint.x * time; p.g *= tint.y; p.b *= tint.z;
  return p;
}`;

describe("the preview's server", () => {
  const space = workspace({ [CLIP]: barsClip(), 'f.cl': SHADE });
  const cwd = space.pathOf('');
  const env = { ...process.env, PATH: cwd + delimiter + process.env.PATH };
  let preview, address;

  async function ask(path, { body, headers } = {}) {
    const method = body ? 'POST' : 'GET';
    const whole = path.startsWith('/') ? path : address.pathname + path;
    const request = http.request({
      host: '127.0.0.1',
      port: address.port,
      path: whole,
      method,
      headers,
    });
    const [response] = await once(request.end(body && JSON.stringify(body)), 'response');
    return { status: response.statusCode, bytes: await buffer(response) };
  }

  async function frameOf(body) {
    const { status, bytes } = await ask('frame', { body });
    expect(status, String(bytes.subarray(0, 200))).to.equal(200);
    return JSON.parse(bytes.subarray(4, 4 + bytes.readUInt32LE()));
  }

  before(async () => {
    const script = (name, text) =>
      fs.writeFileSync(space.pathOf(name), `#!/bin/sh\n${text}`, { mode: 0o755 });
    script('xdg-open', 'printf %s "$1" > opened');
    script('nodencl', `exec '${process.execPath}' '${MAIN}' "$@"`);
    const options = [
      '--field-order',
      'tff',
      '--deinterlace',
      '--shade',
      'f.cl',
      '--format',
      'yuv420p10le',
    ];
    preview = await startPreview([...options, '--', CLIP], { cwd, env });
    address = new URL(preview.url);
    while ((await frameOf({ frame: 0 })).version === 0) await sleep(50);
  });
  after(() => preview?.stop());

  it('opens an address on loopback, with a token', () => {
    expect(preview.url).to.match(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{32}\/$/);
    expect(String(space.read('opened'))).to.equal(preview.url);
    const port = Number(address.port).toString(16).toUpperCase().padStart(4, '0');
    expect(fs.readFileSync(`/proc/${preview.pid}/net/tcp`, 'utf8')).to.include(
      `0100007F:${port} 00000000:0000 0A`,
    );
  });

  it('refuses a request with no token, from elsewhere, or for a file', async () => {
    const statusOf = async (...args) => (await ask(...args)).status;
    expect(await statusOf('', { headers: { origin: address.origin } })).to.equal(200);
    for (const path of ['/', '/main.js', `/${'0'.repeat(32)}/`])
      expect(await statusOf(path)).to.equal(403);
    for (const headers of [
      { host: `other.test:${address.port}` },
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
    ])
      expect(await statusOf('frame', { headers, body: { frame: 0 } })).to.equal(403);
    for (const path of ['f.cl', '../server.js', '..%2fserver.js', space.pathOf('f.cl').slice(1)])
      expect(await statusOf(path)).to.equal(404);
  });

  it('names what is wrong with a request, and goes on', async () => {
    for (const [path, body, said] of [
      ['frame', { frame: -1 }, 'Invalid frame'],
      ['frame', { frame: 0, values: { tint: '1,2' } }, '--set tint'],
      ['pixel', { x: WIDTH, y: 0 }, 'Invalid x'],
    ]) {
      const { status, bytes } = await ask(path, { body });
      expect([status, String(bytes)].join())
        .to.include('422,')
        .and.include(said);
    }
    expect(await frameOf({ frame: 1e9 + 1 })).to.include({
      frame: 2 * FRAMES - 1,
      frames: 2 * FRAMES,
    });
  });

  it('gives a command that renders the codes that it shows', async () => {
    const { command } = await frameOf({ frame: 33, values: { tint: '0.7,0.5,1' } });
    const { status, stderr } = await space.launch('sh', ['-c', command], { env });
    expect(status, stderr).to.equal(0);
    const frames = space.read(`new-${CLIP}`).toString('latin1').split('FRAME\n');
    const planes = unpack('yuv420p10le', Buffer.from(frames[34], 'latin1'), WIDTH, HEIGHT);
    for (const [x, y] of [
      [31, 143],
      [33, 142],
      [64, 7],
    ]) {
      const at = (c) => (c ? (y >> 1) * (WIDTH / 2) + (x >> 1) : y * WIDTH + x);
      const { after } = JSON.parse((await ask('pixel', { body: { x, y } })).bytes);
      expect(after.codes.map(([, code]) => code)).to.eql(
        planes.map(({ values }, c) => values[at(c)]),
      );
    }
  });

  it('refuses what it cannot show, before it starts', async () => {
    for (const [args, code, said] of [
      [['-'], 2, "one clip's file"],
      [['--start', '1'], 2, 'none without a clip'],
      [['--shade', 'lost.cl'], 1, 'lost.cl'],
      [['lost.y4m'], 1, 'lost.y4m'],
      [['--port', address.port], 1, 'EADDRINUSE'],
    ]) {
      const { status, stderr } = await space.launch(process.execPath, [
        MAIN,
        'preview',
        '--no-open',
        ...args,
      ]);
      expect(status, stderr).to.equal(code);
      expect(stderr).to.include(said);
    }
  });
});

describe("the preview's parts", () => {
  it('drop a request that a newer one has overtaken', async () => {
    const turns = new Turns();
    const first = turns.take('frame', () => sleep(20, 'first'));
    await sleep(1);
    const later = ['second', 'third'].map((name) => turns.take('frame', () => name));
    expect(await Promise.all([first, ...later])).to.deep.equal(['first', undefined, 'third']);
  });

  for (const estimate of [150, 200, 900]) {
    it(`find any of 200 frames that are said to be ${estimate}, in a few buffers`, async () => {
      const buffers = new Set();
      const reel = await Reel.open((next) => ({
        ...{ frameBytes: 1, frameCount: estimate, codec: 'h264' },
        async readInto(frame) {
          buffers.add(frame);
          return next < 200 ? frame.fill(next++).length : 0;
        },
      }));
      for (const wanted of [899, ...Array.from({ length: 400 }, (_, at) => (at * 77) % 230)])
        expect((await reel.at(wanted)).bytes[0]).to.equal(Math.min(wanted, 199));
      expect(reel.count).to.equal(200);
      expect(buffers.size).to.be.below(50);
    });
  }

  it('halve a picture by the mean of each channel', () => {
    const words = Uint32Array.of(
      0xff000410,
      0xffff0420,
      0x01020304,
      0xff000830,
      0xffff0840,
      0x03040506,
    );
    const half = Uint32Array.of(0xff800628, 0x02030405);
    expect(halved({ words, width: 3, height: 2 })).to.eql({ words: half, width: 2, height: 1 });
  });

  it('quote for PowerShell on Windows', () => {
    const words = ['C:\\clips\\a.mov', 'tint=1,2', "it's $5"].map((word) => quoted(word, 'win32'));
    expect(words).to.deep.equal(['C:\\clips\\a.mov', "'tint=1,2'", "'it''s $5'"]);
  });
});
