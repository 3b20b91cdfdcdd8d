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

  it('is warned of behind a typedef, as is a part of a struct or of a vector of three', async () => {
    const context = await openContext();
    const source = `
      #define SHORT short
      typedef int T;
      typedef SHORT Level;
      typedef global Level* Levels;
      typedef struct { float3 at; int id; } Point;
      kernel void k(global T* samples, Levels levels, global Point* points, global float3* places) {}`;
    const program = await context.createProgram(source, { globalWorkItems: 1 });
    const good = {
      samples: new Int32Array(1),
      levels: new Int16Array(1),
      points: new Float32Array(16),
      places: new Float32Array(8),
    };
    const bad = {
      samples: new Float32Array(1),
      levels: new Uint16Array(1),
      points: Buffer.alloc(48),
      places: new Float32Array(6),
    };
    const { warn } = context.logger.lines;
    await program.run({ ...good, points: bad.points });
    expect(warn).to.have.length(1);
    for (const given of [bad, bad]) await program.run(given);
    expect(warn).to.have.length(4);
    expect(warn[0]).to.match(/^points: the 48 bytes .*Point\* points.* 32 bytes each/);
    expect(warn[1]).to.match(/^samples: .*Float32Array.*"global T\* samples".*Int32Array/);
    expect(warn[2]).to.match(/^levels: .*Uint16Array.*Int16Array/);
    expect(warn[3]).to.match(/^places: the 24 bytes .* 16 bytes each/);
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
