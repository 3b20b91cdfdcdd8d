// Whatever ends a pipeline, and whenever, its target gets the first frames whole and in order, and
// gets them all unless there is an error. MODEL_SEED and MODEL_RUNS vary the cases.
const { setImmediate: nextTurn, setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const fc = require('fast-check');
const { createPipeline } = require('nodencl');
const { closeContexts, openContext, sequence } = require('../support');

const COUNT = 12;
const ABORTED = new Error('aborted');
/** Longer than close() waits for reserved buffers. */
const PAST_PATIENCE_MS = 1100;

const ACTIONS = {
  close: ({ context }) => context.close(),
  dispose: ({ context }) => context[Symbol.asyncDispose](),
  abort: ({ stopping }) => stopping.abort(ABORTED),
  'release the frame': ({ frame }) => frame?.[Symbol.dispose](),
  'free all buffers': ({ context }) =>
    Object.keys(context.memoryStats().owners).forEach((owner) => context.releaseBuffers(owner)),
};

const cases = fc.record({
  memories: fc.array(fc.constantFrom('unified', 'staged'), { minLength: 1, maxLength: 2 }),
  depth: fc.integer({ min: 1, max: 4 }),
  neighbours: fc.boolean(),
  isReader: fc.boolean(),
  isRun: fc.boolean(),
  pauses: fc.array(fc.nat(2), { minLength: 1, maxLength: 5 }),
  events: fc.array(
    fc.record({
      action: fc.constantFrom(...Object.keys(ACTIONS)),
      place: fc.constantFrom('source', 'process', 'target'),
      index: fc.nat(COUNT - 1),
      device: fc.nat(1),
    }),
    { minLength: 1, maxLength: 3 },
  ),
});

async function play({ memories, depth, neighbours, isReader, isRun, pauses, events, stallMs }) {
  const contexts = await Promise.all(
    memories.map((memory) => openContext({ memory, overlapping: true })),
  );
  const stopping = new AbortController();
  const [seen, started] = [[], []];
  let turn = 0;
  async function reach(place, index, frame) {
    for (const event of events.filter((each) => each.place === place && each.index === index)) {
      const context = contexts[event.device % contexts.length];
      started.push(ACTIONS[event.action]({ context, stopping, frame }));
      if (stallMs) await sleep(stallMs);
    }
    await [() => undefined, nextTurn, () => sleep(1)][pauses[turn++ % pauses.length]]();
  }

  let position = 0;
  const reader = {
    async readInto(target) {
      await reach('source', position);
      return position < COUNT ? target.fill(++position).length : 0;
    },
    close: async () => {},
  };
  async function* chunks() {
    for (const chunk = Buffer.alloc(4); await reader.readInto(chunk);) yield chunk;
  }
  const pipeline = await createPipeline(contexts, {
    ...{ inputBytes: 4, outputBytes: 4, depth, neighbours },
    setup: (context) => async (step) => {
      await reach('process', step.index);
      await context.copyBuffer(step.input, step.output, step.queue);
    },
  });
  const gives = (action) => events.some((event) => event.action === action);
  async function write(frame) {
    // What has been given up may not be read afterwards.
    const early = frame.length > 0 ? [...frame] : undefined;
    await reach('target', seen.length, frame);
    const mayBeGone = gives('release the frame') || gives('free all buffers') || gives('abort');
    // A frame that is freed on its way here is missed, so an error must follow.
    if (early) seen.push(mayBeGone ? early : [...frame]);
  }
  async function pass(source, options) {
    const target = { write, close: async () => {}, abort: async () => {} };
    if (isRun) return await pipeline.run(source, target, options);
    for await (const frame of pipeline.frames(source, options)) await write(frame);
    return seen.length;
  }
  const outcome = await pass(isReader ? reader : chunks(), { signal: stopping.signal }).catch(
    (error) => error,
  );
  await Promise.all(started);

  expect(seen).to.deep.equal(sequence(seen.length, (index) => Array(4).fill(index + 1)));
  const closed = events.filter(({ action }) => action === 'close' || action === 'dispose');
  const allowed = [
    gives('abort') && ABORTED,
    gives('free all buffers') && 'ERR_BUFFER_FREED',
    new Set(closed.map(({ device }) => device % contexts.length)).size === contexts.length &&
      'ERR_CONTEXT_CLOSED',
  ];
  if (outcome instanceof Error) expect(allowed, outcome.stack).to.include(outcome.code ?? outcome);
  else expect([outcome, seen.length]).to.deep.equal([COUNT, COUNT]);
  for (const context of contexts) {
    expect(context.memoryStats().reservedBytes).to.equal(0);
    expect(context.logger.lines.warn.filter((line) => !/has failed/.test(line))).to.deep.equal([]);
  }
}

describe('a pipeline that is closed, aborted or disposed of', () => {
  it('at random moments gives whole frames in order, and all of them or an error', async () => {
    const { MODEL_SEED = 1, MODEL_RUNS = 40 } = process.env;
    const property = fc.asyncProperty(cases, play).afterEach(closeContexts);
    await fc.assert(property, { seed: Number(MODEL_SEED), numRuns: Number(MODEL_RUNS) });
  });

  it('while its source or target stalls loses no frame in silence', async () => {
    const shape = { depth: 3, isReader: true, isRun: true, pauses: [2], stallMs: PAST_PATIENCE_MS };
    const plays = [['unified'], ['unified', 'staged']].flatMap((memories) =>
      [
        ['target', 1],
        ['target', COUNT - 2],
        ['source', 4],
      ].map(([place, index]) =>
        play({ ...shape, memories, events: [{ action: 'close', place, index, device: 0 }] }),
      ),
    );
    await Promise.all(plays);
  });

  it('goes on rightly when the consumer releases every frame itself', async () => {
    const action = 'release the frame';
    const events = sequence(COUNT, (index) => ({ action, place: 'target', index, device: 0 }));
    await play({ memories: ['unified'], depth: 3, isReader: true, pauses: [2], events });
  });
});
