const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const { PassThrough } = require('node:stream');
const { buffer: gather } = require('node:stream/consumers');
const { expect } = require('chai');
const { openReader, openWriter } = require('nodencl');
const { openContext, refusal, rejection, sequence, temporaryFolder } = require('../support');

/** More than a pipe holds, and no multiple of anything. */
const BYTES = 1_200_003;
const clipOf = (count) => Buffer.alloc(count * BYTES, Buffer.from(sequence(251)));
const pathTo = (name) => join(temporaryFolder(), name);
const failure = (promise) => promise.then(expect.fail, (error) => error);

function fileWith(bytes) {
  const path = pathTo('clip');
  fs.writeFileSync(path, bytes);
  return path;
}

async function copier(params) {
  const context = await openContext({ overlapping: true, ...params });
  const pipeline = context.createPipeline({
    inputBytes: BYTES,
    outputBytes: BYTES,
    process: ({ input, output, queue }) => context.copyBuffer(input, output, queue),
  });
  const expectReleased = () => expect(context.memoryStats().reservedBytes).to.equal(0);
  return { context, pipeline, expectReleased };
}

async function bytesOf(frames) {
  const seen = [];
  for await (const frame of frames) seen.push([...frame]);
  return seen;
}

describe('a pipeline between files', () => {
  for (const memory of ['unified', 'staged']) {
    it(`reads a path and writes one [${memory}]`, async () => {
      const { context, pipeline, expectReleased } = await copier({ memory });
      const [output, counts] = [pathTo('out'), []];
      const onFrame = (count) => counts.push(count);
      expect(await pipeline.run(fileWith(clipOf(5)), output, { onFrame })).to.equal(5);
      expect(fs.readFileSync(output).equals(clipOf(5))).to.be.true;
      expect(counts).to.deep.equal([1, 2, 3, 4, 5]);
      expect(context.memoryStats().liveBytes).to.be.at.most(3 * 2 * BYTES);
      expectReleased();
    });
  }

  it('uses descriptors from where they stand, and leaves them open', async () => {
    const { pipeline } = await copier();
    const input = await fs.promises.open(fileWith(Buffer.concat([Buffer.of(7), clipOf(2)])));
    const output = pathTo('out');
    const fd = fs.openSync(output, 'w');
    await input.read(Buffer.alloc(1));
    fs.writeSync(fd, '<');
    await pipeline.run(input, { fd });
    fs.writeSync(fd, '>');
    fs.closeSync(fd);
    await input.close();
    const expected = Buffer.concat([Buffer.from('<'), clipOf(2), Buffer.from('>')]);
    expect(fs.readFileSync(output).equals(expected)).to.be.true;
  });

  it("hands a reader and a writer the device's own buffers", async () => {
    const { context, pipeline } = await copier();
    const [reader, output] = [await openReader(fileWith(clipOf(2))), pathTo('out')];
    const writer = await openWriter(output);
    const seen = [];
    const noting = (object, method) => (bytes) => {
      seen.push(context.buffers.includes(bytes));
      return object[method](bytes);
    };
    await pipeline.run(
      { readInto: noting(reader, 'readInto'), close: () => reader.close() },
      { ...writer, write: noting(writer, 'write') },
    );
    expect(seen).to.deep.equal(Array(5).fill(true));
    expect(fs.readFileSync(output).equals(clipOf(2))).to.be.true;
  });

  it('copies for a Writable that keeps its chunks', async () => {
    const { pipeline } = await copier();
    const stream = new PassThrough({ highWaterMark: 10 * BYTES });
    await pipeline.run(clipOf(5), stream);
    expect((await gather(stream)).equals(clipOf(5))).to.be.true;
  });

  it('writes the whole frames of a cut-off file, and then says so', async () => {
    const { pipeline, expectReleased } = await copier();
    const [input, output] = [fileWith(clipOf(3).subarray(0, -5)), pathTo('out')];
    await rejection(pipeline.run(input, output), 'partial frame', `received ${BYTES - 5}`);
    expect(fs.statSync(output).size).to.equal(2 * BYTES);
    expectReleased();
  });

  it('loses nothing to a missing source, or to a target that is the source', async () => {
    const { pipeline, expectReleased } = await copier();
    const file = fileWith(clipOf(1));
    expect((await failure(pipeline.run(pathTo('absent'), file))).code).to.equal('ENOENT');
    await refusal(pipeline.run(file, file), 'target');
    await refusal(pipeline.run(file, 5), 'target');
    const nowhere = join(pathTo('absent'), 'out');
    expect((await failure(pipeline.run(file, nowhere))).code).to.equal('ENOENT');
    expect(fs.statSync(file).size).to.equal(BYTES);
    expectReleased();
  });

  it('keeps from the pool a buffer that a stalled reader or writer still has', async () => {
    const { pipeline, expectReleased } = await copier();
    for (const side of ['reader', 'writer']) {
      const [controller, calls] = [new AbortController(), []];
      let stuck;
      const stall = (bytes) => {
        stuck = bytes;
        setImmediate(() => controller.abort());
        return new Promise(() => undefined);
      };
      const [close, abort] = ['close', 'abort'].map((name) => async () => calls.push(name));
      const source = side === 'reader' ? { readInto: stall, close: async () => {} } : clipOf(1);
      const run = pipeline.run(
        source,
        { write: stall, close, abort },
        { signal: controller.signal },
      );
      expect((await failure(run)).name).to.equal('AbortError');
      expect([stuck.length, calls]).to.deep.equal([0, ['abort']]);
      expectReleased();
    }
  });
});

