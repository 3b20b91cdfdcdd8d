// Random calls, awaited or not, against a model in which everything happens at the call.
const { expect } = require('chai');
const fc = require('fast-check');
const { BUFFER_TYPES, collect, hasType, openContext } = require('../support');
const { ADD, FOLD, fold } = require('../support/kernels');

const WORDS = 4;
const TYPES = BUFFER_TYPES.filter(hasType);
const SEED = Number(process.env.MODEL_SEED ?? 20260101);
const RUNS = Number(process.env.MODEL_RUNS ?? 40);

const step = (action, weight) => ({
  weight,
  arbitrary: fc.record({
    action: fc.constant(action),
    target: fc.nat(11),
    other: fc.nat(11),
    queue: fc.nat(2),
    value: fc.nat(),
    awaited: fc.boolean(),
  }),
});
const WEIGHTS = {
  create: 12,
  write: 12,
  fold: 24,
  add: 24,
  copy: 6,
  renew: 6,
  hand: 6,
  read: 24,
  finish: 6,
  addRef: 4,
  release: 8,
  free: 2,
  drop: 2,
  collect: 1,
};
const steps = fc.array(
  fc.oneof(...Object.entries(WEIGHTS).map(([action, weight]) => step(action, weight))),
  { minLength: 20, maxLength: 120, size: 'max' },
);
const params = fc.record({
  overlapping: fc.boolean(),
  memory: fc.constantFrom('unified', 'staged'),
});

class Run {
  entries = [];
  pending = [];
  isClosed = false;

  constructor(context, programs) {
    Object.assign(this, { context, programs });
  }

  /** Asks for something that must be refused if a buffer is freed or the context closed. */
  attempt(entries, awaited, call, apply) {
    const isAllowed = !this.isClosed && entries.every((entry) => !entry.isFreed);
    const checked = call().then(
      () => expect(isAllowed, 'should have been refused').to.be.true,
      (error) =>
        expect(isAllowed ? error : error.code).to.be.oneOf([
          'ERR_BUFFER_FREED',
          'ERR_CONTEXT_CLOSED',
        ]),
    );
    if (isAllowed) apply?.();
    this.pending.push(checked);
    return awaited ? checked : undefined;
  }

  async create({ value, other }) {
    const owner = other % 3 > 0 ? 'owner' : undefined;
    const creating = this.context.createBuffer(
      4 * WORDS,
      'readwrite',
      TYPES[value % TYPES.length],
      undefined,
      owner,
    );
    if (this.isClosed) return this.attempt([], true, () => creating);
    const buffer = await creating;
    expect(this.entries.map((entry) => entry.buffer)).to.not.include(buffer);
    const words = Array.from({ length: WORDS }, (_, index) => (value + index) >>> 0);
    buffer.as(Uint32Array).set(words);
    this.entries.push({ buffer, words, refs: 1, isFreed: false });
  }

  write({ entry, queue, value, other, awaited }) {
    const source = new Uint32Array(1 + (other % WORDS)).fill(value);
    return this.attempt(
      [entry],
      awaited,
      () => entry.buffer.hostAccess('writeonly', queue, source),
      () => entry.words.splice(0, source.length, ...source),
    );
  }

  fold({ entry, queue, value, awaited }) {
    return this.attempt(
      [entry],
      awaited,
      () => this.programs.fold.run({ data: entry.buffer, value }, queue),
      () => (entry.words = entry.words.map((word) => fold(word, value))),
    );
  }

  add({ entry, source, queue, value, awaited }) {
    const call = () =>
      this.programs.add.run({ input: source.buffer, output: entry.buffer, amount: value }, queue);
    return this.attempt(
      [entry, source],
      awaited,
      call,
      () => (entry.words = source.words.map((word) => (word + value) >>> 0)),
    );
  }

  renew(step) {
    const { entry, source } = step;
    const canRun = !this.isClosed && entry !== source && !entry.isFreed && !source.isFreed;
    if (canRun) entry.buffer.discard();
    return this.add(step);
  }

  copy({ entry, source, queue, awaited }) {
    if (entry === source) return undefined;
    return this.attempt(
      [entry, source],
      awaited,
      () => this.context.copyBuffer(source.buffer, entry.buffer, queue),
      () => (entry.words = [...source.words]),
    );
  }

  hand({ entry, queue, awaited }) {
    return this.attempt([entry], awaited, () => entry.buffer.hostAccess('none', queue));
  }

  async read({ entry, queue, awaited }) {
    await this.attempt([entry], awaited, () => entry.buffer.hostAccess('readonly', queue));
    await this.finish({ queue, awaited: true });
    if (!this.isClosed && !entry.isFreed)
      expect([...entry.buffer.as(Uint32Array)]).to.deep.equal(entry.words);
  }

  finish({ queue, awaited }) {
    return this.attempt([], awaited, () => this.context.waitFinish(queue));
  }

  addRef({ entry }) {
    entry.buffer.addRef();
    if (!entry.isFreed) entry.refs++;
    expect(entry.buffer.refs).to.equal(entry.refs);
  }

  release({ entry }) {
    entry.buffer.release();
    if (!entry.isFreed) entry.refs--;
    expect(entry.buffer.refs).to.equal(entry.refs);
    if (entry.refs === 0) this.drop({ entry });
  }

  free({ entry }) {
    entry.buffer.freeAllocation();
    Object.assign(entry, { isFreed: true, refs: 0 });
    expect(entry.buffer).to.have.length(0);
  }

  drop({ entry }) {
    this.entries = this.entries.filter((other) => other !== entry);
  }

  collect() {
    return collect(1);
  }

  close() {
    this.pending.push(this.context.close());
    this.isClosed = true;
    // Otherwise close would wait a second for them.
    this.context.releaseBuffers('owner');
    for (const entry of this.entries)
      if (entry.buffer.owner) Object.assign(entry, { isFreed: true, refs: 0 });
  }

  async perform({ action, target, other, queue, ...rest }) {
    const [entry, source] = [target, other].map(
      (index) => this.entries[index % this.entries.length],
    );
    const chosen = Object.values(this.context.queue)[queue];
    const result = this[entry ? action : 'create']({
      entry,
      source,
      other,
      queue: chosen,
      ...rest,
    });
    if (result) await result;
  }
}

describe('random sequences of calls', () => {
  it(`agree with a plain model [seed ${SEED}]`, async function () {
    this.timeout(600_000);
    const property = fc.asyncProperty(
      params,
      steps,
      fc.nat(240),
      async (settings, sequence, closeAt) => {
        const context = await openContext(settings);
        const folding = await context.createProgram(FOLD + ADD, { globalWorkItems: WORDS });
        const run = new Run(context, { fold: folding, add: folding.kernel('add') });
        for (const [index, each] of sequence.entries()) {
          if (index === closeAt) run.close();
          await run.perform(each);
        }
        for (const entry of run.entries) await run.read({ entry, queue: 0, awaited: true });
        run.close();
        await Promise.all(run.pending);
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
  });
});
