const { expect } = require('chai');
const {
  collect,
  device,
  node,
  openContext,
  outputOf,
  read,
  refusal,
  rejection,
  sequence,
  skipUnless,
} = require('../support');
const { ADD, FOLD } = require('../support/kernels');

const POKE = `
  kernel void poke(global uint* first, global float* data, int at) { *first = 7; data[at] += 1.0f; }
  kernel void bytes(global const uchar* input, global uchar* output) {
    output[get_global_id(0)] = input[get_global_id(0)];
  }`;
const POISON = 0xdeadbeef;
const GUARD_WORDS = 2 ** 14;

async function failure(promise, code, ...patterns) {
  const error = await rejection(promise, ...patterns);
  expect(error.code).to.equal(code);
  return error;
}

for (const overlapping of [false, true]) {
  describe(`checks [${overlapping ? 'three queues' : 'one queue'}]`, () => {
    let context;
    const create = (size, owner) => context.createBuffer(size, 'readwrite', undefined, {}, owner);
    beforeEach(async () => (context = await openContext({ checks: true, overlapping })));

    it('reject a work size that is rounded up, and change nothing', async () => {
      const program = await context.createProgram(ADD, { globalWorkItems: 128 });
      const [input, output] = [await create(400), (await create(400)).fill(1)];
      for (let round = 0; round < 2; round++) {
        const error = await failure(
          program.run({ input, output, amount: 0 }, context.queue.process),
          'ERR_OUT_OF_BOUNDS',
          'Kernel add wrote past the end of output, at byte offset 400 (output[100])',
        );
        expect(error.parameter).to.equal('output');
      }
      expect(await read(output)).to.deep.equal(sequence(100, () => 0x01010101));
      await program.run({ input, output, amount: 5 }, { globalWorkItems: 100 });
      expect(await read(output)).to.deep.equal(sequence(100, () => 5));
    });

    it('reject a work size that counts bytes', async () => {
      const program = await context.createProgram(ADD);
      // Oclgrind takes long over each work-item, and reports each stray write.
      const count = /oclgrind/i.test(device.name) ? 5 : 20_000;
      for (const output of [await create(4 * count), new Uint32Array(count)]) {
        const run = program.run(
          { input: new Uint32Array(count), output, amount: 1 },
          { globalWorkItems: 4 * count },
        );
        await failure(
          run,
          'ERR_OUT_OF_BOUNDS',
          `output[${count}]`,
          'in bytes',
          `output has ${count}`,
        );
      }
    });

    it('give the pattern where a kernel leaves a discarded buffer unwritten', async () => {
      const program = await context.createProgram(ADD, { globalWorkItems: 1 });
      const [input, output] = [await create(4), await create(Uint32Array.of(1, 2, 3))];
      await program.run({ input, output, amount: 4 });
      output.discard();
      await program.run({ input, output, amount: 5 });
      await program.run({ input, output: output.subarray(8), amount: 6 });
      expect(await read(output)).to.deep.equal([5, POISON, 6]);
    });

    it('guard both ends of buffers, regions and arrays for 64 KiB', async () => {
      const program = await context.createProgram(POKE, { globalWorkItems: 1 });
      const [whole, outer, first] = [await create(16), await create(64), new Uint32Array(1)];
      const array = new Float32Array(16);
      for (const data of [whole, outer.subarray(20, 36), array.subarray(4, 8)]) {
        for (const at of [-GUARD_WORDS, -1, 4, 3 + GUARD_WORDS]) {
          await failure(
            program.run({ first, data, at }),
            'ERR_OUT_OF_BOUNDS',
            `poke wrote ${at < 0 ? 'before the start' : 'past the end'} of data`,
            `offset ${4 * at} (data[${at}])`,
          );
        }
      }
      const all = [...(await read(whole)), ...(await read(outer)), ...array, ...first];
      expect(all).to.deep.equal(all.map(() => 0));
    });

    it('catch one byte that is copied from past the end of the input', async () => {
      const program = (await context.createProgram(POKE)).kernel('bytes');
      for (const size of [1, 2, 3, 4]) {
        const [input, output] = [new Uint8Array(size), new Uint8Array(size)];
        const run = program.run({ input, output }, { globalWorkItems: size + 1 });
        await failure(run, 'ERR_OUT_OF_BOUNDS', `output[${size}]`);
      }
    });

    it('give a pattern to a read with no hostAccess', async () => {
      const program = await context.createProgram(ADD, { globalWorkItems: 2 });
      const [input, output] = [await create(Uint32Array.of(1, 2)), await create(8)];
      await program.run({ input, output, amount: 1 });
      await context.waitFinish();
      expect([...output.as(Uint32Array)]).to.deep.equal([POISON, POISON]);
      expect(await read(output)).to.deep.equal([2, 3]);
      await context.fillBuffer(output, 0);
      expect(output.readUInt32LE()).to.equal(POISON);
    });

    it('reject the command after a write with no hostAccess, once', async () => {
      const program = await context.createProgram(ADD, { globalWorkItems: 2 });
      const [input, output] = [await create(8), await create(8)];
      const run = () => program.run({ input, output, amount: 1 }, context.queue.process);
      const REMEDY = "hostAccess('writeonly')";
      await run();
      input[5] = 9;
      await failure(run(), 'ERR_HOST_ACCESS', 'input of kernel add at byte offset 5', REMEDY);
      await run();
      for (const command of [
        () => output.hostAccess('none', context.queue.load),
        () => context.fillBuffer(output, 0),
        () => context.copyBuffer(output, input),
        () => output.hostAccess('readonly'),
      ]) {
        output[2] = 9;
        await failure(command(), 'ERR_HOST_ACCESS', 'offset 2', REMEDY);
      }
      expect(await read(output)).to.deep.equal([1, 1]);
      output[0] = 9;
      await failure(run(), 'ERR_HOST_ACCESS', 'output of kernel add');

      await input.hostAccess('writeonly');
      input[0] = 9;
      await run();
      expect(await read(output)).to.deep.equal([10, 1]);
    });

    it('reject the command after a write to a discarded buffer', async () => {
      const data = await create(4);
      data.discard();
      data[1] = 1;
      await failure(data.hostAccess('none'), 'ERR_HOST_ACCESS', 'offset 1');
    });

    it('see a kernel write an image', async function () {
      skipUnless(this, device.imageSupport, 'images');
      const program = await context.createProgram(
        'kernel void k(write_only image2d_t image) { write_imagef(image, (int2)(0), (float4)(5)); }',
      );
      const dims = { width: 2, height: 1 };
      const image = await context.createBuffer(
        new Float32Array(8).fill(1),
        'writeonly',
        'none',
        dims,
      );
      await program.run({ image }, { globalWorkItems: 1 });
      expect(image.readUInt32LE()).to.equal(POISON);
      expect(await read(image, Float32Array)).to.deep.equal([5, 5, 5, 5, 1, 1, 1, 1]);
    });

    it('report a write after the last release, with both stacks', async () => {
      const makeFrame = async () => await create(8, 'player');
      const dropFrame = (frame) => frame.release();
      const STORY = /Buffer 0 of player was written at byte offset 3[^]*makeFrame[^]*dropFrame/;
      const frame = await makeFrame();
      dropFrame(frame);
      frame[3] = 1;
      await failure(makeFrame(), 'ERR_BUFFER_RELEASED', STORY);

      expect(await makeFrame()).to.equal(frame);
      frame[3] = 2;
      dropFrame(frame);
      frame[3] = 3;
      await context.close();
      expect(context.logger.lines.warn).to.have.length(1);
      expect(context.logger.lines.warn[0]).to.match(STORY);
    });

    it('refuse a command that would write a released buffer', async () => {
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const [data, other] = [await create(4, 'player'), await create(4)];
      data.release();
      for (const [command, name] of [
        [() => program.run({ data, value: 1 }), 'data of kernel fold'],
        [() => data.hostAccess('writeonly'), 'hostAccess'],
        [() => context.fillBuffer(data, 1), 'fillBuffer'],
        [() => context.copyBuffer(other, data), 'copyBuffer'],
      ]) {
        await failure(command(), 'ERR_BUFFER_RELEASED', name);
      }
    });

    it('let a buffer be released while its commands go on', async () => {
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const source = Buffer.alloc(2 ** 20, 1);
      const pending = [];
      for (const round of sequence(12)) {
        const data = await create(source.length, 'player');
        pending.push(data.hostAccess('writeonly', source.fill(round)));
        if (round % 2) pending.push(program.run({ data, value: 1 }), data.hostAccess('readonly'));
        data.release();
      }
      await Promise.all(pending);
      await context.close();
      expect(context.logger.lines.warn).to.deep.equal([]);
    });
  });
}

