const vm = require('node:vm');
const { expect } = require('chai');
const { openContext } = require('../support');

const SOURCE = `
  typedef struct { int a; float b; } Pair;
  kernel void k(global float* floats, global const uint4* vectors, global half* halves, global Pair* pairs) {}`;

async function warningsFor(makeArguments) {
  const context = await openContext();
  const program = await context.createProgram(SOURCE, { globalWorkItems: 1 });
  for (const given of await makeArguments(context)) {
    await program.run({ floats: null, vectors: null, halves: null, pairs: null, ...given });
  }
  return context.logger.lines.warn;
}

describe('an array of another element type', () => {
  it('is warned of once for each parameter', async () => {
    const warnings = await warningsFor(async (context) => [
      { floats: new Float32Array(4) },
      { floats: Float64Array.of(1, 2, 3, 4) },
      { floats: new Int32Array(4) },
      { vectors: (await context.createBuffer(16, 'readonly')).as(Float32Array) },
      { halves: vm.runInNewContext('new Float32Array(2)') },
    ]);
    expect(warnings).to.have.length(3);
    expect(warnings[0]).to.match(/^floats: .*Float64Array.*"global float\* floats".*Float32Array/);
    expect(warnings[1]).to.match(/^vectors: .*Float32Array.*uint4\*.*Uint32Array/);
    expect(warnings[2]).to.match(/^halves: .*Float32Array.*half\*.*Uint16Array/);
  });

  it('is neither bytes, nor an array for a struct', async () => {
    const warnings = await warningsFor(async (context) => [
      { floats: Buffer.alloc(16), vectors: new Uint8Array(16), pairs: new Float64Array(1) },
      { floats: new ArrayBuffer(16), vectors: new DataView(new ArrayBuffer(16)) },
      { floats: await context.createBuffer(16, 'readwrite'), halves: new Uint16Array(2) },
      { floats: new (class extends Float32Array {})(4), vectors: new Uint32Array(4) },
    ]);
    expect(warnings).to.deep.equal([]);
  });
});
