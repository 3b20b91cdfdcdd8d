// How the addon holds JavaScript's memory differs with the compiler and the runtime.
const { setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const { collect, device, openContext, read, sequence } = require('../support');
const { ADD, FOLD, fold, SLOW, slowTurns } = require('../support/kernels');

const SIZE = 4 * 2 ** 20;
const ROUNDS = 6;

/** The bytes of all ArrayBuffers that V8 has allocated and not yet freed. */
const allocated = () => process.memoryUsage().arrayBuffers;

describe("the caller's memory", () => {
  const USES = {
    'shared or copied by createBuffer': async ({ context }, bytes) => {
      for (let offset = 0, isShared = false; offset < 256 && !isShared; offset += 16) {
        const part = bytes.subarray(offset, offset + 64);
        const buffer = await context.createBuffer(part, 'readwrite');
        isShared = buffer.shared;
        buffer.freeAllocation();
      }
    },
    'a source': ({ target }, bytes) => target.hostAccess('writeonly', bytes),
    'a plain array': ({ program }, data) => program.run({ data, value: 1 }),
  };
  for (const [name, use] of Object.entries(USES)) {
    it(`is let go after it was ${name}`, async () => {
      const context = await openContext({ memory: 'unified' });
      const program = await context.createProgram(FOLD, { globalWorkItems: 1 });
      const target = await context.createBuffer(SIZE, 'readwrite');
      await collect();
      const before = allocated();
      const arrays = sequence(ROUNDS, () => new Uint8Array(SIZE));
      expect(allocated() - before).to.be.above((ROUNDS - 1) * SIZE);
      while (arrays.length > 0) await use({ context, program, target }, arrays.pop());
      for (let round = 0; round < 50 && allocated() - before >= 2 * SIZE; round++) {
        await collect(1);
        await sleep(round);
      }
      expect(allocated() - before).to.be.below(2 * SIZE);
      expect(target).to.have.length(SIZE);
    });
  }

  it('may be transferred in flight, and still arrives', async () => {
    const context = await openContext();
    const slow = await context.createProgram(SLOW, { globalWorkItems: 1 });
    const data = await context.createBuffer(SIZE, 'readwrite');
    slow.run({ data, turns: 3 * slowTurns(device), value: 0 });
    const copied = (() => {
      const { buffer } = new Uint8Array(SIZE).fill(3);
      const pending = data.hostAccess('writeonly', buffer);
      if (buffer.transfer) buffer.transfer();
      else structuredClone(buffer, { transfer: [buffer] });
      expect(buffer.byteLength).to.equal(0);
      return pending;
    })();
    await collect(2);
    Buffer.alloc(SIZE, 0xee);
    await copied;
    expect(data.equals(Buffer.alloc(SIZE, 3))).to.be.true;
  });

  for (const [kind, options] of [['plain'], ['resizable', { maxByteLength: 64 }]]) {
    it(`passes from run to run with no await, in a ${kind} array`, async () => {
      const context = await openContext({ overlapping: true });
      const folding = await context.createProgram(FOLD + ADD, { globalWorkItems: 2 });
      const output = await context.createBuffer(20, 'readwrite');
      const words = new Uint32Array(new ArrayBuffer(20, options));
      words.set([1, 2, 3, 4, 5]);
      await Promise.all([
        folding.run({ data: words.subarray(1, 3), value: 7 }, 0),
        folding.run({ data: words.subarray(2, 4), value: 8 }, 1),
        folding.kernel('add', { globalWorkItems: 5 }).run({ input: words, output, amount: 0 }, 2),
      ]);
      const expected = [1, fold(2, 7), fold(fold(3, 7), 8), fold(4, 8), 5];
      expect([[...words], await read(output)]).to.deep.equal([expected, expected]);

      words.fill(1);
      await folding.run({ data: words, value: 0 });
      expect([...words]).to.deep.equal([31, 31, 1, 1, 1]);
    });
  }
});
