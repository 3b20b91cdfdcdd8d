// Intel's compiler makes the modules, and its runtime builds them. It executes nothing.
const fs = require('node:fs');
const { join } = require('node:path');
const { expect } = require('chai');
const { execute, openContext, outputOf, refusal, temporaryFolder } = require('../support');
const { addModule } = require('../support/spirv');

const SOURCE = `
  typedef struct { uchar on; float3 colour; short steps[3]; } Light;
  typedef float real;
  kernel void first(global const float4* pixels, constant ushort* table, local float* room,
                    global float* output, real gain, int2 at, uint count, Light light,
                    read_only image2d_t picture, write_only image3d_t volume, sampler_t sampler) {
    *room = pixels->x * table[count] * gain * light.colour.y * light.steps[at.x];
    barrier(CLK_LOCAL_MEM_FENCE);
    *output = *room;
    write_imagef(volume, (int4)(0), read_imagef(picture, sampler, at));
  }
  kernel void another(global int* output) { *output = 1; }`;

describe("SPIR-V on Intel's runtime", () => {
  let context;
  beforeEach(async () => (context = await openContext()));

  it("from Intel's compiler has the parameters that its source has", async () => {
    const cwd = temporaryFolder();
    fs.writeFileSync(join(cwd, 'k.cl'), SOURCE);
    const args = ['compile', '-file', 'k.cl', '-device', 'tgllp', '-spv_only', '-output_no_suffix'];
    const options = ['-options', '-cl-std=CL2.0 -cl-kernel-arg-info'];
    await outputOf(execute('ocloc', [...args, ...options], { cwd }));
    const program = await context.createProgram(fs.readFileSync(join(cwd, 'k.spv')));
    expect(program.name).to.equal('first');
    expect(program.kernelNames).to.have.members(['first', 'another']);
    const facts = ({ name, kind, addressSpace, access, size }) =>
      [name, kind, kind === 'pointer' && addressSpace, access, size].filter(Boolean).join(' ');
    expect(program.parameters.map(facts)).to.deep.equal([
      'pixels pointer global readonly',
      'table pointer constant readonly',
      'room local',
      'output pointer global readwrite',
      'gain scalar 4',
      'at vector 8',
      'count scalar 4',
      'light struct 48',
      'picture image readonly',
      'volume image writeonly',
      'sampler sampler',
    ]);
    const image = (dims) => context.createBuffer(64, 'readwrite', 'none', dims);
    const params = {
      ...{ pixels: new Float32Array(4), table: new Uint16Array(1), room: { localBytes: 4 } },
      ...{ output: new Float32Array(1), gain: 0.5, at: [-1, 1], count: 0, light: Buffer.alloc(48) },
      picture: await image({ width: 2, height: 2 }),
      volume: await image({ width: 2, height: 2, depth: 1 }),
      sampler: {},
    };
    await program.run(params, { globalWorkItems: 1 });
    await refusal(program.run({ ...params, count: -1 }, { globalWorkItems: 1 }), 'count');
    expect(context.logger.lines.warn).to.deep.equal([]);
  });

  it('has the names in the module, or else names by place, and is built once', async () => {
    const namesOf = ({ parameters }) => parameters.map(({ name }) => name);
    const named = await context.createProgram(addModule());
    expect(namesOf(named)).to.deep.equal(['input', 'output', 'amount']);
    expect((await context.createProgram(addModule())).parameters).to.equal(named.parameters);
    const bare = await context.createProgram(addModule({ isNamed: false }));
    expect(namesOf(bare)).to.deep.equal(['arg0', 'arg1', 'arg2']);
  });

  it('is refused where it cannot be built, with the reason', async () => {
    const whole = Buffer.from(addModule().buffer);
    for (let length = 4; length < whole.length; length++)
      await refusal(context.createProgram(whole.subarray(0, length)), 'source', 'cut short');
    for (const [options, reason] of [
      [{ version: 0x10900 }, 'of version 1.9'],
      [{ addressing: 0, model: 5 }, 'for Vulkan'],
      [{ addressing: 1 }, '32-bit'],
      [{ model: 5 }, 'at least one kernel'],
    ])
      await refusal(context.createProgram(addModule(options)), 'source', reason);
    await refusal(context.createProgram(whole, { defines: { A: 1 } }), 'defines', 'SPIR-V');
  });
});