(process.platform === 'linux' ? describe : describe.skip)(
  "a pipeline between Linux's FIFOs",
  () => {
    function fifo() {
      const path = pathTo('fifo');
      execFileSync('mkfifo', [path], { env: { PATH: process.env.PATH } });
      return path;
    }

    it('reads and writes them, by path or by descriptor', async () => {
      const { pipeline, expectReleased } = await copier();
      for (const byPath of [true, false]) {
        const [input, output] = [fifo(), fifo()];
        const ends = [fs.promises.writeFile(input, clipOf(4)), fs.promises.readFile(output)];
        const handles = byPath
          ? []
          : [await fs.promises.open(input), await fs.promises.open(output, 'w')];
        expect(await pipeline.run(handles[0] ?? input, handles[1] ?? output)).to.equal(4);
        for (const handle of handles) await handle.close();
        expect((await Promise.all(ends))[1].equals(clipOf(4))).to.be.true;
        expectReleased();
      }
    });

    it('stops while nobody is at the other ends', async () => {
      const { pipeline, expectReleased } = await copier();
      const run = pipeline.run(fifo(), fifo(), { signal: AbortSignal.timeout(50) });
      expect((await failure(run)).name).to.equal('TimeoutError');
      expectReleased();
    });

    it('reports a reader that has gone', async () => {
      const { pipeline, expectReleased } = await copier();
      const output = fifo();
      const leaving = fs.promises.open(output).then((handle) => handle.close());
      expect((await failure(pipeline.run(clipOf(4), output))).code).to.equal('EPIPE');
      await leaving;
      expectReleased();
    });
  },
);

describe("a pipeline's inputs", () => {
  /** Puts the first byte of each buffer that `pick` chooses into the output. */
  async function gatherer(options, pick, params) {
    const context = await openContext({ overlapping: true, ...params });
    const process = async (step) => {
      for (const [at, buffer] of pick(step).entries())
        await context.copyBuffer(buffer.subarray(0, 1), step.output.subarray(at), step.queue);
    };
    return { context, pipeline: context.createPipeline({ ...options, process }) };
  }

  it('come from named sources in step, until the shortest ends', async () => {
    const { context, pipeline } = await gatherer(
      { inputBytes: { left: 1, right: 2 }, outputBytes: 3 },
      ({ input, inputs }) => [input, inputs.left, inputs.right],
    );
    const sources = { right: fileWith(Buffer.of(5, 0, 6, 0)), left: Buffer.of(1, 2, 3) };
    expect(await bytesOf(pipeline.frames(sources))).to.deep.equal([
      [1, 1, 5],
      [2, 2, 6],
    ]);
    await refusal(bytesOf(pipeline.frames({ left: [] })), 'source.right');
    await rejection(bytesOf(pipeline.frames({ ...sources, right: Buffer.of(1) })), 'source.right');
    expect(context.memoryStats().reservedBytes).to.equal(0);
  });

  for (const memory of ['unified', 'staged']) {
    it(`may be decoded frames, whose memory and strides change [${memory}]`, async () => {
      const { context, pipeline } = await gatherer(
        { inputBytes: 100, outputBytes: 2 },
        ({ input: { planes, strides } }) => planes.map((plane, at) => plane.subarray(strides[at])),
        { memory },
      );
      function* decoder() {
        const block = Buffer.alloc(700_000);
        for (const [frame, stride] of [3, 3, 300_001, 5, 5].entries()) {
          const planes = [block.subarray(1, 2 * stride), block.subarray(650_001, 650_020)];
          block.fill(0);
          [planes[0][stride], planes[1][7]] = [frame + 1, frame + 11];
          yield { planes, strides: [stride, 7] };
        }
      }
      const expected = sequence(5, (frame) => [frame + 1, frame + 11]);
      expect(await bytesOf(pipeline.frames(decoder()))).to.deep.equal(expected);
      const planes = [Buffer.alloc(4)];
      await rejection(bytesOf(pipeline.frames([{ planes }])), 'Invalid strides');
      await rejection(bytesOf(pipeline.frames([planes[0], { planes, strides: [1] }])), '96 more');
      expect(context.memoryStats().reservedBytes).to.equal(0);
    });
  }

  for (const depth of [1, 3]) {
    it(`have neighbours, and make several outputs each [depth ${depth}]`, async () => {
      const parts = [];
      const { context, pipeline } = await gatherer(
        { inputBytes: 1, outputBytes: 3, depth, neighbours: true, outputsPerInput: 2 },
        ({ previous, input, next, part }) => (parts.push(part), [previous, input, next]),
      );
      const around = (at) => [Math.max(at - 1, 0), at, Math.min(at + 1, 19)];
      expect(await bytesOf(pipeline.frames(fileWith(Buffer.from(sequence(20)))))).to.deep.equal(
        sequence(40, (index) => around(index >> 1)),
      );
      expect(parts).to.deep.equal(sequence(40, (index) => index % 2));
      expect(await bytesOf(pipeline.frames(Buffer.of(9)))).to.deep.equal(Array(2).fill([9, 9, 9]));
      expect(context.memoryStats().liveBytes).to.be.at.most(depth + 3 + 3 * depth);
    });
  }

  it('bring nothing into a step that was not asked for', async () => {
    let keys;
    const { pipeline } = await gatherer({ inputBytes: 1, outputBytes: 1 }, (step) => {
      keys = Object.keys(step);
      return [step.input];
    });
    await bytesOf(pipeline.frames(Buffer.of(1)));
    expect(keys).to.have.members(['input', 'output', 'index', 'queue']);
  });
});
