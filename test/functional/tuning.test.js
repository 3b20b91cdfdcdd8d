const { expect } = require('chai');
const { device, openContext, read, refusal, sequence, skipUnless } = require('../support');
const { FOLD, fold } = require('../support/kernels');

describe('tune', () => {
  for (const overlapping of [false, true]) {
    it(`tries sizes on copies, and ranks them [overlapping ${overlapping}]`, async () => {
      const context = await openContext({ overlapping });
      const program = await context.createProgram(FOLD, { globalWorkItems: 4 });
      const data = await context.createBuffer(Uint32Array.of(1, 2, 3, 4), 'readwrite');
      const table = await program.tune({ data, value: 5 });
      expect(table.map((row) => String(row.workItemsPerGroup))).to.have.members([
        '0',
        '1',
        '2',
        '4',
      ]);
      const times = table.map((row) => row.time);
      expect(times).to.deep.equal(times.toSorted((first, second) => first - second));
      expect(table.map((row) => row.adopted)).to.deep.equal([true, false, false, false]);
      expect(await read(data)).to.deep.equal([1, 2, 3, 4]);
      expect(context.memoryStats().liveBytes).to.equal(16);
      await program.run({ data, value: 5 }, { globalWorkItems: 3 });
      expect(await read(data)).to.deep.equal([fold(1, 5), fold(2, 5), fold(3, 5), 4]);
    });
  }

  it('rejects sizes whose output differs, and adopts one that is right', async () => {
    const context = await openContext();
    const program = await context.createProgram(
      `kernel void k(global int* out, global int* groups, int report) {
      out[get_global_id(0)] = report ? get_local_size(0) : get_local_size(0) >= 4;
      groups[get_group_id(0)] = 0;
    }`,
      { globalWorkItems: 8, workItemsPerGroup: 4 },
    );
    const [out, groups] = [new Int32Array(8), new Int32Array(2)];
    const table = await program.tune({ out, groups, report: false });
    const rejected = table.filter((row) => row.rejected && row.workItemsPerGroup !== 0);
    expect(rejected.map((row) => row.workItemsPerGroup)).to.have.deep.members([[1], [2]]);
    expect([...out]).to.deep.equal(sequence(8, () => 0));
    await program.run({ out, groups: new Int32Array(8), report: true });
    if (table[0].workItemsPerGroup === 0) expect(out[0]).to.be.at.least(4);
    else expect([out[0]]).to.deep.equal(table[0].workItemsPerGroup);
    await refusal(program.tune({ out }), 'params');
  });

  it('tries no group that is too large for the local memory', async () => {
    const context = await openContext();
    const program = await context.createProgram(
      `kernel void k(global int* out, local int* tile) {
      tile[get_local_id(0)] = 1;
      out[get_global_id(0)] = tile[get_local_id(0)];
    }`,
      { globalWorkItems: 8, workItemsPerGroup: 2 },
    );
    const table = await program.tune({ out: new Int32Array(8), tile: { localBytes: 8 } });
    expect(table.map((row) => row.workItemsPerGroup)).to.have.deep.members([[1], [2]]);
  });

  for (const workItemsPerGroup of [4, 0]) {
    it(`keeps a large private array within PoCL's stack [from ${workItemsPerGroup}]`, async function () {
      const context = await openContext();
      const isPocl = context.getPlatformInfo().name === 'Portable Computing Language';
      const isCpu = device.type.includes('CL_DEVICE_TYPE_CPU');
      skipUnless(this, isPocl && isCpu, 'one stack for a work-group');
      // 128 of these overflow 8 MiB.
      const program = await context.createProgram(
        `#define LENGTH (1 << 15)
        typedef struct { int values[LENGTH]; } Table;
        typedef int Step;
        kernel void k(global int* out, Step k) {
          Table table;
          int id = get_global_id(0);
          for (int at = 0; at < LENGTH; at++) table.values[at] = at + id;
          out[id] = table.values[id * k];
        }`,
        { globalWorkItems: 256, workItemsPerGroup },
      );
      const out = new Int32Array(256);
      const table = await program.tune({ out, k: 2 });
      const tried = table.flatMap((row) => row.workItemsPerGroup);
      expect(tried).to.include.members([1, 2, 4]).and.not.include(0);
      await program.run({ out, k: 2 });
      expect([...out]).to.deep.equal(sequence(256, (id) => 3 * id));
    });
  }
});

describe('profiling', () => {
  it('times a run, and traces each queue', async () => {
    const context = await openContext({ profiling: true, overlapping: true, memory: 'staged' });
    const program = await context.createProgram(FOLD, { globalWorkItems: 4 });
    const data = await context.createBuffer(16, 'readwrite');
    await data.hostAccess('none', 0);
    const timings = await program.run({ data, value: 1 }, 1);
    await data.hostAccess('readonly', 2);
    await context.waitFinish(2);
    const { traceEvents } = JSON.parse(JSON.stringify(context.trace()));
    const tracks = traceEvents.filter(({ name }) => name === 'thread_name');
    expect(tracks.map(({ tid, args }) => [tid, args.name])).to.deep.equal([
      [0, 'load'],
      [1, 'process'],
      [2, 'unload'],
    ]);
    const spans = traceEvents.filter(({ ph }) => ph === 'X');
    expect(spans.map(({ tid, name }) => [tid, name])).to.deep.equal([
      [0, 'clEnqueueWriteBuffer'],
      [1, 'fold'],
      [2, 'clEnqueueReadBuffer'],
    ]);
    expect(spans[1].ts).to.be.at.least(spans[0].ts);
    expect(spans[2].ts).to.be.at.least(spans[1].ts);
    expect(timings.kernelExec).to.equal(Math.ceil(spans[1].dur));
  });

  it('keeps only the newest 20,000 spans', async () => {
    const context = await openContext({ profiling: true });
    const data = await context.createBuffer(4, 'readwrite');
    const source = Buffer.alloc(4);
    for (let count = 0; count < 20_100; count++) await data.hostAccess('writeonly', source);
    expect(context.trace().traceEvents.filter(({ ph }) => ph === 'X')).to.have.length(20_000);
  });

  it('must be on for a trace', async () => {
    const context = await openContext();
    expect(() => context.trace()).to.throw(/Invalid profiling/);
  });
});
