// What the vendors' compilers make of the kernels, for GPUs that are not here.
const { readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { expect } = require('chai');
const { filter, map, reduce, scan, sort } = require('nodencl/compute');
const { amdAssemblyOf, ptxOf } = require('../../scripts/platforms/gpu-compilers');
const { intelEnvironment } = require('../../scripts/platforms/intel');
const { BUILT_IN_HEADERS } = require('../../dist/language/headers');
const { execute, openContext, outputOf, temporaryFolder } = require('../support');
const { SUM } = require('./support');

const NOISE = 'y[i] = random_normal((uint4)(i, 0, 0, 0), key);';
const ARGMAX = {
  preamble: 'typedef struct { float value; int index; } Best;',
  parameters: 'const float* x',
  type: 'Best',
  map: '{ x[i], i }',
  reduce: 'b.value > a.value ? b : a',
  identity: '{ -INFINITY, -1 }',
};
const preamble = BUILT_IN_HEADERS.get('nodencl/random.h');

const OPERATIONS = {
  'a map of random numbers': (on, shape) =>
    map(on, 'float4* y, uint2 key', NOISE, { preamble, shape }),
  'an argmax': (on, shape) => reduce(on, { ...ARGMAX, shape }),
  'a scan': (on, shape) => scan(on, { type: 'float4', ...SUM, shape }),
  'a filter': (on, shape) => filter(on, { type: 'float', keep: 'x > 0', shape }),
  'a sort': (on, shape) => sort(on, { type: 'float', values: 'uint', shape }),
};

/** A file of the source that an operation builds. */
async function sourceOf(operation, shape) {
  const context = await openContext();
  const file = join(temporaryFolder(), 'kernel.cl');
  const createProgram = context.createProgram.bind(context);
  context.createProgram = (text, options) => {
    writeFileSync(file, text);
    return createProgram(text, options);
  };
  await operation(context, shape);
  return file;
}

/** Each compiles a file, and gives the lines that tell of private memory outside the registers. */
const COMPILERS = {
  async 'AMD gfx1030'(file) {
    const assembly = await amdAssemblyOf(file);
    expect(assembly).to.include('.private_segment_fixed_size');
    return assembly.match(/\.private_segment_fixed_size: +[1-9].*/g);
  },
  async 'NVIDIA sm_75'(file) {
    const ptx = await ptxOf(file);
    expect(ptx).to.include('.entry nodencl_');
    return ptx.match(/\.local .*__local_depot.*/g);
  },
  async 'Intel Tiger Lake'(file) {
    const cwd = dirname(file);
    const dump = { IGC_ShaderDumpEnable: '1', IGC_DumpToCurrentDir: '1' };
    const env = { ...(await intelEnvironment('tgllp')), ...dump };
    await outputOf(execute('ocloc', ['compile', '-file', file, '-device', 'tgllp'], { cwd, env }));
    const dumps = readdirSync(cwd).filter((name) => /(_optimized\.ll|\.asm)$/.test(name));
    const text = dumps.map((name) => readFileSync(join(cwd, name), 'utf8')).join('\n');
    expect(text).to.include('spir_kernel void @nodencl_');
    return text.match(/= alloca .*|\.spill size .*/g);
  },
};

describe("compute: the vendors' compilers", () => {
  for (const [vendor, compile] of Object.entries(COMPILERS)) {
    for (const [title, operation] of Object.entries(OPERATIONS)) {
      it(`${vendor} keeps ${title} in registers`, async () => {
        expect(await compile(await sourceOf(operation, 'gpu'))).to.equal(null);
      });
    }

    // Its arrays of 256 counters cannot be in registers, which shows that the check can fail.
    it(`${vendor} builds the shape for CPUs too`, async () => {
      expect(await compile(await sourceOf(OPERATIONS['a sort'], 'cpu'))).to.not.equal(null);
      await compile(await sourceOf(OPERATIONS['a scan'], 'cpu'));
    });
  }
});
