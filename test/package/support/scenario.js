// What a user's own test does. It is copied into the project, and runs in the test runner's realm.
const assert = require('node:assert');

/** Touches whatever could mistake another realm's classes, or wait on a faked timer. */
module.exports = async function scenario({ clContext, OpenCLError }, { createConverter }) {
  const warnings = [];
  const context = new clContext({ overlapping: true }, { warn: (text) => warnings.push(text) });
  const program = await context.createProgram(`kernel void gain(global ushort* luma, float by) {
    luma[get_global_id(0)] *= by;
  }`);

  const luma = await context.createBuffer(128, 'readwrite');
  luma.as(Uint16Array).fill(100);
  await program.run({ luma, by: 1.5 }, { globalWorkItems: Uint32Array.of(64) });
  for (let count = 0; count < 3000; count++)
    await program.run({ luma, by: 1 }, { globalWorkItems: [64] });
  await luma.hostAccess('readonly');
  assert.strictEqual(luma.readUInt16LE(126), 150);

  const plain = Uint16Array.of(1, 2);
  await program.run({ luma: plain, by: 2 }, { globalWorkItems: 2 });
  await context.waitFinish(context.queue.process);
  assert.strictEqual(plain.join(), '2,4');

  for (const contents of [plain, plain.buffer, Buffer.from(plain.buffer)]) {
    const copy = await context.createBuffer(contents, 'readonly');
    assert.strictEqual(copy.readUInt16LE(2), 4);
  }

  const refusal = await context.createProgram('kernel void k() { a; }').catch((error) => error);
  assert.ok(refusal instanceof OpenCLError);
  assert.strictEqual(refusal.code, 'CL_BUILD_PROGRAM_FAILURE');

  const signal = (format) => ({ format, colour: 'bt709' });
  const converter = await createConverter(context, {
    width: 48,
    height: 2,
    from: signal('rgba'),
    to: signal('v210'),
  });
  const { inputBytes, outputBytes } = converter;
  const pipeline = context.createPipeline({
    inputBytes,
    outputBytes,
    process: ({ input, output, queue }) => converter.run({ input, output }, queue),
  });
  const whites = [];
  for await (const frame of pipeline.frames(new Uint8Array(2 * inputBytes).fill(255)))
    whites.push((frame.readUInt32LE() >> 10) & 1023);
  assert.strictEqual(whites.join(), '940,940');

  await context.createBuffer(64, 'readwrite', 'none', undefined, 'forgetful');
  await context.close();
  assert.match(warnings.at(-1), /forgetful/);
};
