const { expect } = require('chai');
const { node, openContext, outputOf, rejection } = require('../support');
const { assertPlanesClose } = require('./support/compare');
const { suiteContext } = require('./support/context');
const { makePicture, unpack } = require('./support/pictures');
const { given } = require('./support/recipes');
const { GAIN } = require('./support/shades');

describe('video: an effect', function () {
  const recipe = given('camera', 'v210 bt2100-pq', 384, 40)
    .scale({ width: 192, height: 20 })
    .toneMap({ to: 'bt709' })
    .shade(GAIN)
    .overlay(given('logo', 'rgba srgb', 25, 12), { x: 'logoX', y: 6, opacity: 0.8 });
  const valuesFor = (n) => ({ gain: 1 - n / 20, logoX: 20 * n });

  it('describes itself', async function () {
    const effect = await recipe.chain.compile(await openContext());
    expect(effect.outputBytes).to.equal(512 * 20);
    expect(effect.passes).to.eql(recipe.chain.plan());
    expect(effect.sources).to.have.keys('camera', 'logo');
    expect(effect.parameters).to.have.deep.members([
      { name: 'gain', type: 'float' },
      { name: 'logoX', type: 'int' },
    ]);
    expect(effect.output).to.deep.include({
      ...{ format: 'v210', width: 192, height: 20, range: 'limited' },
      colour: { primaries: 'bt709', transfer: 'bt709', matrix: 'bt709' },
    });
  });

  for (const memory of ['unified', 'staged']) {
    it(`keeps frames in flight on three queues apart, with no new build or memory, ${memory}`, async function () {
      const context = await openContext({ memory, overlapping: true });
      const effect = await recipe.chain.compile(context);
      context.createProgram = context.createBuffer = () => expect.fail('nothing more is needed');
      const queues = Object.values(context.queue);
      const outputs = Array.from({ length: 9 }, () => Buffer.alloc(effect.outputBytes));
      await Promise.all(
        outputs.map((output, n) =>
          effect.run({ ...recipe.frames, ...valuesFor(n), output }, queues[n % 3]),
        ),
      );
      outputs.forEach((output, n) =>
        assertPlanesClose(unpack('v210', output, 192, 20), recipe.exactly({}, valuesFor(n)), 0.75),
      );
    });
  }

  it('uploads its tables and its sources once, and never an intermediate or the output', async function () {
    const context = await openContext({ memory: 'staged', profiling: true });
    const [own, createBuffer] = [[], context.createBuffer.bind(context)];
    context.createBuffer = async (...args) => own[own.push(await createBuffer(...args)) - 1];
    const effect = await recipe.chain.compile(context);
    // Tables hold something by now. An intermediate is still zeros.
    const tables = own.filter((buffer) => buffer.some((byte) => byte !== 0));
    expect(own.length - tables.length, 'intermediates').to.equal(effect.passes.length - 1);
    const frames = { output: await createBuffer(effect.outputBytes, 'writeonly') };
    for (const [name, frame] of Object.entries(recipe.frames)) {
      frames[name] = (await createBuffer(frame.length, 'readonly')).fill(frame);
    }
    for (const n of [0, 1, 2]) await effect.run({ ...frames, ...valuesFor(n) });
    const transfers = context
      .trace()
      .traceEvents.filter(({ name }) => name.startsWith('clEnqueue'));
    expect(transfers).to.have.length(tables.length + Object.keys(recipe.frames).length);
  });

  it('frees its intermediates on dispose, after the runs already asked for', async function () {
    const context = await openContext();
    const effect = await recipe.chain.compile(context);
    expect(context.memoryStats().liveBytes).to.be.above(0);
    const values = { ...recipe.frames, ...valuesFor(1), output: Buffer.alloc(effect.outputBytes) };
    const running = effect.run(values);
    effect.dispose();
    effect.dispose();
    await running;
    assertPlanesClose(
      unpack('v210', values.output, 192, 20),
      recipe.exactly({}, valuesFor(1)),
      0.75,
    );
    expect(context.memoryStats()).to.include({ liveBytes: 0, idleBytes: 0 });
    await rejection(effect.run(values), /dispose/);
  });

  it('is typed from its sources and parameters', () =>
    outputOf(
      node([
        require.resolve('typescript/bin/tsc'),
        ...'--ignoreConfig --noEmit --strict --skipLibCheck --module node16 --target es2022'.split(
          ' ',
        ),
        'test/video/support/consumer.ts',
      ]),
    ));
});

describe('video: dither', function () {
  const context = suiteContext();

  for (const format of ['yuv420p', 'v210']) {
    it(`keeps the mean of a shallow ramp within 0.05 of a code, in ${format}`, async function () {
      // Blocks of 32 x 32 pixels, each a 256th of an 8-bit code times 13 above the last.
      const level = (block) => 30000 + 13 * block;
      const codes = makePicture('p216le', 768, 32, (c, x) => level(x >> (c ? 4 : 5)));
      const planes = await given('ramp', 'p216le', 768, 32, { codes }).render(context, {
        format,
        dither: true,
      });
      const step = format === 'v210' ? 64 : 256;
      for (const { width, values } of planes) {
        for (let block = 0; block < 24; block++) {
          const samples = values.filter((_, n) => Math.floor(((n % width) * 24) / width) === block);
          const exact = level(block) / step;
          expect(samples.reduce((sum, code) => sum + code) / samples.length).to.be.closeTo(
            exact,
            0.05,
          );
          expect(samples.every((code) => Math.abs(code - exact) < 1)).to.equal(true);
        }
      }
    });
  }
});
