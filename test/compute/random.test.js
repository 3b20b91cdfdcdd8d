// The header of random numbers. These run on every driver.
const { mkdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { openContext, rejection, temporaryFolder } = require('../support');
const { isOclgrind } = require('./support');
const { correlation, moments } = require('./support/statistics');

const SOURCE = `
  #include <nodencl/random.h>
  #include "nodencl/random.h"
  kernel void draw(uint4 counter, uint2 key,
                   global uint4* bits, global float4* uniform, global float4* normal) {
    uint i = get_global_id(0);
    counter.x += i;
    bits[i] = philox(counter, key);
    uniform[i] = random_uniform(counter, key);
    normal[i] = random_normal(counter, key);
  }`;

/** Counter, key and result, from the known answers that Random123 publishes for philox4x32 10. */
const KNOWN_ANSWERS = [
  '00000000 00000000 00000000 00000000 00000000 00000000 6627e8d5 e169c58d bc57ac4c 9b00dbd8',
  'ffffffff ffffffff ffffffff ffffffff ffffffff ffffffff 408f276d 41c83b0e a20bc7c6 6d5451fd',
  '243f6a88 85a308d3 13198a2e 03707344 a4093822 299f31d0 d16cfe09 94fdcceb 5001e420 24126ea1',
].map((line) => line.split(' ').map((word) => parseInt(word, 16)));

async function draw(context, counter, key, count) {
  const program = await context.createProgram(SOURCE);
  const bits = new Uint32Array(4 * count);
  const [uniform, normal] = [new Float32Array(4 * count), new Float32Array(4 * count)];
  const sizes = { globalWorkItems: count, workItemsPerGroup: 1 };
  await program.run({ counter, key, bits, uniform, normal }, sizes);
  return { bits, uniform, normal };
}

describe('nodencl/random.h', () => {
  it("gives Philox's published answers", async () => {
    const context = await openContext();
    for (const words of KNOWN_ANSWERS) {
      const { bits } = await draw(context, words.slice(0, 4), words.slice(4, 6), 1);
      expect([...bits]).to.deep.equal(words.slice(6));
    }
  });

  it('gives uniform and normal values, with no tie between them', async () => {
    const count = isOclgrind ? 2000 : 60_000;
    const { bits, uniform, normal } = await draw(await openContext(), [0, 1, 2, 3], [4, 5], count);
    const { length } = bits;
    expect(uniform.every((value, at) => value === (bits[at] >>> 8) / 2 ** 24)).to.be.true;

    // Four standard errors, of something whose deviation is 1.
    const slack = 4 / Math.sqrt(length);
    const { mean, variance } = moments(normal);
    expect(mean).to.be.closeTo(0, slack);
    expect(variance).to.be.closeTo(1, slack * Math.SQRT2);
    for (const [limit, share] of [
      [-3, 0.00135],
      [-1, 0.158655],
      [0.5, 0.691462],
      [2, 0.97725],
    ]) {
      const found = normal.filter((value) => value < limit).length / length;
      expect(found, `below ${limit}`).to.be.closeTo(share, slack * Math.sqrt(share * (1 - share)));
    }
    for (const step of [1, 2, 3, 4])
      expect(correlation(normal.slice(step), normal.slice(0, -step))).to.be.closeTo(0, slack);
  });

  it("keeps the caller's line numbers, and gives way to a header of the caller's", async () => {
    const context = await openContext();
    const include = '#include <nodencl/random.h>\n';
    const source = `${include}kernel void k(global int* out) { *out = MINE; }`;
    const error = await rejection(context.createProgram(source));
    expect(error.diagnostics[0]).to.include({ line: 2, column: 41 }).and.not.have.property('file');

    const folder = temporaryFolder();
    mkdirSync(join(folder, 'nodencl'));
    writeFileSync(join(folder, 'nodencl', 'random.h'), '#define MINE 4');
    const program = await context.createProgram(source, { includeDirs: [folder] });
    const out = new Int32Array(1);
    await program.run({ out }, { globalWorkItems: 1 });
    expect(out[0]).to.equal(4);
  });
});