describe('checks', () => {
  it('give the pattern until waitFinish completes a read', async () => {
    const context = await openContext({ checks: true, overlapping: true });
    const [data, last] = await Promise.all([4, 4].map((n) => context.createBuffer(n, 'readwrite')));
    for (const buffer of [data, last]) await context.fillBuffer(buffer, 1);
    await data.hostAccess('readonly', 2);
    await collect(1);
    expect(data.readUInt32LE()).to.equal(POISON);
    await context.waitFinish(2);
    expect(data.readUInt32LE()).to.equal(0x01010101);
    await last.hostAccess('readonly', 2);
    await context.close();
    expect(last.readUInt32LE()).to.equal(0x01010101);
  });

  it('tell at close who made the buffers that were never released', async () => {
    const context = await openContext({ checks: true });
    const create = (owner) => context.createBuffer(4, 'readwrite', undefined, {}, owner);
    const loseFrames = async () => {
      await Promise.all(sequence(3, () => create('mixer')));
    };
    const keepFrame = async () => await create('player');
    await loseFrames();
    await collect();
    const kept = await keepFrame();
    await context.close();
    expect(kept).to.have.length(0);
    const [warning, ...others] = context.logger.lines.warn;
    expect(warning).to.match(/3 buffers of mixer[^]*loseFrames[^]*1 buffer of player[^]*keepFrame/);
    expect(others).to.deep.equal([]);
  });

  it('are turned on by NODENCL_CHECKS, unless the program has chosen', async () => {
    const script = `
      const { clContext } = require('nodencl');
      (async () => {
        for (const checks of [undefined, false]) {
          const context = new clContext({ checks }, { warn() {} });
          const data = await context.createBuffer(4, 'readwrite');
          await context.fillBuffer(data, 0);
          console.log(data.readUInt32LE());
          await context.close();
        }
      })()`;
    const output = await outputOf(node(['-e', script], { env: { NODENCL_CHECKS: '1' } }));
    expect(output.trim().split(/\s+/).map(Number)).to.deep.equal([POISON, 0]);
    await refusal(openContext({ checks: 'yes' }), 'checks');
  });
});
