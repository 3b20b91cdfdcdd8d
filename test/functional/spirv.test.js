const { expect } = require('chai');
const { device, openContext, read, refusal, skipUnless } = require('../support');
const { addModule } = require('../support/spirv');

const takesSpirv = /\bcl_khr_il_program\b/.test(device.extensions);

describe('SPIR-V', () => {
  it('runs, with arguments by name or else by place, or is refused for the device', async () => {
    const context = await openContext();
    if (!takesSpirv) {
      const creating = context.createProgram(addModule());
      return void (await refusal(creating, 'source', `${device.name} takes no SPIR-V`));
    }
    const output = await context.createBuffer(8, 'readwrite');
    const named = await context.createProgram(addModule(), { globalWorkItems: 2 });
    await named.run({ input: Uint32Array.of(1, 2), output, amount: 2 ** 32 - 3 });
    expect(await read(output, Int32Array)).to.deep.equal([-2, -1]);

    const swapped = Buffer.from(addModule({ isNamed: false }).buffer).swap32();
    const bare = await context.createProgram(swapped, { globalWorkItems: 2 });
    await bare.run({ arg0: Int32Array.of(1, 2), arg1: output, arg2: -5 });
    expect(await read(output, Int32Array)).to.deep.equal([-4, -3]);
    expect(context.logger.lines.warn).to.deep.equal([]);
  });

  it('is checked like source', async function () {
    skipUnless(this, takesSpirv, 'SPIR-V');
    const program = await (await openContext()).createProgram(addModule(), { globalWorkItems: 1 });
    const [input, output] = [new Uint32Array(1), new Uint32Array(1)];
    await refusal(program.run({ input, output, amount: 2 ** 32 }), 'amount');
    await refusal(program.run({ input, output }), 'params', "missing 'amount'");
    await refusal(program.struct('Box'), 'name', 'SPIR-V');
  });
});
