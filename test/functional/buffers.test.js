const assert = require('node:assert');
const { constants } = require('node:buffer');
const fs = require('node:fs');
const { join } = require('node:path');
const vm = require('node:vm');
const { expect } = require('chai');
const {
  BUFFER_TYPES,
  device,
  hasType,
  isSandboxed,
  itInEveryMode,
  openContext,
  read,
  refusal,
  sequence,
  skipUnless,
  temporaryFolder,
} = require('../support');
const { ADD, FOLD, fold } = require('../support/kernels');

const hasChecks = process.env.NODENCL_CHECKS === '1';

describe('a buffer', () => {
  itInEveryMode(
    'is a real Buffer with the members of 1.4',
    async ({ create, type, overlapping }) => {
      const buffer = await create(6, 'readonly', {}, 'owner', 'name');
      expect(Buffer.isBuffer(buffer)).to.be.true;
      expect(buffer).to.deep.equal(Buffer.alloc(6));
      Buffer.from('abc').copy(buffer.fill('-'), 1);
      assert.deepStrictEqual(buffer, Buffer.from('-abc--'));
      expect(Buffer.concat([buffer, buffer]).toString()).to.equal('-abc---abc--');
      const file = join(temporaryFolder(), 'frame');
      await fs.promises.writeFile(file, buffer);
      expect(fs.readFileSync(file, 'utf8')).to.equal('-abc--');

      const bufType = isSandboxed ? 'none' : type;
      const members = {
        numBytes: 6,
        bufDir: 'readonly',
        bufType,
        numQueues: overlapping ? 3 : 1,
        owner: 'owner',
        id: 'name',
        refs: 1,
        reserved: true,
        timestamp: 0,
        loadstamp: 0,
        shared: false,
        imageDims: {},
      };
      for (const [name, value] of Object.entries(members))
        expect(buffer[name], name).to.deep.equal(value);
      expect(buffer.creationTime).to.be.above(0);
      expect(buffer.index).to.be.a('number');
      expect(Object.hasOwn(buffer, 'hostAccess')).to.be.true;
      Object.assign(buffer, { timestamp: 5, loadstamp: 6, id: 'other' });
      expect([buffer.timestamp, buffer.loadstamp, buffer.id]).to.deep.equal([5, 6, 'other']);
    },
  );

  itInEveryMode(
    'can be written at once, and its direction is only a hint',
    async ({ context, create, queue }) => {
      const program = await context.createProgram(ADD, { globalWorkItems: 16 });
      const [first, second, third] = [
        await create(64, 'writeonly'),
        await create(64, 'readonly'),
        await create(64, 'readonly'),
      ];
      const view = third.as(Uint32Array);
      first.as(Uint32Array).set(sequence(16));
      await program.run({ input: first, output: second, amount: 100 }, queue.process);
      await program.run({ input: second, output: third, amount: 1 }, queue.process);
      await third.hostAccess('readonly');
      expect([...view]).to.deep.equal(sequence(16, (index) => index + 101));
    },
  );

  itInEveryMode('takes its contents from existing memory', async ({ context, create }) => {
    const program = await context.createProgram(FOLD, { globalWorkItems: 2 });
    const words = Uint32Array.of(9, 1, 2, 9);
    for (const contents of [
      words.subarray(1, 3),
      words.buffer.slice(4, 12),
      Buffer.from(words.buffer, 4, 8),
      new DataView(words.buffer, 4, 8),
    ]) {
      const data = await create(contents);
      await program.run({ data, value: 3 });
      expect(await read(data)).to.deep.equal([fold(1, 3), fold(2, 3)]);
    }
    expect([...words]).to.deep.equal([9, 1, 2, 9]);
  });

  for (const memory of ['unified', 'staged']) {
    it(`shares aligned memory only where it can, and never detaches it [${memory}]`, async () => {
      const context = await openContext({ memory });
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const pages = new Uint32Array(new WebAssembly.Memory({ initial: 1 }).buffer).fill(1);
      const data = await context.createBuffer(pages, 'readwrite', undefined, undefined, 'owner');
      expect(data.shared).to.equal(memory === 'unified' && !isSandboxed && !hasChecks);
      await program.run({ data, value: 2 });
      expect((await read(data))[0]).to.equal(33);
      expect(pages[0]).to.equal(data.shared ? 33 : 1);
      expect((await context.createBuffer(pages.subarray(1), 'readwrite')).shared).to.be.false;

      data.release();
      (await context.createBuffer(pages.byteLength, 'readwrite', 'none', undefined, 'next')).fill(
        0xff,
      );
      expect(pages).to.have.length(16384);
      expect(pages[1]).to.equal(1);
    });
  }

  it('has typed views of the same memory', async () => {
    const buffer = await (await openContext()).createBuffer(12, 'readwrite');
    buffer.as(Float32Array)[1] = 1.5;
    expect(buffer.readFloatLE(4)).to.equal(1.5);
    expect(() => buffer.as(Float64Array)).to.throw(/Invalid type.*12 bytes/);
    expect(() => buffer.as(Array)).to.throw(/Invalid type.*typed array/);
  });

  it('takes classes and memory from another realm', async () => {
    const realm = vm.runInNewContext('({ Uint16Array, ArrayBuffer, Array })');
    const context = await openContext();
    const buffer = await context.createBuffer(realm.Uint16Array.of(1, 2).buffer, 'readwrite');
    await buffer.hostAccess('writeonly', realm.Uint16Array.of(3));
    expect([...buffer.as(realm.Uint16Array)]).to.deep.equal([3, 2]);
    expect([...buffer.as(class extends realm.Uint16Array {})]).to.deep.equal([3, 2]);
    for (const type of [realm.Array, realm.ArrayBuffer, Object.getPrototypeOf(Uint8Array), null])
      expect(() => buffer.as(type)).to.throw(/Invalid type.*typed array/);
  });

  it('refuses bad arguments by name', async () => {
    const context = await openContext();
    const tooBig = Math.min(device.maxMemAllocSize, constants.MAX_LENGTH) + 1;
    for (const size of [0, -1, 1.5, NaN, '4', undefined, {}, [1], Buffer.alloc(0), tooBig]) {
      await refusal(context.createBuffer(size, 'readonly'), 'size');
    }
    for (const dir of [undefined, 'none', 1])
      await refusal(context.createBuffer(4, dir), 'dir', "'readwrite'");
    for (const type of ['medium', ...BUFFER_TYPES.filter((each) => !hasType(each))]) {
      await refusal(
        context.createBuffer(4, 'readonly', type),
        'type',
        ...BUFFER_TYPES.filter(hasType).map((each) => `'${each}'`),
      );
    }
    await refusal(context.createBuffer(4, 'readonly', 'none', undefined, 7), 'owner');
    expect(context.memoryStats().liveBytes).to.equal(0);
  });

  it('can be 3 GiB', async function () {
    const size = 3 * 2 ** 30;
    const isUnified = device.type.join() === 'CL_DEVICE_TYPE_CPU' && !isSandboxed && !hasChecks;
    skipUnless(
      this,
      device.maxMemAllocSize >= size && isUnified,
      'unified allocation of that size',
    );
    const context = await openContext();
    const data = await context.createBuffer(size, 'readwrite', 'none');
    const program = await context.createProgram(FOLD);
    data.writeUInt32LE(2, size - 4);
    await program.run({ data, value: 1 }, { globalWorkItems: 1, globalOffset: size / 4 - 1 });
    await data.hostAccess('readonly');
    expect(data.readUInt32LE(size - 4)).to.equal(63);
    data.freeAllocation();
  });
});

