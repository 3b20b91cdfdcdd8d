const fs = require('node:fs');
const http2 = require('node:http2');
const net = require('node:net');
const { once } = require('node:events');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const {
  collect,
  device,
  itInEveryMode,
  openContext,
  read,
  refusal,
  sequence,
  temporaryFolder,
} = require('../support');
const { ADD, FOLD, SLOW, slowTurns } = require('../support/kernels');

const turns = slowTurns(device);
const MEGABYTE = 2 ** 20;

/** Allocates and scribbles, so that memory freed too early shows. */
async function churn(context, size, type) {
  await collect(1);
  for (let count = 0; count < 3; count++) {
    (await context.createBuffer(size, 'readwrite', type)).fill(0xee);
    Buffer.alloc(size, 0xee);
  }
}

describe('a freed buffer', () => {
  itInEveryMode('has every view detached, and says what freed it', async ({ context, create }) => {
    const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
    const other = await create(8);
    for (const [free, cause] of [
      [(buffer) => buffer.freeAllocation(), 'freeAllocation()'],
      [() => context.releaseBuffers('owner'), "releaseBuffers('owner')"],
    ]) {
      const data = await create(8, 'readwrite', undefined, 'owner');
      const views = [data, data.subarray(4), data.as(Uint32Array)];
      free(data);
      free(data);
      expect(views.map(({ length }) => length)).to.deep.equal([0, 0, 0]);
      expect((await refusal(data.hostAccess(), 'buffer', cause)).code).to.equal('ERR_BUFFER_FREED');
      for (const view of views) await refusal(program.run({ data: view, value: 1 }), 'data', cause);
      await refusal(other.hostAccess('writeonly', data), 'source', cause);
      expect(() => data.as(Uint32Array)).to.throw(cause);
    }
  });

  itInEveryMode('lasts until its last command', async ({ context, create, queue }) => {
    const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
    const add = await context.createProgram(ADD, { globalWorkItems: 1 });
    const [data, output] = [await create(MEGABYTE), await create(4)];
    slow.run({ data, turns: turns / 4, value: 41 }, queue.load);
    add.run({ input: data, output, amount: 1 }, queue.process);
    data.freeAllocation();
    await churn(context, MEGABYTE, data.bufType);
    expect(await read(output)).to.deep.equal([42]);
  });

  it('is refused when a getter frees it in mid-call', async () => {
    const context = await openContext();
    const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
    const data = await context.createBuffer(4, 'readwrite');
    await refusal(
      program.run({
        data,
        get value() {
          data.freeAllocation();
          return 1;
        },
      }),
      'data',
      'freed',
    );
  });

  it('is still written whole by a pending fs.write', async () => {
    const context = await openContext();
    const file = join(temporaryFolder(), 'frame');
    const descriptor = fs.openSync(file, 'w');
    const written = await (async () => {
      const frame = (await context.createBuffer(32 * MEGABYTE, 'readwrite', 'none')).fill(7);
      const done = new Promise((resolve) => fs.write(descriptor, frame, resolve));
      frame.freeAllocation();
      return { done };
    })();
    await churn(context, 32 * MEGABYTE, 'none');
    expect(await written.done).to.be.null;
    fs.closeSync(descriptor);
    expect(fs.readFileSync(file).equals(Buffer.alloc(32 * MEGABYTE, 7))).to.be.true;
  });

  it('is still sent whole by a socket that is blocked', async () => {
    const context = await openContext();
    const server = net.createServer({ pauseOnConnect: true }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const client = net.connect(server.address().port, '127.0.0.1');
    const [[peer]] = await Promise.all([once(server, 'connection'), once(client, 'connect')]);
    await (async () => {
      const frame = (await context.createBuffer(32 * MEGABYTE, 'readwrite')).fill(7);
      client.end(frame);
      frame.freeAllocation();
    })();
    await churn(context, 32 * MEGABYTE);
    const received = Buffer.concat(await peer.toArray());
    server.close();
    expect(received.equals(Buffer.alloc(32 * MEGABYTE, 7))).to.be.true;
  });

  const FREES = {
    freeAllocation: (context, frame) => frame.freeAllocation(),
    releaseBuffers: (context) => context.releaseBuffers('owner'),
    'the pool': (context, frame) => frame.release(),
    close: (context, frame) => (frame.release(), context.close()),
  };
  for (const [name, free] of Object.entries(FREES)) {
    it(`is still sent whole to an HTTP/2 client that is paused [${name}]`, async () => {
      const size = 4 * MEGABYTE;
      const context = await openContext(name === 'the pool' ? { maxPoolBytes: 0 } : {});
      const server = http2.createServer().listen(0, '127.0.0.1');
      await once(server, 'listening');
      const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
      try {
        const response = client.request();
        const [stream] = await once(server, 'stream');
        await (async () => {
          const frame = await context.createBuffer(size, 'readwrite', undefined, {}, 'owner');
          stream.respond();
          stream.end(frame.fill(7));
          // Once the client's window is full, the server has no request in libuv.
          while (response.readableLength === 0) await sleep(5);
          await sleep(20);
          await free(context, frame);
          expect(frame).to.have.length(0);
        })();
        await churn(await openContext(), size);
        expect(Buffer.concat(await response.toArray()).equals(Buffer.alloc(size, 7))).to.be.true;
      } finally {
        client.destroy();
        server.close();
      }
    });
  }

  it('is still copied whole where it is a source', async () => {
    const context = await openContext();
    const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
    const source = (await context.createBuffer(MEGABYTE, 'readwrite')).fill(7);
    const data = await context.createBuffer(MEGABYTE, 'readwrite');
    slow.run({ data, turns, value: 1 });
    const copied = data.hostAccess('writeonly', source);
    source.freeAllocation();
    await copied;
    expect(data.equals(Buffer.alloc(MEGABYTE, 7))).to.be.true;
  });

  it('is not mistaken for a new one at the same address', async () => {
    const context = await openContext();
    const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
    for (const value of sequence(60)) {
      const data = await context.createBuffer(4, 'readwrite');
      await program.run({ data, value });
      expect(await read(data)).to.deep.equal([value]);
      data.freeAllocation();
      if (value % 10 === 0) await collect(1);
    }
  });
});

describe('memory that is dropped', () => {
  itInEveryMode('lives on in a slice', async ({ context, create, type }) => {
    const slice = await (async () => (await create(MEGABYTE)).fill(5).subarray(100, 104))();
    await churn(context, MEGABYTE, type);
    await context.close();
    await collect(1);
    expect([...slice]).to.deep.equal([5, 5, 5, 5]);
  });

  const transfer = (bytes) => {
    try {
      structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    } catch (error) {
      // Where nodencl has had to mark it as untransferable, newer versions of Node refuse.
      expect(error.name).to.equal('DataCloneError');
    }
  };
  const FATES = {
    dropped: [(size) => new ArrayBuffer(size), () => undefined],
    transferred: [(size) => new ArrayBuffer(size), transfer],
    shrunk: [
      (size) => new ArrayBuffer(size, { maxByteLength: size }),
      (bytes) => bytes.buffer.resize(0),
    ],
    'shared and dropped': [(size) => new SharedArrayBuffer(size), () => undefined],
  };

  for (const [fate, [allocate, lose]] of Object.entries(FATES)) {
    it(`still arrives when ${fate} in flight`, async () => {
      const size = 4 * MEGABYTE;
      const context = await openContext();
      const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
      const add = await context.createProgram(ADD, { globalWorkItems: 1 });
      const [data, output] = [
        await context.createBuffer(size, 'readwrite'),
        await context.createBuffer(4, 'readwrite'),
      ];
      const losing = (use) => {
        const bytes = new Uint8Array(allocate(size)).fill(3);
        const pending = use(bytes);
        lose(bytes);
        return pending;
      };
      slow.run({ data, turns: 3 * turns, value: 0 });
      const pending = [
        losing((bytes) => context.createBuffer(bytes, 'readonly')),
        losing((bytes) => data.hostAccess('writeonly', bytes)),
        losing((input) => add.run({ input, output, amount: 1 })),
        losing((bytes) => add.run({ input: output, output: bytes, amount: 1 })),
      ];
      await churn(context, size);
      const [created] = await Promise.all(pending);
      expect(created.equals(Buffer.alloc(size, 3))).to.be.true;
      expect(data.equals(created)).to.be.true;
      expect(await read(output)).to.deep.equal([0x03030304]);
    });
  }

  it('stays usable when the ArrayBuffer that a buffer wraps is transferred', async () => {
    const context = await openContext({ memory: 'unified' });
    const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
    const data = await (async () => {
      const whole = new Uint8Array(MEGABYTE).fill(1);
      let wrapped;
      for (let offset = 0; offset < 4096 && !wrapped?.shared; offset += 16) {
        wrapped = await context.createBuffer(whole.subarray(offset, offset + 64), 'readwrite');
      }
      transfer(whole);
      return wrapped;
    })();
    await churn(context, MEGABYTE);
    await program.run({ data, value: 0 });
    expect((await read(data)).slice(0, 2)).to.deep.equal([0x1f1f1f1f, 0x01010101]);
  });
});
