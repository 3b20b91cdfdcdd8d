const { setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const { createPipeline, OpenCLError } = require('nodencl');
const { openContext, refusal, sequence } = require('../support');

const lost = () => Object.assign(new OpenCLError('CL_DEVICE_NOT_AVAILABLE', 'gone'), { errno: -2 });
const clipOf = (count) => Buffer.from(sequence(count));

/** Two contexts that copy a byte, and call `before` first with their number and the step. */
async function setUp(before, options) {
  const contexts = [
    await openContext({ overlapping: true }),
    await openContext({ overlapping: true, memory: 'staged' }),
  ];
  const taken = [[], []];
  const setup = async (context) => async (step) => {
    const device = contexts.indexOf(context);
    taken[device].push(step.index);
    await before?.(device, step, taken[device].length);
    await context.copyBuffer(step.next ?? step.input, step.output, step.queue);
  };
  const shape = { inputBytes: 1, outputBytes: 1, ...options };
  const pipeline = await createPipeline(contexts, { ...shape, setup });
  const seen = [];
  async function pass(source) {
    seen.length = 0;
    try {
      for await (const frame of pipeline.frames(source)) seen.push(frame[0]);
    } finally {
      for (const context of contexts) expect(context.memoryStats().reservedBytes).to.equal(0);
    }
    return seen;
  }
  const warnings = () => contexts.flatMap(({ logger }) => logger.lines.warn);
  return { contexts, pass, seen, taken, warnings };
}

describe('a pipeline over several contexts', () => {
  it('uses all, keeps the order, and does each frame once', async () => {
    const { pass, taken, warnings } = await setUp();
    expect(await pass(clipOf(40))).to.deep.equal(sequence(40));
    expect(taken.flat()).to.have.members(sequence(40));
    for (const indices of taken) expect(indices).to.not.be.empty;
    expect(warnings()).to.deep.equal([]);
  });

  it('gives the faster more, and holds no more than its depth', async () => {
    const { contexts, pass, seen, taken } = await setUp((device) => device === 0 && sleep(150), {
      depth: 2,
    });
    function* source() {
      for (let index = 0; index < 60; index++) {
        expect(index - seen.length).to.be.below(2 * 2);
        yield Buffer.of(index);
      }
    }
    expect(await pass(source())).to.deep.equal(sequence(60));
    expect(taken[1].length).to.be.above(2 * taken[0].length);
    for (const context of contexts) expect(context.memoryStats().liveBytes).to.be.at.most(8);
  });

  for (const failing of [0, 1]) {
    it(`does again the frames of context ${failing} when it fails, with one warning`, async () => {
      const { pass, taken, warnings } = await setUp(
        (device, _step, count) => {
          if (device === failing && count >= 2) throw lost();
        },
        { neighbours: true },
      );
      const expected = sequence(30, (index) => Math.min(index + 1, 29));
      expect(await pass(clipOf(30))).to.deep.equal(expected);
      const count = taken[failing].length;
      expect(await pass(clipOf(30))).to.deep.equal(expected);
      expect(taken[failing]).to.have.length(count);
      expect(warnings()).to.have.length(1);
      expect(warnings()[0]).to.match(/has failed.*gone/);
    });
  }

  it('goes on when one is closed in mid-stream', async () => {
    const { contexts, pass, warnings } = await setUp((device, _step, count) => {
      if (device === 1 && count === 2) void contexts[1].close();
    });
    expect(await pass(clipOf(30))).to.deep.equal(sequence(30));
    expect(warnings()).to.have.length(1);
  });

  it("raises the last device's failure, or the caller's own error, after the frames before", async () => {
    for (const [error, warningCount] of [
      [lost(), 1],
      [new TypeError('mine'), 0],
    ]) {
      const { pass, seen, warnings } = await setUp((_device, { index }) => {
        if (index === 9) throw error;
      });
      expect(await pass(clipOf(30)).catch((reason) => reason)).to.equal(error);
      expect(seen).to.deep.equal(sequence(9));
      expect(warnings()).to.have.length(warningCount);
    }
  });

  it('refuses bad arguments by name', async () => {
    const context = await openContext();
    const good = { inputBytes: 1, outputBytes: 1, setup: () => () => undefined };
    for (const contexts of [context, [], [{}], [context, context]])
      await refusal(createPipeline(contexts, good), 'contexts');
    await refusal(createPipeline([context], { ...good, setup: 1 }), 'setup');
    await refusal(createPipeline([context], { ...good, setup() {} }), 'result of setup');
    await refusal(createPipeline([context], { ...good, inputBytes: { a: 0 } }), 'inputBytes.a');
  });
});
