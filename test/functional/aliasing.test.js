// One run that is given the same memory twice.
const { expect } = require('chai');
const { device, itInEveryMode, openContext, read, sequence, skipUnless } = require('../support');

// The barrier keeps the compiler from moving the read before the write.
const SOURCE = `
  kernel void writeThenRead(global const uint* reader, global uint* writer, uint from, uint to, global uint* seen) {
    writer[to] = 1000;
    barrier(CLK_GLOBAL_MEM_FENCE);
    *seen = reader[from];
  }`;
const ALIGNED = device.memBaseAddrAlign / 32;

/** What the reader sees of a word that the writer has just set. Each is a range of words. */
async function seenIn(program, words, [reader, writer], word) {
  const seen = new Uint32Array(1);
  await program.run({
    reader: words.subarray(...reader),
    writer: words.subarray(...writer),
    from: word - reader[0],
    to: word - writer[0],
    seen,
  });
  return seen[0];
}

/** The reader's range, the writer's, a word in both, and whether the reader sees the new value. */
const CASES = [0, 3, ALIGNED].flatMap((start) => {
  const [whole, part] = [
    [0, 4 * ALIGNED],
    [start, start + 2 * ALIGNED],
  ];
  const shifted = part.map((word) => word + ALIGNED);
  return [
    [whole, part, start + 1, false],
    [part, whole, start + 1, false],
    [part, shifted, shifted[0], false],
    [part, part, start + 1, true],
    [whole, whole, start + 1, true],
  ];
});
const WORDS = sequence(4 * ALIGNED);

describe('a const argument that overlaps a writable one', () => {
  itInEveryMode('has the old bytes, unless it is the same region', async ({ context, create }) => {
    const program = await context.createProgram(SOURCE, { globalWorkItems: 1 });
    for (const [reader, writer, word, isInPlace] of CASES) {
      const data = await create(Uint32Array.from(WORDS));
      const seen = await seenIn(program, data.as(Uint32Array), [reader, writer], word);
      expect(seen, `${reader} and ${writer}`).to.equal(isInPlace ? 1000 : word);
      expect(await read(data)).to.deep.equal(WORDS.with(word, 1000));
    }
  });

  for (const [kind, options] of [['plain'], ['resizable', { maxByteLength: 2 ** 20 }]]) {
    it(`means the same for a ${kind} array`, async () => {
      const program = await (await openContext()).createProgram(SOURCE, { globalWorkItems: 1 });
      for (const [reader, writer, word, isInPlace] of CASES) {
        const words = new Uint32Array(new ArrayBuffer(4 * WORDS.length, options));
        words.set(WORDS);
        const seen = await seenIn(program, words, [reader, writer], word);
        expect(seen, `${reader} and ${writer}`).to.equal(isInPlace ? 1000 : word);
        expect([...words]).to.deep.equal(WORDS.with(word, 1000));
      }
    });
  }

  itInEveryMode('has the old bytes where one is an image', async function ({ context, create }) {
    skipUnless(this, device.imageSupport, 'images');
    const readsImage = await context.createProgram(
      `kernel void readsImage(read_only image2d_t reader, global float4* writer, global float4* seen) {
        *writer = 9;
        barrier(CLK_GLOBAL_MEM_FENCE);
        *seen = read_imagef(reader, (int2)(0));
      }
      kernel void writesImage(global const float4* reader, write_only image2d_t writer, global float4* seen) {
        write_imagef(writer, (int2)(0), (float4)(9));
        barrier(CLK_GLOBAL_MEM_FENCE);
        *seen = *reader;
      }`,
      { globalWorkItems: 1 },
    );
    for (const program of [readsImage, readsImage.kernel('writesImage')]) {
      const data = await create(Float32Array.of(1, 2, 3, 4), 'readwrite', { width: 1, height: 1 });
      const seen = new Float32Array(4);
      await program.run({ reader: data, writer: data, seen });
      expect([...seen], program.name).to.deep.equal([1, 2, 3, 4]);
      expect(await read(data, Float32Array)).to.deep.equal([9, 9, 9, 9]);
    }
  });
});
