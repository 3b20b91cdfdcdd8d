const { Writable } = require('node:stream');
const { expect } = require('chai');
const { clContext } = require('../..');

describe('the times of frames in a pipeline', () => {
  let context;
  before(async () => {
    context = new clContext({ overlapping: true });
    await context.initialise();
  });
  after(() => context.close());

  const decoded = (...times) =>
    times.map((time) => ({ planes: [Buffer.of(1)], strides: [1], time }));

  function reader(...timings) {
    return {
      async readInto() {
        if (timings.length === 0) return 0;
        [this.time, this.duration] = timings.shift();
        return 1;
      },
      close: async () => {},
    };
  }

  async function pass(source, options, target) {
    const seen = { steps: [], writes: [] };
    const process = (step) => void seen.steps.push(step);
    const write = async (_, ...rest) => void seen.writes.push(...rest);
    await context
      .createPipeline({ inputBytes: 1, outputBytes: 1, process, ...options })
      .run(source, target ?? { write, close: async () => {}, abort: async () => {} });
    return { ...seen, times: seen.steps.map(({ time }) => time) };
  }

  it("go from a reader to each step and to the writer, and stay out of a step's rest", async () => {
    const { steps, times, writes } = await pass(reader([0, 0.5], [0.5, 2], [4], [-1, 1]));
    expect(times).to.eql([0, 0.5, 4, -1]);
    expect(writes).to.eql([
      { time: 0, duration: 0.5 },
      { time: 0.5, duration: 2 },
      { time: 4 },
      { time: -1, duration: 1 },
    ]);
    expect({ ...steps[0] }).to.have.keys('input', 'output', 'index', 'queue');
  });

  it('are shared among the parts of a frame', async () => {
    const { times, writes } = await pass(reader([1, 1], [5, 0.5]), { outputsPerInput: 2 });
    expect(times).to.eql([1, 1.5, 5, 5.25]);
    expect(writes.map(({ duration }) => duration)).to.eql([0.5, 0.5, 0.25, 0.25]);
  });

  it('last until the next frame where no duration is given', async () => {
    for (const options of [{ depth: 1 }, { neighbours: true }]) {
      const { times, writes } = await pass(decoded(0, 1, 5), { outputsPerInput: 2, ...options });
      expect(times).to.eql([0, 0.5, 1, 3, 5, 7]);
      expect(writes.map(({ duration }) => duration)).to.eql([0.5, 0.5, 2, 2, 2, 2]);
    }
    expect((await pass(decoded(3), { outputsPerInput: 2 })).times).to.eql([3, 3]);
  });

  it('come from the first source', async () => {
    const sources = { b: decoded(7, 8), a: decoded(1, 2) };
    expect((await pass(sources, { inputBytes: { a: 1, b: 1 } })).times).to.eql([1, 2]);
  });

  it('are absent where the source has none', async () => {
    for (const source of [Buffer.of(1, 2), decoded(NaN, 'noon'), reader([], [new Date(), 1])]) {
      const { steps, writes } = await pass(source);
      expect(steps.map((step) => 'time' in step)).to.eql([false, false]);
      expect(writes).to.eql([]);
    }
  });

  it('are not passed to a stream', async () => {
    const target = new Writable({ write: (_chunk, _encoding, done) => done() });
    const write = target.write.bind(target);
    const kinds = [];
    target.write = (...given) => (kinds.push(typeof given[1]), write(...given));
    await pass(decoded(1), {}, target);
    expect(kinds).to.eql(['function']);
  });
});
