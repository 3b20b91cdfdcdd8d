// Intel's runtime, with no hardware. It checks every call and builds every kernel, but executes nothing.
const { expect } = require('chai');
const { device, node, openContext, rejection } = require('../support');

/** The hints that are expected. Any other, as of a copied buffer or of scratch memory, is a fault. */
const HINTS = {
  // It says this of every size but the one that it would have chosen.
  groups: /Local workgroup sizes .* may not be optimal/,
  readBack: /clEnqueueReadBuffer call on a buffer .* will require driver to copy/,
  // A plain array lies where JavaScript put it.
  plainArray: /passed to clEnqueueReadBuffer doesn't meet alignment restrictions/,
  // A card with its own memory says it of a buffer over coarse SVM, though that is whole pages.
  overSvm: /clCreateBuffer with pointer 0x\w+000 and size 16384 doesn't meet alignment/,
};

const LIGHT = 'typedef struct { uchar on; float3 colour; } Light;';

describe(`gpu: Intel's runtime as ${device.name}`, function () {
  before(function () {
    expect(device.vendor).to.include('Intel');
    expect(device.type).to.include('CL_DEVICE_TYPE_GPU');
  });

  const { groups, readBack, plainArray } = HINTS;
  const isDiscrete = process.env.ProductFamilyOverride === 'dg2';
  const ofCard = isDiscrete ? [readBack, HINTS.overSvm] : [];
  for (const [tour, title, expected] of [
    [
      'unified',
      'buffers, regions, images and a pipeline, with no copy unless it is a card',
      [groups, ...ofCard],
    ],
    ['staged', 'the same in staged memory, with aligned copies', [groups, readBack, ...ofCard]],
    ['arrays', 'plain arrays, tuning and nodencl/compute', [groups, readBack, plainArray]],
    ['steps', 'every step, a meter and a converter', [groups, readBack, plainArray]],
  ]) {
    it(`takes ${title}`, async function () {
      const env = { PrintDriverDiagnostics: '2' };
      const { status, stdout, stderr } = await node(['test/gpu/support/tour.js', tour], { env });
      expect(status, stdout + stderr).to.equal(0);
      const lines = (stdout + stderr).split('\n').filter((line) => line.trim());
      expect(lines.filter((line) => groups.test(line))).to.not.have.length(0);
      const others = lines.filter((line) => !expected.some((hint) => hint.test(line)));
      expect(others).to.deep.equal(['The tour has ended']);
    });
  }

  describe('a probe that reads zeros', function () {
    async function expectUnanswered(promise) {
      const error = await rejection(promise, device.name, 'wrote no answer');
      expect(error.code).to.equal('ERR_PROBE_UNANSWERED');
    }

    for (const [title, source] of [
      ['a typedef', 'typedef float real; kernel void k(global float* out, real a) { *out = a; }'],
      ['a struct', `${LIGHT} kernel void k(global float* out, Light a) { *out = a.colour.y; }`],
    ]) {
      it(`refuses a kernel that takes ${title}`, async () =>
        expectUnanswered((await openContext()).createProgram(source)));
    }

    for (const [title, before] of [
      ['plain text', ''],
      ['text that needs the preprocessor', '#define ONE 1\n'],
    ]) {
      it(`gives no layout for a struct of ${title}, the second time either`, async function () {
        const source = `${before}${LIGHT} kernel void k(global Light* all) { all->on = 1; }`;
        const program = await (await openContext()).createProgram(source);
        await expectUnanswered(program.struct('Light'));
        await expectUnanswered(program.struct('Light'));
      });
    }

    it('does not refuse an array for a pointer whose type it could not find', async function () {
      const context = await openContext();
      const source = '#define T float\ntypedef T real; kernel void k(global real* a) { *a = 1; }';
      const program = await context.createProgram(source, { globalWorkItems: 1 });
      await program.run({ a: new Float32Array(1) });
      expect(context.logger.lines.warn).to.deep.equal([]);
    });
  });
});