describe('hostAccess', () => {
  for (const words of [16, 300_000]) {
    itInEveryMode(
      `takes ${words} words through load, process and unload`,
      async ({ context, create, queue }) => {
        const program = await context.createProgram(ADD, { globalWorkItems: 16 });
        const [input, output] = [await create(4 * words), await create(64)];
        for (const round of [1, 2]) {
          const source = new Uint32Array(words).map((_, index) => index * round);
          await input.hostAccess('writeonly', queue.load, source);
          expect(input.equals(new Uint8Array(source.buffer))).to.be.true;
          await input.hostAccess('none', queue.load);
          await context.waitFinish(queue.load);
          await program.run({ input, output, amount: 5 }, queue.process);
          await context.waitFinish(queue.process);
          await output.hostAccess('readonly', queue.unload);
          await context.waitFinish(queue.unload);
          expect([...output.as(Uint32Array)]).to.deep.equal(
            sequence(16, (index) => index * round + 5),
          );
        }
      },
    );
  }

  itInEveryMode(
    'keeps the bytes that the host does not write',
    async ({ context, create, queue }) => {
      const program = await context.createProgram(FOLD, { globalWorkItems: 3 });
      const data = await create(12);
      await program.run({ data, value: 1 }, queue.process);
      await data.hostAccess('writeonly', Uint32Array.of(7));
      await program.run({ data, value: 0 }, queue.process);
      await data.hostAccess('writeonly', queue.load);
      data.writeUInt32LE(2, 8);
      await program.run({ data, value: 0 }, queue.process);
      await data.hostAccess();
      expect([...data.as(Uint32Array)]).to.deep.equal([7 * 31 * 31, 31 * 31, 2 * 31]);
    },
  );

  itInEveryMode('takes a source that overlaps the buffer', async ({ context, create }) => {
    const data = await create(Buffer.from('abcdef'));
    await data.hostAccess('writeonly', data.subarray(2));
    await data.hostAccess('writeonly', data);
    await context.waitFinish();
    expect(data.toString()).to.equal('cdefef');
  });

  it('cuts a long source, and warns once', async () => {
    const context = await openContext();
    const buffer = await context.createBuffer(3, 'readonly');
    await buffer.hostAccess('writeonly', Buffer.from('abcde'));
    await buffer.hostAccess('readwrite', 0, Buffer.from('vwxyz'));
    expect(buffer.toString()).to.equal('vwx');
    expect(context.logger.lines.warn).to.have.length(1);
    expect(context.logger.lines.warn[0]).to.match(/5 bytes.*3/);
  });

  it('refuses bad arguments by name', async () => {
    const buffer = await (await openContext()).createBuffer(Buffer.from('ab'), 'readonly');
    await refusal(buffer.hostAccess('write'), 'mode');
    await refusal(buffer.hostAccess('readonly', Buffer.from('xy')), 'source');
    await refusal(buffer.hostAccess('none', 0, Buffer.from('xy')), 'source');
    await refusal(buffer.hostAccess('writeonly', 0, 'xy'), 'source');
    const gone = new Uint8Array(2);
    structuredClone(gone, { transfer: [gone.buffer] });
    await refusal(buffer.hostAccess('writeonly', gone), 'source', 'detached');
    expect(buffer.toString()).to.equal('ab');
  });
});
